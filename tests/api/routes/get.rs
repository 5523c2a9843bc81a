//! The typed `GET` of any path under the base.

use keycard_client::ErrorKind;
use keycard_client::testing::Fault;
use serde::de::IgnoredAny;
use serde_json::{Value, json};

use crate::support::*;

#[test]
fn it_has_the_clients_credentials_and_retries() {
    let server = scripted([Fault::none(), Fault::status(503)]);
    let client = service_account(&server).build().unwrap();
    let request =
        client.get::<Value>("/organizations/a%20b").query_param("expand[]", "permissions");
    let body = request.request_id(REQUEST_ID).send().unwrap();
    assert_eq!(
        (&body["label"], &body["permissions"]["users"]["list"]),
        (&json!("a b"), &json!(true))
    );
    let last = server.requests().pop().unwrap();
    assert_eq!(last.target(), "/organizations/a%20b?expand%5B%5D=permissions");
    assert_eq!(last.header("x-client-request-id"), Some(REQUEST_ID));
    assert_eq!(server.requests().len(), 3);
}

#[test]
fn it_has_the_clients_limits_and_names_a_wrong_field() {
    let nest = "[".repeat(200) + &"]".repeat(200);
    let server =
        scripted(["[[1],[2,\"x\"]]", &nest, &" ".repeat(501)].map(|b| Fault::reply(200, b)));
    let client = server.client_builder().max_reply_size(500).build().unwrap();
    assert_error(
        &client.get::<Vec<Vec<u8>>>("/x").send().unwrap_err(),
        ErrorKind::Decode,
        &["[1][1]"],
    );
    for limit in ["nesting", "500 bytes"] {
        let error = client.get::<IgnoredAny>("/x").send().unwrap_err();
        assert_error(&error, ErrorKind::TooLarge, &[limit]);
    }
}

#[test]
fn it_cannot_leave_the_base() {
    let (server, elsewhere) = (server(3), server(3));
    let host = elsewhere.url().trim_start_matches("http://");
    for path in [
        elsewhere.url(),
        &format!("//{host}/x"),
        &format!("@{host}/x"),
        &format!("/\\{host}"),
        "",
        "0/x",
        "/../x",
        "/a/%2e%2E/x",
        "/a/..%2Fx",
        "/a/..;/x",
        "/x?a=b",
        "/x#a",
        "/x HTTP/1.1\r\nHost: y",
        "/é",
        "/%zz",
    ] {
        let error = server.client().get::<Value>(path).send().unwrap_err();
        assert_error(&error, ErrorKind::InvalidInput, &["path must"]);
    }
    assert!(server.requests().is_empty() && elsewhere.requests().is_empty());
}
