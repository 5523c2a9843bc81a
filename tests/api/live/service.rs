//! A server in front of `FakeServer`, which can change each request and its reply.

use std::io::Write;
use std::net::{SocketAddr, TcpStream};

use keycard_client::testing::FakeServer;
use serde_json::{Value, json};

use crate::support::relay::{address_of, listen, read_message};
use crate::support::server;

pub type Change = fn(&mut Exchange);

pub struct Service {
    pub url: String,
    pub fake: FakeServer,
}

pub fn service(users: usize, change: impl Fn(&mut Exchange) + Send + Sync + 'static) -> Service {
    let fake = server(users);
    let upstream = address_of(&fake);
    let address = listen(move |_, mut client| {
        loop {
            let mut exchange = Exchange::of(&read_message(&mut client)?, upstream);
            change(&mut exchange);
            let body = exchange.body().to_string();
            let status = exchange.reply.unwrap().0;
            let reply =
                format!("HTTP/1.1 {status} \r\nContent-Length: {}\r\n\r\n{body}", body.len());
            client.write_all(reply.as_bytes())?;
        }
    });
    Service { url: format!("http://{address}"), fake }
}

/// The number at the end of a made-up user's ID.
pub fn number_of(user: &Value) -> usize {
    user["id"].as_str().unwrap().rsplit('-').next().unwrap().parse().unwrap()
}

pub struct Exchange {
    upstream: SocketAddr,
    method: String,
    pub path: String,
    /// Changes to this reach `FakeServer` until the reply is first used.
    pub query: Vec<(String, String)>,
    /// The request after its target.
    pub rest: String,
    reply: Option<(u16, Value)>,
}

impl Exchange {
    fn of(request: &str, upstream: SocketAddr) -> Self {
        let mut parts = request.splitn(3, ' ');
        let [method, target, rest] = [(); 3].map(|()| parts.next().unwrap().to_owned());
        let (path, query) = target.split_once('?').unwrap_or((&target, ""));
        let query = form_urlencoded::parse(query.as_bytes()).into_owned().collect();
        Self { upstream, method, path: path.to_owned(), query, rest, reply: None }
    }

    pub fn is_for_users(&self) -> bool {
        self.path == "/organizations/acme/users"
    }

    pub fn is_for_zone(&self) -> bool {
        self.path.starts_with("/zones/")
    }

    pub fn has(&self, key: &str) -> bool {
        self.value(key).is_some()
    }

    pub fn expands(&self, name: &str) -> bool {
        self.query.iter().any(|(key, value)| key == "expand[]" && value == name)
    }

    pub fn value(&self, key: &str) -> Option<&str> {
        self.query.iter().find(|pair| pair.0 == key).map(|pair| &*pair.1)
    }

    pub fn ignore(&mut self, key: &str) {
        self.query.retain(|pair| pair.0 != key);
    }

    pub fn answer(&mut self, status: u16, body: Value) {
        self.reply = Some((status, body));
    }

    pub fn refuse(&mut self, status: u16, code: &str) {
        self.answer(status, json!({ "code": code, "message": "the error's text" }));
    }

    pub fn body(&mut self) -> &mut Value {
        let Self { upstream, method, path, query, rest, reply } = self;
        let ask = || {
            let query =
                form_urlencoded::Serializer::new(String::new()).extend_pairs(&*query).finish();
            let target = if query.is_empty() { path.clone() } else { format!("{path}?{query}") };
            let mut stream = TcpStream::connect(*upstream).unwrap();
            stream.write_all(format!("{method} {target} {rest}").as_bytes()).unwrap();
            let reply = read_message(&mut stream).unwrap();
            let body = serde_json::from_str(reply.split_once("\r\n\r\n").unwrap().1);
            (reply[9..12].parse().unwrap(), body.unwrap())
        };
        &mut reply.get_or_insert_with(ask).1
    }

    pub fn users(&mut self) -> &mut Vec<Value> {
        self.body()["items"].as_array_mut().unwrap()
    }

    /// Sets this field in every user of the reply.
    pub fn set(&mut self, field: &str, value: Value) {
        self.users().iter_mut().for_each(|user| user[field] = value.clone());
    }

    pub fn count(&mut self) -> &mut Value {
        &mut self.body()["pagination"]["total_count"]
    }
}
