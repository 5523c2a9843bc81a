//! API keys, and the life of a service account's token.

use std::sync::Barrier;
use std::thread;
use std::time::Duration;

use keycard_client::testing::{FakeServer, Fault};
use keycard_client::{Client, ErrorKind};
use serde_json::{Value, json};

use crate::support::*;

fn methods(server: &FakeServer) -> String {
    server.requests().iter().map(|request| request.method()).collect::<Vec<_>>().join(" ")
}

fn grant(expires_in: Value) -> Fault {
    ok(
        &json!({ "access_token": FakeServer::API_KEY, "token_type": "bearer", "expires_in": expires_in }),
    )
}

#[test]
fn a_client_needs_credentials() {
    let error = Client::builder().base_url("http://127.0.0.1").build().unwrap_err();
    assert_error(&error, ErrorKind::Config, &["KEYCARD_API_API_KEY", "KEYCARD_API_CLIENT_SECRET"]);
    let builder = builder_for("http://127.0.0.1");
    for builder in [builder.clone().api_key(" \n"), builder.service_account("id", "")] {
        assert_eq!(builder.build().unwrap_err().kind(), ErrorKind::Config);
    }
}

#[test]
fn space_around_a_credential_is_trimmed() {
    let server = server(3);
    let builder = server.client_builder();
    for builder in [
        builder.clone().api_key(" fake-api-key\r\n"),
        builder.service_account("fake-client-id\n", "fake-client-secret\n"),
    ] {
        assert_eq!(whole(builder.build().unwrap().users("acme")), ids(1..=3));
    }
}

#[test]
fn one_token_serves_every_page_and_clone_on_one_connection() {
    let server = server(250);
    let client = service_account(&server).build().unwrap();
    whole(client.clone().users("acme"));
    client.organization("acme").send().unwrap();
    assert_eq!(methods(&server), "POST GET GET GET GET");
    let requests = server.requests();
    assert!(requests.iter().all(|request| request.connection() == requests[0].connection()));
}

#[test]
fn any_spelling_of_a_long_lifetime_keeps_the_token() {
    for lifetime in [json!(3600), json!("3600"), json!(3600.5), json!(null), json!(1e300)] {
        let server = scripted([grant(lifetime)]);
        whole(service_account(&server).build().unwrap().users("acme").page_size(2));
        assert_eq!(methods(&server), "POST GET GET");
    }
}

#[test]
fn a_token_is_renewed_before_it_expires() {
    for (lifetime, pause) in [(json!("2"), 1100), (json!(0), 0), (json!(-1), 0)] {
        let server = scripted([grant(lifetime)]);
        let client = service_account(&server).build().unwrap();
        whole(client.users("acme"));
        thread::sleep(Duration::from_millis(pause));
        whole(client.users("acme"));
        assert_eq!(methods(&server), "POST GET POST GET");
    }
}

#[test]
fn a_401_gets_one_new_token_and_one_more_try() {
    let server = server(3);
    let client = service_account(&server).max_retries(0).build().unwrap();
    whole(client.users("acme"));
    server.revoke_tokens();
    assert_eq!(whole(client.users("acme")), ids(1..=3));
    assert_eq!(methods(&server), "POST GET GET POST GET");

    server.script([Fault::status(401), Fault::none(), Fault::status(401)]);
    assert_eq!(client.users("acme").page().unwrap_err().kind(), ErrorKind::Auth);
    assert_eq!(methods(&server), "POST GET GET POST GET GET POST GET");
}

#[test]
fn thirty_two_threads_share_each_token_request() {
    let server = server(3);
    let client = service_account(&server).build().unwrap();
    let start = Barrier::new(32);
    for round in 1..=2 {
        thread::scope(|scope| {
            for _ in 0..32 {
                scope.spawn(|| {
                    start.wait();
                    assert_eq!(whole(client.users("acme")), ids(1..=3));
                });
            }
        });
        assert_eq!(methods(&server).matches("POST").count(), round);
        server.revoke_tokens();
    }
}

#[test]
fn a_refused_token_request_is_the_error_and_nothing_else_is_sent() {
    let server = server(3);
    let builder = server.client_builder().service_account(FakeServer::CLIENT_ID, "wrong-secret");
    let error = builder.build().unwrap().users("acme").page().unwrap_err();
    assert_error(&error, ErrorKind::Auth, &["token", "invalid_client", "no such service account"]);
    assert_eq!((error.status(), error.code()), (Some(401), Some("invalid_client")));
    assert_eq!(methods(&server), "POST");
}

#[test]
fn a_failed_token_request_is_retried_and_not_remembered() {
    let server = scripted([Fault::status(503), Fault::cut_short(), Fault::status(400)]);
    let client = service_account(&server).build().unwrap();
    assert_eq!(client.users("acme").page().unwrap_err().kind(), ErrorKind::Auth);
    assert_eq!(whole(client.users("acme")), ids(1..=3));
    assert_eq!(methods(&server), "POST POST POST POST GET");
}

#[test]
fn an_unusable_token_reply_names_the_field() {
    for (body, field) in [
        (json!({}), "access_token"),
        (json!({ "access_token": "" }), "access_token"),
        (json!({ "access_token": "a\r\nX-Evil: 1" }), "access_token"),
        (json!({ "access_token": "t", "token_type": "DPoP" }), "token_type"),
        (json!({ "access_token": "t", "expires_in": "soon" }), "expires_in"),
    ] {
        let server = scripted([ok(&body)]);
        let error = service_account(&server).build().unwrap().users("acme").page().unwrap_err();
        assert_error(&error, ErrorKind::Decode, &["token request", field]);
        assert_eq!(methods(&server), "POST");
    }
}

#[test]
fn a_refusal_points_at_quotes_around_a_credential() {
    let server = server(3);
    let builder = || server.client_builder();
    for (builder, variable) in [
        (builder().api_key("\"fake-api-key\""), "KEYCARD_API_API_KEY"),
        (builder().api_key("'fake-api-key'"), "KEYCARD_API_API_KEY"),
        (builder().service_account("'fake-client-id'", "fake-client-secret"), "CLIENT_ID"),
        (builder().service_account("fake-client-id", "“fake-client-secret”"), "CLIENT_SECRET"),
    ] {
        let error = builder.build().unwrap().users("acme").page().unwrap_err();
        assert_error(&error, ErrorKind::Auth, &["quotes", variable]);
    }
    let error = builder().api_key("wrong").build().unwrap().users("acme").page().unwrap_err();
    assert!(!error.to_string().contains("quotes"), "{error}");
    let error = builder().api_key("“fake-api-key”").build().unwrap_err();
    assert_error(&error, ErrorKind::Config, &["quotes"]);
}

#[test]
fn a_byte_order_mark_before_a_credential_is_trimmed() {
    let server = server(3);
    let from_file = |value: &str| format!("\u{feff}{value}\r\n");
    let (id, secret) = (from_file(FakeServer::CLIENT_ID), from_file(FakeServer::CLIENT_SECRET));
    let builder = server.client_builder().base_url(from_file(server.url()));
    for builder in [
        builder.clone().api_key(from_file(FakeServer::API_KEY)),
        builder.service_account(id, secret),
    ] {
        assert_eq!(whole(builder.build().unwrap().users("acme")), ids(1..=3));
    }
}
