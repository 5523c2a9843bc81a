//! The fake server is strict, so that a wrong request fails a test.

use std::io::Write;
use std::net::TcpStream;

use keycard_client::testing::FakeServer;
use serde_json::Value;

use crate::support::relay::{address_of, read_message};
use crate::support::*;

#[test]
fn it_refuses_what_the_reference_does_not_allow() {
    let server = server(3);
    let status = |path: &str, pairs: &[(&str, &str)]| {
        let request = server.client().get::<Value>(path);
        let request = pairs.iter().fold(request, |request, (k, v)| request.query_param(k, v));
        request.send().map_or_else(|error| error.status().unwrap(), |_| 200)
    };
    let users = "/organizations/acme/users";
    assert_eq!(status(users, &[("limit", "100"), ("after", "users+0/==")]), 200);
    for pairs in [
        &[("limit", "0")][..],
        &[("limit", "101")],
        &[("limit", "1"), ("limit", "2")],
        &[("after", "users 0/==")],
        &[("after", "zone+0/==")],
        &[("before", "users+3/==")],
        &[("role", "admin")],
        &[("expand[]", "groups")],
        &[("page_size", "1")],
    ] {
        assert_eq!(status(users, pairs), 400, "{pairs:?}");
    }
    assert_eq!(status("/zones/fake-zone/users", &[("sort", "name")]), 400);
    assert_eq!(status("/organizations/a/b/users", &[]), 404);
}

#[test]
fn it_refuses_missing_credentials_and_a_malformed_request_id() {
    let server = server(3);
    let key = "Authorization: Bearer fake-api-key\r\n";
    for (headers, status) in [
        (key, "200"),
        ("", "401"),
        ("Authorization: fake-api-key\r\n", "401"),
        ("Authorization: Bearer fake-token-1\r\n", "401"),
        (&format!("{key}X-Client-Request-ID: 42\r\n"), "400"),
    ] {
        let mut stream = TcpStream::connect(address_of(&server)).unwrap();
        write!(stream, "GET /organizations/a/users HTTP/1.1\r\nHost: x\r\n{headers}\r\n").unwrap();
        assert_eq!(&read_message(&mut stream).unwrap()[9..12], status, "{headers}");
    }
}

#[test]
fn it_serves_the_users_it_is_given() {
    let users = ["b", "a"].map(|id| serde_json::from_value(user_json(id)).unwrap());
    let server = FakeServer::with_users(&users, &[]).unwrap();
    assert_eq!(whole(server.client().users("acme").page_size(1)), ["b", "a"]);
    assert_eq!(server.client().zone_users(FakeServer::ZONE_ID).iter().count(), 0);
}

#[test]
fn dropping_it_closes_its_connections() {
    let server = server(3);
    let mut stream = TcpStream::connect(address_of(&server)).unwrap();
    let mut ask = || {
        stream
            .write_all(b"GET / HTTP/1.1\r\nHost: x\r\n\r\n")
            .and_then(|()| read_message(&mut stream))
    };
    assert!(ask().is_ok());
    drop(server);
    assert!(ask().is_err());
}

#[test]
fn dropping_it_returns_while_a_request_is_stalled() {
    let server = scripted([keycard_client::testing::Fault::stall()]);
    let mut stream = TcpStream::connect(address_of(&server)).unwrap();
    stream.write_all(b"GET / HTTP/1.1\r\nHost: x\r\n\r\n").unwrap();
    while server.requests().is_empty() {
        std::thread::yield_now();
    }
    drop(server);
    assert!(read_message(&mut stream).is_err());
}

#[test]
fn it_lists_one_organization() {
    let server = server(3);
    let request = server.client().list::<keycard_client::Organization>("/organizations");
    let listed: Vec<_> = request.clone().iter().map(Result::unwrap).collect();
    assert_eq!(listed, [server.client().organization("acme").send().unwrap()]);
    assert_eq!(request.query_param("role", "org_admin").page().unwrap_err().status(), Some(400));
}
