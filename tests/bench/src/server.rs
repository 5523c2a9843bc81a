//! A server that is quick enough to stay out of the figures.
//! An organization's name is its size and its shape, such as `100000-varied`. Its zone has
//! that name too.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::{mem, thread};

use rustls::crypto::aws_lc_rs::default_provider;
use rustls::pki_types::PrivatePkcs8KeyDer;
use rustls::{ServerConfig, ServerConnection, StreamOwned};

use crate::{Result, users, zone_users};

#[derive(Debug, Default, PartialEq)]
pub struct Traffic {
    pub connections: usize,
    pub pages: usize,
    pub tokens: usize,
}

pub struct Server {
    pub url: String,
    traffic: Arc<Mutex<Traffic>>,
}

/// A certificate for loopback as PEM, and a server configuration that presents it.
pub fn tls() -> Result<(String, Arc<ServerConfig>)> {
    let made = rcgen::generate_simple_self_signed(["127.0.0.1", "localhost"].map(String::from))?;
    let key = PrivatePkcs8KeyDer::from(made.signing_key.serialize_der());
    let config = ServerConfig::builder_with_provider(default_provider().into())
        .with_safe_default_protocol_versions()?
        .with_no_client_auth()
        .with_single_cert(vec![made.cert.der().clone()], key.into())?;
    Ok((made.cert.pem(), Arc::new(config)))
}

impl Server {
    pub fn start(tls: Option<Arc<ServerConfig>>) -> Result<Self> {
        let listener = TcpListener::bind("127.0.0.1:0")?;
        let scheme = if tls.is_some() { "https" } else { "http" };
        let url = format!("{scheme}://{}", listener.local_addr()?);
        let traffic = Arc::new(Mutex::new(Traffic::default()));
        let counts = Arc::clone(&traffic);
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                counts.lock().unwrap().connections += 1;
                stream.set_nodelay(true).unwrap();
                let (tls, counts) = (tls.clone(), Arc::clone(&counts));
                thread::spawn(move || match tls.map(ServerConnection::new) {
                    Some(tls) => serve(StreamOwned::new(tls.unwrap(), stream), &counts),
                    None => serve(stream, &counts),
                });
            }
        });
        Ok(Self { url, traffic })
    }

    /// What has arrived since the last call.
    pub fn take_traffic(&self) -> Traffic {
        mem::take(&mut self.traffic.lock().unwrap())
    }
}

fn serve(stream: impl Read + Write, traffic: &Mutex<Traffic>) -> io::Result<()> {
    let mut stream = BufReader::new(stream);
    loop {
        let mut head = String::new();
        while !head.ends_with("\r\n\r\n") {
            if stream.read_line(&mut head)? == 0 {
                return Ok(());
            }
        }
        let body = if head.starts_with("POST") {
            stream.read_exact(&mut vec![0; number_after("content-length: ", &head)])?;
            traffic.lock().unwrap().tokens += 1;
            r#"{"access_token":"a-token","token_type":"Bearer","expires_in":3600}"#.to_owned()
        } else {
            traffic.lock().unwrap().pages += 1;
            answer(&head)
        };
        let reply = format!(
            "HTTP/1.1 200 OK\r\nContent-Type: application/json\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        );
        stream.get_mut().write_all(reply.as_bytes())?;
        stream.get_mut().flush()?;
    }
}

fn answer(head: &str) -> String {
    let path: &str = head.split([' ', '?']).nth(1).expect("a path");
    match path.split('/').collect::<Vec<&str>>()[..] {
        ["", "zones", ..] => zone_page(head),
        ["", "organizations", name] => format!(
            r#"{{"id":"o","label":"o","name":"o","sso_enabled":false,"zone_id":"{name}","created_at":"2019-01-01T00:00:00Z","updated_at":"2019-01-01T00:00:00Z"}}"#
        ),
        _ => page(head),
    }
}

fn zone_page(head: &str) -> String {
    let step: usize =
        if head.contains("filter%5Brole%5D=") { zone_users::ONE_HOLDER_IN } else { 1 };
    let (users, number) = (number_after("/zones/", head) / step, number_after("after=", head));
    let items: String =
        zone_users::items(shape(head), number, step, head.contains("role-assignments"));
    let next: usize = number + 1;
    let cursor: String =
        if next * 100 < users { format!(r#""{next:040}""#) } else { "null".into() };
    format!(
        r#"{{"items":[{items}],"pagination":{{"after_cursor":{cursor},"total_count":{users}}}}}"#
    )
}

fn page(head: &str) -> String {
    let (users, number) = (number_after("/organizations/", head), number_after("after=", head));
    let (items, next) = (users::items(shape(head), number), number + 1);
    format!(
        r#"{{"items":[{items}],"page_info":{{"has_next_page":{},"has_prev_page":{},"start_cursor":"{number:040}","end_cursor":"{next:040}"}}}}"#,
        next * 100 < users,
        number > 0,
    )
}

fn shape(head: &str) -> &str {
    head.split(['-', '/']).nth(3).expect("a shape")
}

/// Zero where `marker` is absent.
fn number_after(marker: &str, text: &str) -> usize {
    let digits = text.split_once(marker).and_then(|(_, rest)| rest.split(['-', '&', '\r']).next());
    digits.map_or(0, |digits| digits.parse().expect("a number"))
}
