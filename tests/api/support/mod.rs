//! What the tests share.

#[cfg(feature = "cli")]
pub mod addresses;
pub mod child;
#[cfg(feature = "cli")]
pub mod command;
pub mod counts;
#[cfg(feature = "cli")]
pub mod folder;
pub mod logger;
#[cfg(all(unix, feature = "cli"))]
pub mod missing;
pub mod people;
pub mod relay;
pub mod samples;

use std::collections::BTreeSet;
use std::net::{SocketAddr, TcpListener};
use std::thread;
use std::time::{Duration, Instant};

use keycard_client::testing::{FakeServer, Fault};
use keycard_client::{Client, ClientBuilder, Error, ErrorKind, User, ZoneUser, ZoneUsersRequest};
use serde_json::{Value, json};
use socket2::{Domain, Socket, Type};

pub const REQUEST_ID: &str = "0b0e4f6a-1c2d-4e3f-8a9b-5c6d7e8f9a0b";

/// How long a test waits for something that should happen at once, so that it fails and does not hang.
pub const WATCHDOG: Duration = Duration::from_secs(60);

#[track_caller]
pub fn wait_until(condition: impl Fn() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < WATCHDOG, "the condition never held");
        thread::sleep(Duration::from_millis(2));
    }
}

/// An address that refuses connections while the sockets live, and that no other test can take.
///
/// It is the near end of a connection, because on macOS a port that is only bound does not refuse.
/// Binding it first keeps other connections from using the same port as their own near end.
pub fn closed_port() -> ((Socket, TcpListener), SocketAddr) {
    let far_end = TcpListener::bind("127.0.0.1:0").unwrap();
    let socket = Socket::new(Domain::IPV4, Type::STREAM, None).unwrap();
    socket.bind(&SocketAddr::from(([127, 0, 0, 1], 0)).into()).unwrap();
    socket.connect(&far_end.local_addr().unwrap().into()).unwrap();
    let address = socket.local_addr().unwrap().as_socket().unwrap();
    ((socket, far_end), address)
}

pub fn server(users: usize) -> FakeServer {
    FakeServer::start(users).unwrap()
}

/// A server of three users that meets its first requests with `faults`.
pub fn scripted(faults: impl IntoIterator<Item = Fault>) -> FakeServer {
    let server = server(3);
    server.script(faults);
    server
}

/// The numbers of the connections on which the server has received a request.
pub fn connections(server: &FakeServer) -> BTreeSet<usize> {
    server.requests().iter().map(|request| request.connection()).collect()
}

pub fn service_account(server: &FakeServer) -> ClientBuilder {
    server.client_builder().service_account(FakeServer::CLIENT_ID, FakeServer::CLIENT_SECRET)
}

/// A builder with a key that no server checks. A test may send with it only to loopback.
pub fn builder_for(url: &str) -> ClientBuilder {
    Client::builder().api_key("unused-key").base_url(url)
}

/// The IDs of the fake server's made-up users with these numbers.
pub fn ids(numbers: impl IntoIterator<Item = usize>) -> Vec<String> {
    numbers.into_iter().map(|number| format!("user-{number:07}")).collect()
}

/// The IDs that a walk yields, and the error that ends it. Nothing may follow that error.
pub fn walk(users: impl IntoIterator<Item = Result<User, Error>>) -> (Vec<String>, Option<Error>) {
    let (mut ids, mut error) = (Vec::new(), None);
    for user in users {
        assert!(error.is_none(), "the walk went on after {error:?}");
        match user {
            Ok(user) => ids.push(user.id().to_owned()),
            Err(last) => error = Some(last),
        }
    }
    (ids, error)
}

#[track_caller]
pub fn whole(users: impl IntoIterator<Item = Result<User, Error>>) -> Vec<String> {
    let (ids, error) = walk(users);
    assert!(error.is_none(), "{error:?}");
    ids
}

pub fn zone(server: &FakeServer) -> ZoneUsersRequest {
    server.client().zone_users(FakeServer::ZONE_ID)
}

#[track_caller]
pub fn all(users: impl IntoIterator<Item = Result<ZoneUser, Error>>) -> Vec<String> {
    users.into_iter().map(|user| user.unwrap().id().to_owned()).collect()
}

/// Like `walk`, for users of any type.
pub fn outcome<T: serde::Serialize>(
    users: impl IntoIterator<Item = Result<T, Error>>,
) -> (Vec<String>, Option<Error>) {
    let mut results: Vec<_> = users.into_iter().collect();
    let error = results.last().and_then(|last| last.as_ref().err().cloned());
    results.truncate(results.len() - usize::from(error.is_some()));
    let id = |user: Result<T, Error>| json!(user.unwrap())["id"].as_str().unwrap().to_owned();
    (results.into_iter().map(id).collect(), error)
}

pub fn user_json(id: &str) -> Value {
    json!({
        "id": id, "role": "org_member", "status": "active", "source": "https://example.com",
        "created_at": "2020-01-01T00:00:00Z", "updated_at": "2020-01-02T00:00:00Z",
    })
}

/// A page of these users that leads on to `next`, if there is one.
pub fn page_json(ids: &[&str], next: Option<&str>) -> Value {
    json!({
        "items": ids.iter().map(|id| user_json(id)).collect::<Vec<_>>(),
        "page_info": { "has_next_page": next.is_some(), "has_prev_page": false, "end_cursor": next },
    })
}

pub fn ok(body: &Value) -> Fault {
    Fault::reply(200, body.to_string())
}

pub fn page(ids: &[&str], next: Option<&str>) -> Fault {
    ok(&page_json(ids, next))
}

/// The error of a request that meets `fault` on every attempt, and the number of attempts.
#[track_caller]
pub fn failure(fault: Fault) -> (Error, usize) {
    let server = scripted(vec![fault; 3]);
    (server.client().users("acme").page().unwrap_err(), server.requests().len())
}

#[track_caller]
pub fn assert_error(error: &Error, kind: ErrorKind, words: &[&str]) {
    assert_eq!(error.kind(), kind, "{error}");
    for word in words {
        assert!(error.to_string().contains(word), "no {word:?} in: {error}");
    }
}
