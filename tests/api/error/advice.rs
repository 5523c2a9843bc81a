//! An error says what happened, and apart from that, what this caller can do.

use std::collections::HashMap;
use std::io::{self, Write};
use std::time::Duration;

use keycard_client::testing::Fault;
use keycard_client::{Client, ErrorKind, Reason};

use crate::support::relay::{Authority, listen};
use crate::support::*;

#[test]
fn display_gives_the_summary_the_advice_and_the_request_id() {
    let (error, _) = failure(Fault::status(404));
    assert_eq!(error.summary(), "HTTP 404 (scripted): a scripted fault");
    let (advice, id) = (error.advice().unwrap(), error.request_id().unwrap());
    assert_eq!(error.to_string(), format!("{}; {advice} (request ID {id})", error.summary()));
    assert_eq!(failure(Fault::status(400)).0.advice(), None);
}

#[test]
fn the_library_advises_no_flag_and_names_methods_in_its_advice_alone() {
    for (fault, method) in [
        (Fault::status(404), "zone_users"),
        (Fault::user_field(0, "source", "null"), "read_as"),
        (Fault::status(429).header("Retry-After", "61"), "max_retry_after"),
        (Fault::none().header("Content-Length", "99999999"), "max_reply_size"),
    ] {
        let (error, _) = failure(fault);
        let advice = error.advice().unwrap();
        assert!(advice.contains(method) && !error.summary().contains(method), "{error}");
        assert!(!advice.contains("--") && !advice.contains("keycard-users"), "{error}");
    }
}

#[test]
fn a_caller_of_read_as_is_not_told_to_use_it() {
    let server = scripted([Fault::user_field(1, "source", "null")]);
    let error = server.client().users("acme").read_as::<HashMap<String, String>>().page();
    let error = error.unwrap_err();
    assert_error(&error, ErrorKind::Decode, &["user-0000002", "your type"]);
    assert!(!error.to_string().contains("read_as"), "{error}");
}

#[test]
fn a_bad_credential_from_code_names_the_argument_and_no_variable() {
    for (builder, argument) in [
        (Client::builder().api_key(""), "api_key"),
        (Client::builder().api_key("a b"), "api_key"),
        (Client::builder().service_account(" ", "secret"), "client_id"),
        (Client::builder().service_account("id", "a\nb"), "client_secret"),
    ] {
        let error = builder.base_url("http://127.0.0.1").build().unwrap_err();
        assert_error(&error, ErrorKind::Config, &[argument]);
        assert!(!error.to_string().contains("KEYCARD"), "{error}");
    }
}

#[test]
fn of_an_html_page_the_title_is_quoted_and_no_markup() {
    let style = "p{margin:0}".repeat(100);
    for (page, title) in [
        (
            format!("<!DOCTYPE html><style>{style}</style><TITLE lang=en>\n Blocked\u{1b}</TITLE>"),
            "\"Blocked\"",
        ),
        ("<html>İ<title>no fake-api-key</title>".to_owned(), "\"no [redacted]\""),
        ("<html><body><p>No</p></body></html>".to_owned(), "API"),
    ] {
        let (error, _) = failure(Fault::reply(403, page));
        assert_error(&error, ErrorKind::Auth, &["an HTML page answered"]);
        assert!(error.summary().ends_with(title) && !error.summary().contains('<'), "{error}");
    }
}

#[test]
fn a_reason_tells_apart_the_causes_within_a_kind() {
    let nested = "[".repeat(200);
    for (fault, kind, reason) in [
        (Fault::user_field(0, "source", "7"), ErrorKind::Decode, Some(Reason::UnreadableItem)),
        (Fault::reply(200, "<html>"), ErrorKind::Decode, None),
        (Fault::reply(200, r#"{"items":[]}"#), ErrorKind::Decode, None),
        (
            Fault::none().header("Content-Length", "99999999"),
            ErrorKind::TooLarge,
            Some(Reason::ReplySize),
        ),
        (Fault::reply(200, nested), ErrorKind::TooLarge, None),
    ] {
        let (error, _) = failure(fault);
        assert_eq!((error.kind(), error.reason()), (kind, reason), "{error}");
    }
    let server = server(3);
    for (last_year, reason) in [(4000, Some(Reason::UnknownIssuer)), (2001, None)] {
        let front = Authority::new("theirs").front(&server, "127.0.0.1", last_year);
        let client = builder_for(&format!("https://{}", front.address)).build().unwrap();
        let error = client.users("acme").page().unwrap_err();
        assert_eq!((error.kind(), error.reason()), (ErrorKind::Tls, reason), "{error}");
    }
}

#[test]
fn a_timeout_says_whether_a_connection_was_made() {
    let silent = listen(|_, mut stream| io::copy(&mut stream, &mut io::sink()).map(drop));
    for (scheme, reason, words) in [
        ("https", Some(Reason::ConnectTimeout), ["no connection was made", "firewall"]),
        ("http", None, ["no complete reply", "500ms"]),
    ] {
        let builder = builder_for(&format!("{scheme}://{silent}")).max_retries(0);
        let client = builder.timeout(Duration::from_millis(500)).build().unwrap();
        let error = client.users("acme").page().unwrap_err();
        assert_error(&error, ErrorKind::Timeout, &words);
        assert_eq!(error.reason(), reason);
    }
}

#[test]
fn the_librarys_user_too_is_told_to_look_for_a_firewall_or_a_portal() {
    for (fault, word) in [
        (Fault::reply(403, "<html><title>Blocked</title>"), "firewall"),
        (Fault::reply(200, "<html>"), "portal"),
        (Fault::disconnect(), "proxy"),
    ] {
        let (error, _) = failure(fault);
        assert!(error.advice().unwrap().contains(word), "{error}");
    }
    assert_eq!(failure(Fault::status(403)).0.advice(), None);
}

#[test]
fn a_missing_page_blames_the_cursor_if_there_was_one_and_otherwise_the_route() {
    for status in [404, 410] {
        let server = server(250);
        let (client, gone) = (server.client(), Fault::status(status));
        let items = || client.list::<serde_json::Value>("/organizations/a/users");
        for served in [0, 1] {
            server.script(
                (0..3).flat_map(|_| [vec![Fault::none(); served], vec![gone.clone()]].concat()),
            );
            let errors = [outcome(client.users("a")), outcome(zone(&server)), outcome(items())];
            for (error, route) in errors.into_iter().zip(["zone_users", "zone's ID", "the path"]) {
                let advice = error.1.unwrap().advice().unwrap().to_owned();
                let said = (advice.contains("expired: start over"), advice.contains(route));
                assert_eq!(said, (served == 1, served == 0), "{advice}");
            }
        }
        server.script([gone]);
        let error = client.users("a").before("stored").page().unwrap_err();
        assert_error(&error, ErrorKind::Status, &["cursor may have expired"]);
    }
}

#[test]
fn a_missing_token_route_points_to_the_base_url() {
    for status in [400, 401, 404, 405, 410] {
        let server = scripted([Fault::status(status)]);
        let error = service_account(&server).build().unwrap().users("acme").page().unwrap_err();
        assert_error(&error, ErrorKind::Auth, &["the token request failed"]);
        assert_eq!(error.to_string().contains("check the base URL"), status >= 404, "{error}");
    }
}

#[test]
fn a_handshake_that_finds_nothing_in_common_does_not_blame_the_certificate() {
    let (handshake_failure, protocol_version, insufficient_security) = (40, 70, 71);
    for alert in [handshake_failure, protocol_version, insufficient_security] {
        let refuser = listen(move |_, mut stream| {
            stream.write_all(&[21, 3, 3, 0, 2, 2, alert])?;
            io::copy(&mut stream, &mut io::sink()).map(drop)
        });
        let client = builder_for(&format!("https://{refuser}")).build().unwrap();
        let error = client.users("acme").page().unwrap_err();
        assert_error(&error, ErrorKind::Tls, &["no TLS version or cipher in common"]);
        assert!(!error.to_string().contains("certificate"), "{error}");
    }
}
