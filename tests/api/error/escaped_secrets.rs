//! A secret stays hidden however a server escapes it, and ordinary words stay readable.

use fastrand::Rng;
use keycard_client::testing::{FakeServer, Fault};
use keycard_client::{ClientBuilder, Error};
use serde_json::json;

use crate::support::*;

const LETTERS_AND_DIGITS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

const ESCAPINGS: [fn(u8) -> String; 7] = [
    |byte| format!("\\u{byte:04X}"),
    |byte| format!("\\u{byte:04x}"),
    |byte| format!("%{byte:02X}"),
    |byte| format!("%{byte:02x}"),
    |byte| format!("%25{byte:02X}"),
    |byte| format!("&#{byte};"),
    |byte| format!("\\\\x{byte:02x}"),
];

fn escaped(secret: &str, mut escape: impl FnMut(u8) -> String) -> String {
    let spell = |byte: u8| {
        if byte.is_ascii_alphanumeric() { char::from(byte).into() } else { escape(byte) }
    };
    secret.bytes().map(spell).collect()
}

/// Each reply has the word `near` beside the echo, and the error must still show that.
fn echoes(echo: &str) -> [Fault; 7] {
    [
        Fault::reply(400, format!("refused near {echo}")),
        Fault::reply(400, json!({ "message": format!("refused near {echo}.") }).to_string()),
        Fault::reply(400, json!({ "code": "near", "details": { "key": echo } }).to_string()),
        Fault::reply(400, format!(r#"{{"unknown":{{"near":"{echo}"}}}}"#)),
        Fault::reply(400, format!(r#"["near","{echo}""#)),
        Fault::reply(403, format!("<html><title>near {echo}</title>")),
        Fault::status(302).header("Location", format!("near {echo}")),
    ]
}

fn refusal(server: &FakeServer, builder: ClientBuilder, reply: Fault) -> Error {
    server.script([reply]);
    builder.build().unwrap().users("acme").page().unwrap_err()
}

/// The places where a caller can put a secret.
fn holders(server: &FakeServer, secret: &str) -> [ClientBuilder; 3] {
    [
        server.client_builder().api_key(secret),
        server.client_builder().service_account("id", secret),
        server.client_builder().header("X-Key", secret),
    ]
}

#[track_caller]
fn assert_hidden(error: &Error, secret: &str) {
    let said = error.summary().trim_end_matches("; the client secret has quotes around it");
    assert!(said.contains("near") && said.contains("[redacted]"), "{secret}: {said}");
    let rest = said.split_once("near").unwrap().1.replace("[redacted]", "");
    let rest =
        rest.replace("details", "").replace("key", "").replace(", which is not followed", "");
    assert!(!rest.contains(char::is_alphanumeric), "{secret}: {said}");
}

#[test]
fn the_known_cases_are_hidden_in_a_reply_of_any_shape() {
    let server = server(1);
    for secret in ["Kd3+Wm7/Tq2vRb85nLx4==", "x7$Kp!2m+Qw9=e4"] {
        for builder in holders(&server, secret) {
            for reply in ESCAPINGS.iter().flat_map(|escape| echoes(&escaped(secret, escape))) {
                assert_hidden(&refusal(&server, builder.clone(), reply), secret);
            }
        }
    }
}

#[test]
fn a_random_secret_is_hidden_under_any_mix_of_escapings() {
    let server = server(1);
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let symbols = *rng.choice(&["", "+/=", "-_.", "!#$%&'()*+,-./:;=>?@[]^_`{|}~"]).unwrap();
        let mut secret: Vec<char> = (0..rng.usize(8..40))
            .map(|_| rng.choice(LETTERS_AND_DIGITS.chars().collect::<Vec<_>>()).unwrap())
            .collect();
        for _ in 0..rng.usize(..12) {
            if let Some(symbol) = rng.choice(symbols.bytes()) {
                secret.insert(rng.usize(..=secret.len()), symbol.into());
            }
        }
        let secret = String::from_iter(secret);
        let echo = escaped(&secret, |byte| match rng.choice(ESCAPINGS) {
            Some(escape) if rng.u8(..4) > 0 => escape(byte),
            _ => char::from(byte).into(),
        });
        let builder = rng.choice(holders(&server, &secret)).unwrap();
        assert_hidden(&refusal(&server, builder, rng.choice(echoes(&echo)).unwrap()), &secret);
    }
}

#[test]
fn a_part_of_a_header_or_the_start_of_a_key_is_hidden() {
    let (server, token) = (server(1), "f3Ab9kQ2xL7mN4pR");
    for (value, echo) in [
        (format!("Bearer {token}"), token),
        (format!("session={token}; theme=dark"), token),
        (token.to_owned(), &token[..8]),
    ] {
        for reply in echoes(echo) {
            let builder = server.client_builder().header("X-Key", &value);
            assert_hidden(&refusal(&server, builder, reply), token);
        }
    }
}

#[test]
fn every_word_of_an_ordinary_refusal_stays_readable() {
    let server = server(1);
    let headers = [
        "permissions-audit",
        "ORGANIZATION_AUDIT",
        "Organization review",
        "application/json",
        "Bearer f3Ab9kQ2xL7mN4pR",
        "nightly-authorization-report/1.2",
        "https://intranet.example.com/credentials",
    ];
    for (code, message) in [
        ("insufficient_permissions", "The caller lacks permissions to list users."),
        ("ORGANIZATION_NOT_FOUND", "Organization 'acme' was not found"),
        ("invalid_client", "The client credentials are invalid, or the Bearer token has expired."),
        ("UNAUTHORIZED", "Missing authorization; see https://docs.example.com/errors#401"),
        ("unsupported_media_type", "This application accepts only json since 2026-09-22."),
    ] {
        for value in headers {
            let reply = Fault::reply(400, json!({ "code": code, "message": message }).to_string());
            let error = refusal(&server, server.client_builder().header("X-Source", value), reply);
            assert_eq!(error.code(), Some(code), "{value}");
            assert!(error.summary().ends_with(message), "{value}: {error}");
        }
    }
}
