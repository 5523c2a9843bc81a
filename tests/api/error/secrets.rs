//! No key, secret or token shows in `Debug`, `Display` or the log.

use std::error::Error as _;

use keycard_client::testing::{FakeServer, Fault};
use keycard_client::{ClientBuilder, Error};
use serde_json::json;

use crate::support::child::in_env;
use crate::support::logger::with_logger;
use crate::support::relay::{address_of, proxy};
use crate::support::*;

#[track_caller]
fn assert_no_secret(text: &str) {
    for secret in [FakeServer::API_KEY, FakeServer::CLIENT_SECRET, "fake-token", "hunter2"] {
        assert!(!text.contains(secret), "{secret} in: {text}");
    }
}

fn all_of(error: &Error) -> String {
    format!("{error} {error:#?} {:?} {:?}", error.code(), error.source())
}

#[test]
fn debug_output_holds_none() {
    let server = server(3);
    let proxy = format!("http://me:hunter2@{}", proxy(address_of(&server)).address);
    for builder in [server.client_builder(), service_account(&server)] {
        let builder = builder.header("X-Gateway-Key", "hunter2").proxy(&proxy);
        let client = builder.clone().build().unwrap();
        let request = client.users("acme").header("Cookie", "hunter2");
        let mut users = request.clone().iter();
        users.next().unwrap().unwrap();
        server.script([Fault::none().header("Set-Cookie", "hunter2")]);
        let page = request.clone().page().unwrap();
        let get = client.get::<u8>("/x").header("Cookie", "hunter2");
        assert_no_secret(&format!("{builder:?} {client:?} {request:?} {users:?} {page:?} {get:?}"));
    }
}

#[test]
fn a_refused_value_is_not_echoed() {
    let builder = builder_for("http://127.0.0.1");
    for builder in [
        builder.clone().api_key("hunter2\nX-Evil: 1"),
        builder.clone().header("X-Key", "hunter2\r\nX-Evil: 1"),
        builder.clone().header("X-Key: hunter2", ""),
        builder.clone().base_url("https://me:hunter2@example.com"),
        builder.clone().base_url("https://example.com/?key=hunter2"),
        builder.clone().proxy("socks5://me:hunter2@127.0.0.1:1"),
        builder.root_certificates("-----BEGIN hunter2"),
    ] {
        assert_no_secret(&format!("{builder:?}"));
        assert_no_secret(&all_of(&builder.build().unwrap_err()));
    }
}

#[test]
fn a_secret_that_the_server_echoes_is_hidden() {
    let echoes = |secret: &str| {
        [
            Fault::reply(400, json!({ "message": secret, "code": secret }).to_string()),
            Fault::reply(400, format!("{}{secret}", "x".repeat(190))),
            Fault::reply(400, json!({ "code": 1, "details": [{ secret: secret }] }).to_string()),
            Fault::status(302).header("Location", format!("/?key={secret}")),
            Fault::reply(200, "<").header("Content-Type", secret),
            ok(&json!({ "items": secret, "access_token": [secret] })),
        ]
    };
    for (secret, served_first) in
        [(FakeServer::API_KEY, 0), (FakeServer::CLIENT_SECRET, 0), ("fake-token-1", 1)]
    {
        for echo in echoes(secret) {
            let server = scripted(vec![Fault::none(); served_first].into_iter().chain([echo]));
            let builder = match secret {
                FakeServer::API_KEY => server.client_builder(),
                _ => service_account(&server),
            };
            let said = all_of(&builder.build().unwrap().users("acme").page().unwrap_err());
            assert!(!said.contains("fake-"), "{said}");
        }
    }
}

#[test]
fn a_malformed_token_reply_is_not_quoted() {
    for body in [r#"{"access_token":"hunter2",}"#, "access_token=hunter2", r#""hunter2""#] {
        let server = scripted([Fault::reply(200, body)]);
        let error = service_account(&server).build().unwrap().users("acme").page().unwrap_err();
        assert_no_secret(&all_of(&error));
    }
}

#[test]
fn the_log_up_to_debug_holds_none() {
    with_logger(|logger| {
        let server = server(3);
        let proxy = format!("http://me:hunter2@{}", proxy(address_of(&server)).address);
        for builder in [server.client_builder(), service_account(&server).proxy(proxy)] {
            server.script([Fault::status(503), Fault::cut_short()]);
            whole(builder.header("X-Gateway-Key", "hunter2").build().unwrap().users("acme"));
        }
        let log = logger.take().join("\n");
        assert!(log.contains("ureq") && log.contains("HTTP 503; retry 1"), "{log}");
        assert_no_secret(&log);
    });
}

#[test]
fn the_log_up_to_debug_holds_no_query_even_if_the_server_repeats_it() {
    with_logger(|logger| {
        let (server, address) = (server(3), "leaver@corp.test");
        let proxy = format!("http://{}", proxy(address_of(&server)).address);
        for builder in [server.client_builder(), server.client_builder().proxy(proxy)] {
            for echo in [
                Fault::reply(503, json!({ "message": address, "code": address }).to_string()),
                Fault::reply(503, json!({ "code": 1, "details": [address] }).to_string()),
                Fault::reply(400, address),
                Fault::status(302).header("Location", format!("/login?email={address}")),
                Fault::reply(200, format!(r#"{{"items":"{address}"}}"#)),
                Fault::reply(200, format!(r#"{{"items":[{{"email":"{address}"#)),
                Fault::raw(format!("{address}\r\n\r\n")),
                Fault::disconnect(),
                Fault::none(),
            ] {
                server.script([echo]);
                let client = builder.clone().build().unwrap();
                outcome(client.zone_users(FakeServer::ZONE_ID).exact_email(address));
            }
        }
        let log = logger.take().join("\n");
        assert!(server.requests().iter().all(|request| request.target().contains("leaver")));
        assert!(log.contains("/users: HTTP 302") && log.contains("ureq"), "{log}");
        assert!(!log.contains("leaver") && !log.contains("limit="), "{log}");
    });
}

#[test]
fn debug_output_of_a_walk_holds_no_users_data() {
    let server = server(250);
    server.script(vec![Fault::cursor("ada.1@example.com"); 2]);
    let request = zone(&server).search("@example.com");
    let (mut users, mut pages) = (request.clone().iter(), request.pages());
    users.next().unwrap().unwrap();
    pages.next().unwrap().unwrap();
    let shown = format!("{users:?} {pages:#?}");
    assert!(!shown.contains("example.com") && !shown.contains("user-"), "{shown}");
}

#[test]
fn a_refused_token_request_is_not_quoted_if_it_names_an_access_token() {
    let bodies = [
        r#"{"access_token":"sesame"}"#,
        r#"{"access_token": "sesame", "#,
        r#"{"error":"sesame","message":"sesame was issued","access_token":"sesame"}"#,
        r#"{"code":"invalid","message":"No","details":[{"access_token":"sesame"}]}"#,
        r#"{"message":"the upstream said {\"access_token\":\"sesame\"}"}"#,
        "access_token=sesame&token_type=bearer",
        "<html><title>access_token sesame</title>",
    ];
    let replies =
        bodies.iter().flat_map(|body| [400, 503].map(|status| Fault::reply(status, *body)));
    let redirects = ["?", "#"]
        .map(|mark| Fault::status(302).header("Location", format!("/in{mark}access_token=sesame")));
    for reply in replies.chain(redirects) {
        let server = scripted([reply]);
        let client = service_account(&server).max_retries(0).build().unwrap();
        let said = all_of(&client.users("acme").page().unwrap_err());
        assert!(said.contains("the token request failed: HTTP "), "{said}");
        assert!(said.contains("may hold a token") && !said.contains("sesame"), "{said}");
    }
}

#[test]
fn any_other_refused_token_request_is_quoted_like_any_error() {
    let said = |message: &str| Fault::reply(400, json!({ "message": message }).to_string());
    for (reply, words) in [
        (Fault::reply(503, "no healthy upstream"), "no healthy upstream"),
        (said("OAuth2 clientId is unknown"), "OAuth2 clientId is unknown"),
        (said("IP address not allowed: 127.0.0.1"), "IP address not allowed: 127.0.0.1"),
        (Fault::reply(400, r#"{"code":"bad","details":["scope"]}"#), r#"details: ["scope"]"#),
        (Fault::status(302).header("Location", "/login?from=vpn"), "/login?from=vpn"),
    ] {
        let server = scripted([reply]);
        let client = service_account(&server).max_retries(0).build().unwrap();
        let error = client.users("acme").page().unwrap_err();
        assert!(error.summary().contains(words), "{error}");
    }
}

#[test]
fn a_custom_headers_value_that_the_server_echoes_is_hidden() {
    let echo = || Fault::reply(403, "key hunter2-and-more is not hunter2");
    let looping = || vec![page(&["a"], Some("hunter2")), page(&["b"], Some("hunter2"))];
    for faults in [vec![echo()], looping(), vec![ok(&json!({ "items": "hunter2" }))]] {
        let server = server(3);
        let on_client = server.client_builder().header("X-Key", "hunter2").build().unwrap();
        for request in
            [on_client.users("acme"), server.client().users("acme").header("X-Key", "hunter2")]
        {
            server.script(faults.clone());
            let said = all_of(&request.fetch_all().unwrap_err());
            assert!(said.contains("[redacted]") && !said.contains("hunter2"), "{said}");
        }
    }
    let headers = format!("A: hunter2\nB: hunter2-and-more\nX-Client-Request-ID: {REQUEST_ID}");
    in_env(&[("KEYCARD_API_CUSTOM_HEADERS", &headers)], || {
        let server = scripted([echo(), Fault::reply(400, format!("no request {REQUEST_ID}"))]);
        let builder = ClientBuilder::from_env().base_url(server.url());
        let client = builder.service_account("id", "secret").build().unwrap();
        for words in ["key [redacted] is not [redacted]", REQUEST_ID] {
            let error = client.users("acme").page().unwrap_err();
            assert!(error.summary().ends_with(words), "{error}");
        }
    });
}

#[test]
fn a_failed_token_request_still_gives_its_code_and_an_ordinary_message() {
    let refusal = |reply: Fault| {
        let server = scripted([reply]);
        service_account(&server).build().unwrap().users("acme").page().unwrap_err()
    };
    for (code, message) in [
        ("unsupported_grant_type", "Failed to issue a token: the 'client_id' is unknown."),
        ("KC_40001", "Route POST /service-account-token not found"),
        ("InvalidClientCredentials", "サービスアカウントが無効になっているため、発行できません"),
    ] {
        let error =
            refusal(Fault::reply(400, json!({ "code": code, "message": message }).to_string()));
        assert_eq!(error.code(), Some(code));
        assert!(error.summary().ends_with(message), "{error}");
    }
    let blocked = refusal(Fault::reply(403, "<title>Access denied | Cloudflare</title>"));
    assert!(blocked.summary().ends_with("titled \"Access denied | Cloudflare\""), "{blocked}");
    let moved = refusal(Fault::status(308).header("Location", "https://api2.example.com/v1/token"));
    assert!(moved.summary().contains("to https://api2.example.com/v1/token,"), "{moved}");
}
