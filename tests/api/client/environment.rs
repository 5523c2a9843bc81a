//! The official SDKs' environment variables.

use keycard_client::testing::FakeServer;
use keycard_client::{Client, ClientBuilder, ErrorKind};

use crate::support::child::in_env;
use crate::support::*;

const KEY: (&str, &str) = ("KEYCARD_API_API_KEY", "fake-api-key\n");
const ID: (&str, &str) = ("KEYCARD_API_CLIENT_ID", FakeServer::CLIENT_ID);
const SECRET: (&str, &str) = ("KEYCARD_API_CLIENT_SECRET", FakeServer::CLIENT_SECRET);
const BASE: &str = "KEYCARD_API_BASE_URL";
const HEADERS: &str = "KEYCARD_API_CUSTOM_HEADERS";

/// The value of a header in a request that `builder`'s client makes.
fn header_sent(builder: ClientBuilder, name: &str) -> Option<String> {
    let server = server(3);
    whole(builder.base_url(server.url()).build().unwrap().users("acme"));
    server.requests().pop().unwrap().header(name).map(str::to_owned)
}

#[test]
fn the_key_and_the_base_are_read() {
    let server = server(3);
    in_env(&[KEY, (BASE, server.url())], || {
        let client = Client::from_env().unwrap();
        assert!(format!("{client:?}").contains("http://127.0.0.1:"));
        assert_eq!(whole(client.users("acme")), ids(1..=3));
    });
    assert_eq!(server.requests().len(), 1);
}

#[test]
fn a_service_account_wins_over_a_key_and_code_wins_over_both() {
    in_env(&[KEY, ID, SECRET, (BASE, "nonsense")], || {
        let sent = header_sent(ClientBuilder::from_env(), "authorization");
        assert_eq!(sent.unwrap(), "Bearer fake-token-1");
        let sent = header_sent(ClientBuilder::from_env().api_key(KEY.1), "authorization");
        assert_eq!(sent.unwrap(), "Bearer fake-api-key");
    });
}

#[test]
fn a_plain_builder_reads_no_keycard_variable() {
    in_env(&[KEY, (HEADERS, "X-A: 1")], || {
        assert_eq!(Client::builder().build().unwrap_err().kind(), ErrorKind::Config);
        assert_eq!(header_sent(Client::builder().api_key(KEY.1), "x-a"), None);
    });
}

#[test]
fn missing_credentials_name_the_variables_to_set() {
    for variables in [&[][..], &[(KEY.0, "")], &[(KEY.0, " \n"), (ID.0, ""), (SECRET.0, "")]] {
        in_env(variables, || {
            let names = [KEY.0, ID.0, SECRET.0];
            assert_error(&Client::from_env().unwrap_err(), ErrorKind::Config, &names);
        });
    }
}

#[test]
fn half_a_service_account_is_an_error_even_beside_a_key() {
    for variables in [&[ID][..], &[SECRET], &[ID, (SECRET.0, "")], &[KEY, ID]] {
        in_env(variables, || {
            assert_error(&Client::from_env().unwrap_err(), ErrorKind::Config, &[ID.0, SECRET.0]);
        });
    }
}

#[test]
fn custom_headers_are_one_a_line() {
    in_env(&[KEY, (HEADERS, "X-A: 1\r\n\nX-B:  two: three \n")], || {
        assert_eq!(header_sent(ClientBuilder::from_env(), "x-a").unwrap(), "1");
        assert_eq!(header_sent(ClientBuilder::from_env(), "x-b").unwrap(), "two: three");
        assert_eq!(header_sent(ClientBuilder::from_env().header("x-a", "2"), "x-a").unwrap(), "2");
    });
}

#[test]
fn an_unusable_variable_is_named_and_not_echoed() {
    for (name, value) in [
        (BASE, ""),
        (BASE, "hunter2"),
        (HEADERS, "hunter2"),
        (HEADERS, "Authorization: hunter2"),
        ("HTTPS_PROXY", "socks5://me:hunter2@127.0.0.1:1"),
        ("SSL_CERT_FILE", "/no/such/file"),
        ("SSL_CERT_FILE", concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml")),
    ] {
        in_env(&[KEY, (name, value)], || {
            let error = Client::from_env().unwrap_err();
            assert_error(&error, ErrorKind::Config, &[name]);
            assert!(!error.to_string().contains("hunter2"), "{error}");
        });
    }
}
