//! What a caller gets wrong is refused before anything is sent.

use std::time::Duration;

use keycard_client::{ErrorKind, Role};

use crate::support::*;

#[test]
fn a_request_out_of_range_names_the_argument_and_its_range() {
    let server = server(3);
    let client = server.client();
    let acme = || client.users("acme");
    let long = "é".repeat(256);
    for (request, words) in [
        (acme().page_size(0), ["page_size", "1 to 100"]),
        (acme().page_size(101), ["page_size", "1 to 100"]),
        (acme().page_size(u32::MAX), ["page_size", "1 to 100"]),
        (acme().after(""), ["after", "1 to 255"]),
        (acme().after(&long), ["after", "1 to 255"]),
        (acme().before(""), ["before", "1 to 255"]),
        (acme().before(&long), ["before", "1 to 255"]),
        (client.users(""), ["organization", "1 to 255"]),
        (client.users(&long), ["organization", "1 to 255"]),
        (client.users("."), ["organization", "`.`"]),
        (client.users(".."), ["organization", "`..`"]),
        (acme().request_id("42"), ["request_id", "UUID"]),
        (acme().request_id(REQUEST_ID.replace('a', "g")), ["request_id", "UUID"]),
        (acme().header("X-Client-Request-ID", "42"), ["must", "UUID"]),
        (acme().timeout(Duration::ZERO), ["timeout", "more than zero"]),
        (acme().role(Role::Admin).role(Role::Viewer), ["role", "one"]),
        (acme().role(Role::from("")), ["role", "empty"]),
        (acme().query_param("limit", "5"), ["query_param", "limit"]),
        (acme().query_param("after", "A"), ["query_param", "after"]),
        (acme().query_param("q", "x".repeat(100_000)), ["query", "32"]),
        (acme().header("X-A", "b\r\nX-Evil: 1"), ["x-a", "one line"]),
        (acme().header("X-A", "x".repeat(100_000)), ["x-a", "16"]),
        (acme().header("", "b"), ["header", "name"]),
        (acme().header("Authorization", "Bearer x"), ["authorization", "client's own"]),
        (acme().header("Host", "example.com"), ["host", "client's own"]),
        (acme().header("Range", "bytes=0-9"), ["range", "client's own"]),
    ] {
        assert_error(&request.clone().page().unwrap_err(), ErrorKind::InvalidInput, &words);
        assert_error(&walk(request).1.unwrap(), ErrorKind::InvalidInput, &words);
    }
    let (_, error) = walk(acme().after("A").before("B"));
    assert_error(&error.unwrap(), ErrorKind::InvalidInput, &["after", "before"]);
    assert!(server.requests().is_empty());
}

#[test]
fn the_ends_of_each_range_are_accepted() {
    let server = scripted([page(&["a"], None)]);
    let builder = server.client_builder().timeout(Duration::MAX).max_retries(u32::MAX);
    let client =
        builder.max_retry_after(Duration::MAX).retry_backoff(Duration::MAX).build().unwrap();
    let longest = "\u{1f980}".repeat(255);
    let request = client.users(&longest).after(&longest).page_size(100).timeout(Duration::MAX);
    assert_eq!(whole(request.request_id(REQUEST_ID.to_uppercase())), ["a"]);
    assert_eq!(whole(client.users("a").page_size(1)), ids(1..=3));
}

#[test]
fn the_default_base_is_the_live_service() {
    let client = keycard_client::Client::builder().api_key("unused").no_proxy().build().unwrap();
    assert!(format!("{client:?}").contains(r#"base_url: "https://api.keycard.ai""#), "{client:?}");
}

#[test]
fn plain_http_is_for_loopback_unless_the_caller_opts_in() {
    for host in ["localhost", "LOCALHOST:80", "127.0.0.1", "127.8.9.10:8080", "[::1]:8080"] {
        builder_for(&format!("http://{host}")).build().unwrap();
    }
    for host in ["example.com", "localhost.example.com", "127.0.0.1.example.com", "192.0.2.1"] {
        let builder = builder_for(&format!("HTTP://{host}")).no_proxy();
        let error = builder.clone().build().unwrap_err();
        assert_error(&error, ErrorKind::InvalidInput, &["http://", "allow_insecure_http"]);
        builder.allow_insecure_http(true).build().unwrap();
    }
    let by_way_of_afar = builder_for("http://127.0.0.1").proxy("http://proxy.example.com:3128");
    assert_error(&by_way_of_afar.build().unwrap_err(), ErrorKind::InvalidInput, &["http://"]);
}

#[test]
fn a_malformed_base_is_refused() {
    for url in [
        "",
        "example.com",
        "ftp://example.com",
        "https://",
        "https://exa mple.com",
        "https://example.com:99999",
        "https://example.com:port",
        "https://example.com/?a=b",
        "https://example.com/#a",
        "http://127.0.0.1@example.com",
    ] {
        assert_error(
            &builder_for(url).build().expect_err(url),
            ErrorKind::InvalidInput,
            &["base URL"],
        );
    }
}

#[test]
fn a_setting_out_of_range_is_refused() {
    let builder = || builder_for("https://127.0.0.1");
    for (builder, name) in [
        (builder().timeout(Duration::ZERO), "timeout"),
        (builder().max_reply_size(0), "max_reply_size"),
        (builder().proxy("socks5://127.0.0.1:1080"), "SOCKS"),
        (builder().proxy(""), "proxy"),
        (builder().root_certificates("not PEM"), "PEM"),
        ((0..100).fold(builder(), |builder, n| builder.header(format!("x-{n}"), "1")), "64"),
    ] {
        assert_error(&builder.build().unwrap_err(), ErrorKind::InvalidInput, &[name]);
    }
}

#[test]
fn a_header_can_be_replaced_when_there_are_64() {
    let server = server(3);
    let names = || (0..64).map(|n| format!("x-{n}"));
    let builder = names().fold(server.client_builder(), |builder, name| builder.header(name, "1"));
    let client = builder.header("X-0", "client").build().unwrap();
    client.users("acme").page().unwrap();
    let full = names().fold(client.users("acme"), |request, name| request.header(name, "1"));
    full.clone().header("X-0", "request").page().unwrap();
    let sent = server.requests();
    assert_eq!([sent[0].header("x-0"), sent[1].header("x-0")], [Some("client"), Some("request")]);
    assert_error(&full.header("x-64", "1").page().unwrap_err(), ErrorKind::InvalidInput, &["64"]);
}

#[test]
fn an_empty_cursor_on_a_zone_route_is_refused_by_that_routes_rule() {
    let server = server(3);
    for (request, key) in [(zone(&server).after(""), "after"), (zone(&server).before(""), "before")]
    {
        let message = format!("the `{key}` cursor must not be empty");
        assert_eq!(request.page().unwrap_err().summary(), message);
    }
    assert!(server.requests().is_empty());
}
