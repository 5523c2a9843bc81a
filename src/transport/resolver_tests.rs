//! Lists users by host name, over loopback. These tests are here because the public API has no way
//! to give a client a lookup function, and the system's would send queries off the machine.

use std::io::{self, BufRead, BufReader, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex};
use std::thread;
use std::time::Duration;

use socket2::{Domain, Socket, Type};

use super::Lookup;
use super::resolver::Resolver;
use crate::testing::{FakeServer, Fault};
use crate::{Client, ClientBuilder, ErrorKind};

#[derive(Clone, Copy)]
enum Answer {
    At(SocketAddr),
    Late(SocketAddr, Duration),
    Many(SocketAddr),
    List(&'static [SocketAddr]),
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
        Some(Answer::List(addresses)) => Ok(addresses.to_vec()),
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

/// This is the near end of a connection that stays open, so no other test can take its port. On macOS,
/// a port that is only bound does not refuse.
fn closed_port() -> SocketAddr {
    static ENDS: LazyLock<(Socket, TcpListener)> = LazyLock::new(|| {
        let far_end = TcpListener::bind("127.0.0.1:0").unwrap();
        let socket = Socket::new(Domain::IPV4, Type::STREAM, None).unwrap();
        socket.bind(&SocketAddr::from(([127, 0, 0, 1], 0)).into()).unwrap();
        socket.connect(&far_end.local_addr().unwrap().into()).unwrap();
        (socket, far_end)
    });
    ENDS.0.local_addr().unwrap().as_socket().unwrap()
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

/// Answers a CONNECT after `delay`, and leads it to `upstream`.
fn tunnel(mut client: TcpStream, upstream: SocketAddr, delay: Duration) -> io::Result<()> {
    BufReader::new(&client).lines().map_while(Result::ok).find(String::is_empty);
    thread::sleep(delay);
    client.write_all(b"HTTP/1.1 200 OK\r\n\r\n")?;
    pipe(client, upstream)
}

/// A CONNECT proxy that serves one tunnel, to `upstream`.
fn proxy(upstream: SocketAddr) -> SocketAddr {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    thread::spawn(move || {
        let client = listener.accept()?.0;
        drop(listener);
        tunnel(client, upstream, Duration::ZERO)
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

#[test]
fn after_the_answer_has_aged_every_thread_waits_for_the_new_one() {
    let ((old, old_address), (_new, new_address)) = (serve(1), serve(2));
    old.script([Fault::none().header("Connection", "close")]);
    set("idle.test", Answer::At(old_address));
    let client = by_name("idle.test", Duration::from_millis(400)).build().unwrap();
    assert_eq!(count(&client), 1);
    set("idle.test", Answer::Late(new_address, Duration::from_millis(100)));
    thread::sleep(Duration::from_millis(400));
    thread::scope(|scope| [(); 8].map(|()| drop(scope.spawn(|| assert_eq!(count(&client), 2)))));
}

fn set_list(name: &'static str, addresses: Vec<SocketAddr>) {
    set(name, Answer::List(addresses.leak()));
}

/// An address that drops every packet, for as long as these sockets live: its backlog is full.
fn dead(ip: &str) -> Option<(SocketAddr, TcpListener, Vec<TcpStream>)> {
    let address = SocketAddr::new(ip.parse().unwrap(), 0);
    let socket = Socket::new(Domain::for_address(address), Type::STREAM, None).ok()?;
    socket.bind(&address.into()).and_then(|()| socket.listen(0)).ok()?;
    let listener = TcpListener::from(socket);
    let address = listener.local_addr().unwrap();
    let connect = |_| TcpStream::connect_timeout(&address, Duration::from_millis(200)).ok();
    Some((address, listener, (0..300).map_while(connect).collect()))
}

/// Gives each connection to `serve`, on a thread of its own, and counts them.
fn listen(
    ip: &str,
    serve: impl Fn(TcpStream) -> io::Result<()> + Copy + Send + 'static,
) -> (SocketAddr, Arc<AtomicUsize>) {
    let listener = TcpListener::bind((ip, 0)).unwrap();
    let (address, accepted) = (listener.local_addr().unwrap(), Arc::new(AtomicUsize::new(0)));
    let counter = Arc::clone(&accepted);
    thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            counter.fetch_add(1, SeqCst);
            thread::spawn(move || serve(stream));
        }
    });
    (address, accepted)
}

fn pipe(mut client: TcpStream, upstream: SocketAddr) -> io::Result<()> {
    let mut server = TcpStream::connect(upstream)?;
    let (mut from, mut to) = (client.try_clone()?, server.try_clone()?);
    thread::spawn(move || io::copy(&mut from, &mut to));
    io::copy(&mut server, &mut client)?;
    client.shutdown(std::net::Shutdown::Both)
}

/// Five pages on five connections, each after a new lookup, behind dead addresses.
fn walk_past_dead_addresses(name: &'static str, dead_ip: &str, dead_ones: usize, live_ip: &str) {
    if [dead_ip, live_ip].contains(&"::1") && TcpListener::bind("[::1]:0").is_err() {
        return eprintln!("skipped: this machine has no IPv6 loopback");
    }
    let (address, listener, queued) = dead(dead_ip).unwrap();
    let (server, upstream) = serve(5);
    server.script(vec![Fault::none().header("Connection", "close"); 5]);
    let others: Vec<_> = (1..dead_ones).map(|_| dead(dead_ip).unwrap()).collect();
    let (live, connections) = listen(live_ip, move |stream| pipe(stream, upstream));
    let others_addresses = others.iter().map(|other| other.0);
    set_list(name, [address].into_iter().chain(others_addresses).chain([live]).collect());

    let client = by_name(name, Duration::ZERO).max_retries(0).build().unwrap();
    let mut users = client.users("acme").page_size(1).iter();
    users.next().unwrap().unwrap();
    // From here the first address would take a connection, and so show that it was tried again.
    queued.iter().for_each(|_| drop(listener.accept().unwrap()));
    assert_eq!(users.collect::<Result<Vec<_>, _>>().unwrap().len(), 4);
    listener.set_nonblocking(true).unwrap();
    assert!(listener.accept().is_err());
    assert_eq!(connections.load(SeqCst), 5);
}

#[test]
fn a_dead_ipv6_is_tried_once() {
    walk_past_dead_addresses("dead-6.test", "::1", 8, "127.0.0.1");
}

#[test]
fn a_dead_ipv4_is_tried_once() {
    walk_past_dead_addresses("dead-4.test", "127.0.0.1", 8, "::1");
}

#[test]
fn one_dead_address_of_two_is_tried_once() {
    walk_past_dead_addresses("dead-one.test", "127.0.0.1", 1, "127.0.0.1");
}

#[test]
fn an_address_that_accepts_and_closes_gives_way_to_the_next() {
    let (_server, address) = serve(5);
    let (closing, accepted) = listen("127.0.0.1", |_| Ok(()));
    set_list("closing.test", vec![closing, address]);
    assert_eq!(count(&by_name("closing.test", HOUR).max_retries(1).build().unwrap()), 5);

    // A failed tunnel, like a failed handshake, takes no retry: nothing was sent yet.
    set_list("closing.test", vec![closing, proxy(address)]);
    let builder = by_name("beyond.test", HOUR).proxy("http://closing.test:3128").max_retries(0);
    assert_eq!((count(&builder.build().unwrap()), accepted.load(SeqCst)), (5, 2));
}

#[test]
fn a_link_that_is_slower_than_the_quick_tries_still_works() {
    let (_server, upstream) = serve(2);
    // A tunnel counts as connecting, as a handshake does.
    let slow = move |client| tunnel(client, upstream, Duration::from_millis(2500));
    set_list("slow.test", [(); 2].map(|()| listen("127.0.0.1", slow).0).to_vec());
    let builder = by_name("beyond.test", HOUR).proxy("http://slow.test:3128").max_retries(0);
    assert_eq!(count(&builder.build().unwrap()), 2);
}

#[test]
#[cfg(target_os = "linux")]
fn a_forbidden_address_gives_way_to_the_next() {
    // Only a route makes `connect` give EACCES, so the test runs again in a network of its own.
    const INSIDE: &str = "KEYCARD_TEST_NAMESPACE";
    if std::env::var_os(INSIDE).is_none() {
        let forbid = "ip link set lo up && ip route add prohibit 127.0.0.2 table local";
        let in_namespace = |then: &str| {
            let mut shell = std::process::Command::new("unshare");
            shell.args(["--net", "sh", "-c", &format!("{forbid} && {then}")]).env(INSIDE, "1");
            shell.arg(std::env::current_exe()?).arg(thread::current().name().unwrap()).output()
        };
        let trial = std::process::Command::new("unshare").args(["--net", "ip", "link"]).output();
        // A shell's status for a missing program is 127, and so is that of `unshare`.
        let status: Option<i32> = trial.map_or(Some(127), |output| output.status.code());
        if status != Some(0) {
            let is_ci: bool = std::env::var_os("CI").is_some_and(|it| !it.is_empty());
            assert!(!is_ci || status != Some(127), "CI needs `unshare` and `ip`");
            return eprintln!("skipped: no network namespace can be made here");
        }
        let said = String::from_utf8(in_namespace(r#""$0" --exact "$1""#).unwrap().stdout).unwrap();
        return assert!(said.contains("1 passed"), "{said}");
    }
    let ((_server, address), forbidden) = (serve(2), "127.0.0.2:1".parse().unwrap());
    assert_eq!(TcpStream::connect(forbidden).unwrap_err().kind(), io::ErrorKind::PermissionDenied);
    set_list("forbidden.test", vec![forbidden, address]);
    assert_eq!(count(&by_name("forbidden.test", HOUR).max_retries(0).build().unwrap()), 2);
}

#[test]
fn a_slow_link_works_where_the_timeout_leaves_no_room_for_a_quick_try() {
    let (_server, upstream) = serve(2);
    let slow = move |client| tunnel(client, upstream, Duration::from_millis(2200));
    let [(first, tries), (second, other_tries)] = [(); 2].map(|()| listen("127.0.0.1", slow));
    set_list("tight.test", vec![first, second]);
    let builder = by_name("beyond.test", HOUR).proxy("http://tight.test:3128").max_retries(0);
    assert_eq!(count(&builder.clone().timeout(Duration::from_secs(5)).build().unwrap()), 2);

    let deadline = std::time::Instant::now() + Duration::from_secs(5);
    let page = builder.build().unwrap().users("acme").deadline(deadline).page();
    assert_eq!(page.unwrap().items().len(), 2);
    assert_eq!((tries.load(SeqCst), other_tries.load(SeqCst)), (2, 0));
}

#[test]
fn a_slow_address_loses_one_try_however_many_connections_follow() {
    let (server, upstream) = serve(2);
    server.script([Fault::none().header("Connection", "close")]);
    let slow = move |client| tunnel(client, upstream, Duration::from_millis(2200));
    let (first, tries) = listen("127.0.0.1", slow);
    let (closing, other_tries) = listen("127.0.0.1", |_| Ok(()));
    set_list("learnt.test", vec![first, closing]);
    let builder = by_name("beyond.test", HOUR).proxy("http://learnt.test:3128").max_retries(0);
    assert_eq!(count(&builder.build().unwrap()), 2);
    assert_eq!((tries.load(SeqCst), other_tries.load(SeqCst)), (3, 1));
}

#[test]
fn a_short_timeout_still_gets_past_a_failed_handshake() {
    let (_server, upstream) = serve(2);
    set_list("short.test", vec![listen("127.0.0.1", |_| Ok(())).0, proxy(upstream)]);
    let builder = by_name("beyond.test", HOUR).proxy("http://short.test:3128").max_retries(0);
    assert_eq!(count(&builder.timeout(Duration::from_secs(5)).build().unwrap()), 2);
}

#[test]
fn an_address_that_fails_at_once_costs_the_next_none_of_its_quick_try() {
    let (_server, upstream) = serve(2);
    let closing = listen("127.0.0.1", |_| Ok(())).0;
    let stalled =
        listen("127.0.0.1", |mut client| io::copy(&mut client, &mut io::sink()).map(drop)).0;
    set_list("at-once.test", vec![closing, stalled, proxy(upstream)]);
    let builder = by_name("beyond.test", HOUR).proxy("http://at-once.test:3128").max_retries(0);
    assert_eq!(count(&builder.timeout(Duration::from_secs(12)).build().unwrap()), 2);
}

#[test]
fn every_address_has_its_turn_though_a_lone_ipv6_has_every_other() {
    if TcpListener::bind("[::1]:0").is_err() {
        return eprintln!("skipped: this machine has no IPv6 loopback");
    }
    let (_server, upstream) = serve(2);
    let closing = ["::1", "127.0.0.1", "127.0.0.1"].map(|ip| listen(ip, |_| Ok(())).0);
    set_list("turns.test", [&closing[..], &[proxy(upstream)]].concat());
    let builder = by_name("beyond.test", HOUR).proxy("http://turns.test:3128").max_retries(0);
    assert_eq!(count(&builder.timeout(Duration::from_secs(5)).build().unwrap()), 2);
}

#[test]
fn a_proxys_answer_ends_the_attempt() {
    let busy = |mut client: TcpStream| {
        BufReader::new(&client).lines().map_while(Result::ok).find(String::is_empty);
        client.write_all(b"HTTP/1.1 503 Busy\r\n\r\n")
    };
    let [(first, tries), (second, other_tries)] = [(); 2].map(|()| listen("127.0.0.1", busy));
    set_list("busy.test", vec![first, second]);
    let builder = by_name("beyond.test", HOUR).proxy("http://busy.test:3128").max_retries(1);
    let error = builder.build().unwrap().users("acme").page().unwrap_err();
    assert!(error.summary().contains("503"), "{error}");
    assert_eq!((tries.load(SeqCst), other_tries.load(SeqCst)), (1, 1));
}

#[test]
fn each_failure_counts_once_and_a_lookup_keeps_the_order_but_not_the_limit() {
    let [six, a, b, c, d] = ["[::1]:1", "127.0.0.1:1", "127.0.0.1:2", "127.0.0.1:3", "127.0.0.1:4"]
        .map(|text| text.parse().unwrap());
    set_list("order.test", vec![six, a, b, c, d]);
    let resolver = Resolver::new(Lookup { ask, lifetime: HOUR });
    let state = || (resolver.addresses(), resolver.turn().connect_limit.as_secs());
    resolver.update("order.test", 1, HOUR).unwrap();
    // Two threads may report the same failure.
    for failed in [six, six, a, a] {
        resolver.demote(failed, true);
    }
    // The link may just be slow, so the first family gets its turn again.
    assert_eq!(state(), (vec![six, b, c, d, a], 8));

    resolver.demote(six, true);
    resolver.expire();
    resolver.update("order.test", 1, HOUR).unwrap();
    assert_eq!(state(), (vec![b, six, c, d, a], 2));
}
