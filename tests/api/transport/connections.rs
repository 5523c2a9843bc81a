//! Which connections the client keeps, reuses and closes.

use std::io::{self, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Barrier, Mutex};
use std::thread;
use std::time::Duration;

use keycard_client::testing::Fault;
use keycard_client::{Client, ClientBuilder};

use crate::support::relay::{listen, read_message};
use crate::support::*;

/// Answers `/together` only once enough such requests have come, so that each needs a connection.
struct Server {
    builder: ClientBuilder,
    at_once: usize,
    opened: Arc<Mutex<Vec<TcpStream>>>,
    closed: Arc<AtomicUsize>,
}

impl Server {
    /// `status` gives the answer to any other request, from the number of its connection.
    fn start(at_once: usize, status: impl Fn(usize) -> u16 + Send + Sync + 'static) -> Self {
        let (opened, closed) = (Arc::new(Mutex::new(Vec::new())), Arc::new(AtomicUsize::new(0)));
        let (streams, closings, together) = (opened.clone(), closed.clone(), Barrier::new(at_once));
        let address = listen(move |number, mut stream| {
            streams.lock().unwrap().push(stream.try_clone()?);
            while let Ok(request) = read_message(&mut stream) {
                let waits = request.starts_with("GET /together");
                if waits {
                    together.wait();
                }
                let status = if waits { 200 } else { status(number) };
                stream.write_all(
                    format!("HTTP/1.1 {status} \r\nContent-Length: 1\r\n\r\n1").as_bytes(),
                )?;
            }
            closings.fetch_add(1, SeqCst);
            io::Result::Ok(())
        });
        let builder = builder_for(&format!("http://{address}")).retry_backoff(Duration::ZERO);
        Self { builder, at_once, opened, closed }
    }

    fn burst(&self, client: &Client) {
        thread::scope(|scope| {
            for _ in 0..self.at_once {
                scope.spawn(|| client.get::<u8>("/together").send().unwrap());
            }
        });
    }

    fn opened(&self) -> usize {
        self.opened.lock().unwrap().len()
    }

    #[track_caller]
    fn wait_until_open(&self, connections: usize) {
        wait_until(|| self.opened() - self.closed.load(SeqCst) == connections);
    }
}

#[test]
fn ten_rounds_of_sixteen_threads_reuse_as_many_connections_as_the_setting_keeps() {
    for (setting, kept, opened) in
        [(None, 3, 133), (Some(16), 16, 16), (Some(usize::MAX), 16, 16), (Some(0), 0, 160)]
    {
        let server = Server::start(16, |_| 200);
        let builder =
            setting.into_iter().fold(server.builder.clone(), ClientBuilder::max_idle_connections);
        let client = builder.max_retries(0).build().unwrap();
        (0..10).for_each(|_| server.burst(&client));
        assert_eq!(server.opened(), opened, "{setting:?}");
        server.wait_until_open(kept);
        drop(client);
        server.wait_until_open(0);
    }
}

#[test]
fn the_first_retry_leaves_the_connections_that_lead_to_a_sick_backend() {
    for status in [408, 500, 502, 503, 504, 599] {
        let server = Server::start(3, move |number| if number < 3 { status } else { 200 });
        let client = server.builder.clone().max_retries(1).build().unwrap();
        server.burst(&client);
        for _ in 0..3 {
            assert_eq!(client.get::<u8>("/one").send().unwrap(), 1, "{status}");
        }
        assert_eq!(server.opened(), 4);
        server.wait_until_open(1);
    }
}

#[test]
fn any_other_error_status_keeps_its_connection() {
    let statuses = [302, 400, 401, 403, 404, 407, 409, 429, 499];
    let server = scripted(statuses.map(Fault::status));
    let client = server.client_builder().max_retries(0).build().unwrap();
    for status in statuses {
        assert_eq!(client.users("acme").page().unwrap_err().status(), Some(status));
    }
    assert_eq!(connections(&server).len(), 1);
}

#[test]
fn a_token_request_leaves_a_sick_backend_too() {
    let server = scripted([Fault::status(503)]);
    assert_eq!(whole(service_account(&server).build().unwrap().users("acme")), ids(1..=3));
    let used: Vec<_> = server.requests().iter().map(|request| request.connection()).collect();
    assert_eq!(used, [0, 1, 1]);
}

#[test]
fn idle_connections_that_the_server_has_closed_cause_no_error_even_without_retries() {
    let server = Server::start(16, |_| 200);
    let client = server.builder.clone().max_idle_connections(16).max_retries(0).build().unwrap();
    server.burst(&client);
    // On loopback, the close has reached the client when this returns.
    for stream in server.opened.lock().unwrap().iter() {
        stream.shutdown(Shutdown::Write).unwrap();
    }
    for _ in 0..20 {
        assert_eq!(client.get::<u8>("/one").send().unwrap(), 1);
    }
    server.burst(&client);
    assert_eq!(server.opened(), 32);
}

#[test]
fn a_shutdown_closes_every_idle_connection() {
    let server = Server::start(16, |_| 200);
    let client = server.builder.clone().max_idle_connections(16).build().unwrap();
    server.burst(&client);
    client.shutdown();
    server.wait_until_open(0);
}

/// The clients run in a child process, so that the server's memory does not count.
#[test]
#[cfg(target_os = "linux")]
#[ignore = "a measurement"]
fn measure_the_memory_of_an_idle_connection() {
    use std::{env, fs};

    use crate::support::relay::Authority;

    const CLIENTS: usize = 100;
    let (server, authority) = (server(100), Authority::new("ours"));
    let (Ok(url), Ok(root)) = (env::var("URL"), env::var("ROOT")) else {
        let url = format!("https://{}", authority.front(&server, "127.0.0.1", 4000).address);
        let mut child = child::this_test();
        child.arg("--ignored").env("URL", url).env("ROOT", authority.pem());
        return assert!(child.status().unwrap().success());
    };
    let resident_kib = || {
        let status = fs::read_to_string("/proc/self/status").unwrap();
        let rest = status.split_once("VmRSS:").unwrap().1;
        rest.split_whitespace().next().unwrap().parse::<usize>().unwrap()
    };
    let after_a_page = |_| {
        let client =
            server.client_builder().base_url(&url).root_certificates(&root).build().unwrap();
        assert_eq!(whole(client.users("acme")).len(), 100);
        client
    };
    let _warm_up = after_a_page(0);
    let before = resident_kib();
    let _clients: Vec<Client> = (0..CLIENTS).map(after_a_page).collect();
    println!("{} KiB for each", (resident_kib() - before) / CLIENTS);
}
