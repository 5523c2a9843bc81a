//! Walks by name, over loopback. These tests are here because the public API has no way to give a
//! client a lookup function, and the system's would send queries off the machine.

use std::io::{self, BufRead, BufReader, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::Mutex;
use std::thread;
use std::time::Duration;

use super::Lookup;
use crate::testing::{FakeServer, Fault};
use crate::{Client, ClientBuilder, ErrorKind};

#[derive(Clone, Copy)]
enum Answer {
    At(SocketAddr),
    Late(SocketAddr, Duration),
    Many(SocketAddr),
    Nothing,
    Failure,
}

/// Each name's answer, and how often it was asked for. Each test has names of its own.
static NAMES: Mutex<Vec<(&str, Answer, usize)>> = Mutex::new(Vec::new());

fn set(name: &'static str, answer: Answer) {
    let mut names = NAMES.lock().unwrap();
    match names.iter_mut().find(|entry| entry.0 == name) {
        Some(entry) => entry.1 = answer,
        None => names.push((name, answer, 0)),
    }
}

fn lookups(name: &str) -> usize {
    NAMES.lock().unwrap().iter().find(|entry| entry.0 == name).unwrap().2
}

fn ask(host: &str, _: u16) -> io::Result<Vec<SocketAddr>> {
    let answer = NAMES.lock().unwrap().iter_mut().find(|entry| entry.0 == host).map(|entry| {
        entry.2 += 1;
        entry.1
    });
    match answer {
        Some(Answer::At(address)) => Ok(vec![address]),
        Some(Answer::Late(address, delay)) => {
            thread::sleep(delay);
            Ok(vec![address])
        }
        Some(Answer::Many(address)) => Ok([vec![closed_port()], vec![address; 40]].concat()),
        Some(Answer::Nothing) => Ok(Vec::new()),
        Some(Answer::Failure) | None => Err(io::Error::other("the resolver is down")),
    }
}

const HOUR: Duration = Duration::from_secs(3600);

fn by_name(name: &str, lifetime: Duration) -> ClientBuilder {
    let mut builder = Client::builder().api_key(FakeServer::API_KEY).no_proxy();
    builder.lookup = Lookup { ask, lifetime };
    builder
        .base_url(format!("http://{name}"))
        .allow_insecure_http(true)
        .retry_backoff(Duration::ZERO)
}

fn serve(users: usize) -> (FakeServer, SocketAddr) {
    let server = FakeServer::start(users).unwrap();
    let address = server.url().trim_start_matches("http://").parse().unwrap();
    (server, address)
}

fn closed_port() -> SocketAddr {
    TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap()
}

fn count(client: &Client) -> usize {
    client.users("acme").page_size(1).iter().collect::<Result<Vec<_>, _>>().unwrap().len()
}

#[test]
fn fifty_pages_take_one_lookup_even_on_new_connections() {
    let (server, address) = serve(50);
    server.script(vec![Fault::none().header("Connection", "close"); 10]);
    set("once.test", Answer::At(address));
    assert_eq!(count(&by_name("once.test", Lookup::SYSTEM.lifetime).build().unwrap()), 50);
    assert_eq!((lookups("once.test"), server.requests().len()), (1, 50));
}

#[test]
fn an_address_takes_no_lookup() {
    let (_server, address) = serve(2);
    assert_eq!(count(&by_name(&address.to_string(), HOUR).build().unwrap()), 2);
}

#[test]
fn a_refresh_that_fails_or_hangs_keeps_the_last_answer() {
    let (server, address) = serve(6);
    for broken in [Answer::Failure, Answer::Nothing, Answer::Late(closed_port(), HOUR)] {
        set("flaky.test", Answer::At(address));
        let builder = by_name("flaky.test", Duration::ZERO).max_retries(0);
        let mut users = builder.build().unwrap().users("acme").page_size(1).iter();
        assert_eq!(users.by_ref().take(4).flatten().count(), 4);
        set("flaky.test", broken);
        server.script([Fault::none().header("Connection", "close")]);
        assert_eq!(users.collect::<Result<Vec<_>, _>>().unwrap().len(), 2);
    }
    assert_eq!(lookups("flaky.test"), 18);
}

#[test]
fn a_resolver_that_is_down_is_not_asked_for_every_page() {
    let (server, address) = serve(20);
    set("down.test", Answer::At(address));
    let client = by_name("down.test", HOUR).build().unwrap();
    count(&client);
    set("down.test", Answer::Failure);
    server.script([Fault::disconnect()]);
    assert_eq!((count(&client), lookups("down.test")), (20, 2));
}

#[test]
fn a_failed_connection_finds_the_new_address() {
    let ((old, old_address), (_new, new_address)) = (serve(1), serve(2));
    set("moved.test", Answer::At(old_address));
    let client = by_name("moved.test", HOUR).max_retries(1).build().unwrap();
    assert_eq!(count(&client), 1);
    set("moved.test", Answer::At(new_address));
    drop(old);
    assert_eq!((count(&client), lookups("moved.test")), (2, 2));
}

#[test]
fn an_old_answer_is_replaced() {
    let ((old, old_address), (_new, new_address)) = (serve(1), serve(2));
    old.script([Fault::none().header("Connection", "close")]);
    set("aged.test", Answer::At(old_address));
    let client = by_name("aged.test", Duration::from_millis(20)).build().unwrap();
    assert_eq!(count(&client), 1);
    set("aged.test", Answer::At(new_address));
    thread::sleep(Duration::from_millis(20));
    assert_eq!(count(&client), 2);
}

#[test]
fn a_first_lookup_that_fails_or_hangs_is_the_error_and_is_not_remembered() {
    let (_server, address) = serve(1);
    for (answer, kind) in [
        (Answer::Failure, ErrorKind::Connection),
        (Answer::Nothing, ErrorKind::Connection),
        (Answer::Late(address, HOUR), ErrorKind::Timeout),
    ] {
        set("first.test", answer);
        let client = by_name("first.test", HOUR).max_retries(0).build().unwrap();
        let error = client.users("acme").timeout(Duration::from_millis(300)).page().unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains("first.test"), "{error:?}");
        set("first.test", Answer::At(address));
        assert_eq!(count(&client), 1);
    }
}

#[test]
fn the_next_address_is_tried_and_too_many_do_no_harm() {
    let (_server, address) = serve(1);
    set("many.test", Answer::Many(address));
    assert_eq!(count(&by_name("many.test", HOUR).max_retries(0).build().unwrap()), 1);
}

/// A CONNECT proxy that serves one tunnel, to `upstream`.
fn proxy(upstream: SocketAddr) -> SocketAddr {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    thread::spawn(move || {
        let (mut client, mut server) = (listener.accept()?.0, TcpStream::connect(upstream)?);
        drop(listener);
        BufReader::new(&client).lines().map_while(Result::ok).find(String::is_empty);
        client.write_all(b"HTTP/1.1 200 OK\r\n\r\n")?;
        let (mut from, mut to) = (client.try_clone()?, server.try_clone()?);
        thread::spawn(move || io::copy(&mut from, &mut to));
        io::copy(&mut server, &mut client)?;
        client.shutdown(std::net::Shutdown::Both)
    });
    address
}

#[test]
fn a_proxy_is_looked_up_like_any_host_and_the_base_never() {
    let (server, address) = serve(5);
    set("behind.test", Answer::Failure);
    set("proxy.test", Answer::At(proxy(address)));
    let client = by_name("behind.test", HOUR).proxy("http://proxy.test:3128").build().unwrap();
    assert_eq!((count(&client), lookups("proxy.test")), (5, 1));

    set("proxy.test", Answer::At(proxy(address)));
    server.script([Fault::disconnect()]);
    assert_eq!((count(&client), lookups("proxy.test"), lookups("behind.test")), (5, 2, 0));
}
