//! `Client::shutdown` ends every kind of wait. Each would last an hour otherwise.

use std::io::{self, Read, Write};
use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, OnceLock};
use std::time::Duration;
use std::{fs, thread};

use keycard_client::testing::{FakeServer, Fault};
use keycard_client::{Client, ClientBuilder, Error, ErrorKind};

use crate::support::relay::{Authority, address_of, listen, proxy};
use crate::support::*;

const AN_HOUR: Duration = Duration::from_secs(3600);
const THREADS: usize = 4;

type Ending = (Vec<String>, Option<Error>);

fn patient(builder: ClientBuilder) -> Client {
    builder.timeout(AN_HOUR).max_retry_after(AN_HOUR).retry_backoff(AN_HOUR).build().unwrap()
}

/// Lists the users on several threads, each with its own clone of the client. The function waits
/// until all of them are blocked.
fn start_listings(client: &Client) -> (Receiver<Ending>, impl Fn()) {
    let (sender, endings) = mpsc::channel();
    let (starter, started) = mpsc::channel();
    for _ in 0..THREADS {
        let (client, sender, starter) = (client.clone(), sender.clone(), starter.clone());
        thread::spawn(move || {
            starter.send(fs::canonicalize("/proc/thread-self/stat")).unwrap();
            sender.send(walk(client.users("acme")))
        });
    }
    let stats: io::Result<Vec<PathBuf>> = started.iter().take(THREADS).collect();
    let is_asleep = |stat: &PathBuf| fs::read_to_string(stat).unwrap().contains(") S ");
    let wait_until_blocked = move || match &stats {
        Ok(stats) if cfg!(target_os = "linux") => wait_until(|| stats.iter().all(is_asleep)),
        // Only Linux shows what a thread is doing.
        _ => thread::sleep(Duration::from_millis(100)),
    };
    (endings, wait_until_blocked)
}

#[track_caller]
fn assert_shutdown(error: Option<Error>) {
    let error = error.expect("the listing succeeded");
    assert_error(&error, ErrorKind::Shutdown, &["shut down"]);
    assert!(!error.is_retryable() && !error.is_unconfirmed());
}

#[track_caller]
fn assert_stops(client: &Client, all_are_waiting: impl Fn() -> bool) {
    let (endings, wait_until_blocked) = start_listings(client);
    wait_until(all_are_waiting);
    wait_until_blocked();
    client.shutdown();
    for _ in 0..THREADS {
        let (found, error) = endings.recv_timeout(WATCHDOG).expect("a thread still waits");
        assert_shutdown(error);
        assert!(found.is_empty());
    }
}

/// A server that answers anything with `start`, and then holds the connection open. The function
/// says whether it holds one for each thread.
fn falling_silent_after(start: String) -> (SocketAddr, impl Fn() -> bool) {
    let held = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&held);
    let address = listen(move |_, mut stream| {
        stream.read_exact(&mut [0])?;
        stream.write_all(start.as_bytes())?;
        counter.fetch_add(1, SeqCst);
        io::copy(&mut stream, &mut io::sink())?;
        // A client must not depend on the server to close its end, except that under Wine it does.
        if !cfg!(windows) {
            thread::sleep(AN_HOUR);
        }
        Ok(())
    });
    (address, move || held.load(SeqCst) == THREADS)
}

#[test]
fn it_ends_the_wait_for_a_reply_or_the_rest_of_one() {
    let page = page_json(&["a"], None);
    for start in [
        String::new(),
        "HTTP/1.1 200 OK\r\nContent-".to_owned(),
        "HTTP/1.1 200 OK\r\nContent-Length: 999\r\n\r\n{\"items\":[".to_owned(),
        "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n1\r\n{\r\n".to_owned(),
        "HTTP/1.1 403 No\r\nContent-Length: 999\r\n\r\n{".to_owned(),
        // These bodies end when the connection does, so the shutdown itself seems to complete them.
        "HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n{\"items\":[".to_owned(),
        format!("HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n{page}"),
    ] {
        let (address, holds_all) = falling_silent_after(start);
        assert_stops(&patient(builder_for(&format!("http://{address}")).max_retries(0)), holds_all);
    }
}

#[test]
fn it_ends_the_wait_for_a_tls_handshake() {
    let (address, holds_all) = falling_silent_after(String::new());
    assert_stops(&patient(builder_for(&format!("https://{address}"))), holds_all);
}

#[test]
fn it_ends_the_wait_for_a_proxys_handshake_its_tunnel_or_the_handshake_inside() {
    for (scheme, start) in [("https", ""), ("http", ""), ("http", "HTTP/1.1 200 OK\r\n\r\n")] {
        let (address, holds_all) = falling_silent_after(start.to_owned());
        let builder = builder_for("https://localhost:1").proxy(format!("{scheme}://{address}"));
        assert_stops(&patient(builder), holds_all);
    }
}

#[test]
#[cfg_attr(windows, ignore = "under Wine, a read ends only when the server closes its end")]
fn it_ends_the_wait_for_a_reply_over_tls_with_or_without_a_proxy() {
    for has_proxy in [false, true] {
        let (server, authority) = (scripted(vec![Fault::stall(); THREADS]), Authority::new("ours"));
        let front = authority.front(&server, "127.0.0.1", 4000);
        let mut builder = server.client_builder().base_url(format!("https://{}", front.address));
        if has_proxy {
            builder = builder.proxy(format!("http://{}", proxy(front.address).address));
        }
        let client = patient(builder.root_certificates(authority.pem()));
        assert_stops(&client, || server.requests().len() == THREADS);
    }
}

#[test]
fn it_ends_a_wait_on_a_reused_connection() {
    let server = server(3);
    let tunnel = format!("http://{}", proxy(address_of(&server)).address);
    for builder in [server.client_builder(), server.client_builder().proxy(tunnel)] {
        let client = patient(builder);
        whole(client.users("acme"));
        let expected = server.requests().len() + THREADS;
        server.script(vec![Fault::stall(); THREADS]);
        assert_stops(&client, || server.requests().len() == expected);
    }
}

#[test]
fn it_ends_the_wait_for_a_token_in_the_thread_that_asked_and_in_the_others() {
    let server = scripted([Fault::stall()]);
    assert_stops(&patient(service_account(&server)), || server.requests().len() == 1);
    assert_eq!(server.requests().len(), 1);
}

#[test]
#[cfg(target_os = "linux")]
fn threads_that_wait_for_a_token_do_not_wait_for_a_connect() {
    use socket2::{Domain, Socket, Type};

    // A listener whose backlog is full drops every packet.
    let socket = Socket::new(Domain::IPV4, Type::STREAM, None).unwrap();
    socket.bind(&SocketAddr::from(([127, 0, 0, 1], 0)).into()).unwrap();
    socket.listen(0).unwrap();
    let address = socket.local_addr().unwrap().as_socket().unwrap();
    let connect = |_| std::net::TcpStream::connect_timeout(&address, Duration::from_millis(200));
    let _backlog: Vec<_> = (0..300).map(connect).map_while(Result::ok).collect();

    let client = patient(builder_for(&format!("http://{address}")).service_account("id", "secret"));
    let (endings, wait_until_blocked) = start_listings(&client);
    // Linux lists each socket with its peer's port, followed by its state. 02 is `SYN_SENT`.
    let connecting = format!(":{:04X} 02 ", address.port());
    wait_until(|| fs::read_to_string("/proc/net/tcp").unwrap().contains(&connecting));
    wait_until_blocked();
    client.shutdown();
    for _ in 1..THREADS {
        assert_shutdown(endings.recv_timeout(WATCHDOG).unwrap().1);
    }
    // The connect then fails, which is still reported as the shutdown.
    drop(socket);
    assert_shutdown(endings.recv_timeout(WATCHDOG).unwrap().1);
}

#[test]
fn it_ends_the_pause_before_a_retry() {
    for fault in [Fault::status(429).header("Retry-After", "3600"), Fault::status(503)] {
        let server = scripted(vec![fault; THREADS]);
        let pauses = Arc::new(AtomicUsize::new(0));
        let counter = Arc::clone(&pauses);
        let builder = server.client_builder().on_retry(move |_, _| {
            counter.fetch_add(1, SeqCst);
        });
        assert_stops(&patient(builder), || pauses.load(SeqCst) == THREADS);
        assert_eq!((server.requests().len(), pauses.load(SeqCst)), (THREADS, THREADS));
    }
}

#[test]
fn on_retry_may_call_it() {
    static CLIENT: OnceLock<Client> = OnceLock::new();
    let server = scripted(vec![Fault::status(503); THREADS]);
    let builder = service_account(&server).on_retry(|_, _| CLIENT.get().unwrap().shutdown());
    let (endings, _) = start_listings(CLIENT.get_or_init(|| patient(builder)));
    for _ in 0..THREADS {
        assert_shutdown(endings.recv_timeout(WATCHDOG).unwrap().1);
    }
}

#[test]
fn every_later_call_fails_and_sends_nothing() {
    let server = server(3);
    for builder in [server.client_builder(), service_account(&server)] {
        let (client, other) = (builder.clone().build().unwrap(), builder.build().unwrap());
        let made_earlier = client.users("acme");
        whole(client.users("acme"));
        let sent = server.requests().len();
        client.clone().shutdown();
        client.shutdown();

        assert_shutdown(walk(made_earlier).1);
        assert_shutdown(client.users("acme").page().err());
        assert_shutdown(client.organization("acme").send().err());
        assert_shutdown(outcome(client.zone_users(FakeServer::ZONE_ID).require_count()).1);
        assert_eq!(server.requests().len(), sent);
        assert_eq!(whole(other.users("acme")), ids(1..=3));
    }
}

#[test]
fn an_iterator_yields_what_it_holds_and_a_new_client_resumes() {
    let server = server(250);
    let client = server.client();
    let mut users = client.users("acme").iter();
    assert_eq!(whole(users.by_ref().take(130)), ids(1..=130));
    client.shutdown();
    let (held, error) = walk(users.by_ref());
    assert_eq!(held, ids(131..=200));
    assert_shutdown(error);
    let rest = server.client().users("acme").after(users.resume_cursor().unwrap());
    assert_eq!(whole(rest), ids(201..=250));
}

#[test]
fn at_any_moment_it_gives_the_whole_list_or_a_shutdown() {
    let (server, mut random) = (server(40), fastrand::Rng::with_seed(35));
    let mut truncated = 0;
    for round in 0..100 {
        let builder = [server.client_builder(), service_account(&server)][round % 2].clone();
        let client = patient(builder.max_retries(0));
        let goal = server.requests().len() + random.usize(..=10 * THREADS);
        let endings: Vec<Ending> = thread::scope(|scope| {
            let list = || walk(client.users("acme").page_size(4));
            let threads: Vec<_> = (0..THREADS).map(|_| scope.spawn(list)).collect();
            wait_until(|| server.requests().len() >= goal);
            client.shutdown();
            threads.into_iter().map(|thread| thread.join().unwrap()).collect()
        });
        for (found, error) in endings {
            assert_eq!(found, ids(1..=found.len()));
            if found.len() < 40 || error.is_some() {
                assert_shutdown(error);
                truncated += usize::from(!found.is_empty());
            }
        }
    }
    assert!(truncated > 0);
}
