//! Whatever a server echoes, the output has no address, ID, cursor or credential.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use keycard_client::testing::FakeServer;
use serde_json::{Value, json};

use super::facts::grant;
use super::service::service;
use super::{Run, SERVICE_ACCOUNT, run, run_with};

const PRIVATE: [&str; 10] = [
    "ada.1@example.com",
    "user-0000001",
    "user-0009999",
    "users+0/==",
    "3g2a9c1e7b", // Not hexadecimal, so that no request ID can have a part of it.
    "fake-token-1",
    FakeServer::API_KEY,
    FakeServer::CLIENT_ID,
    FakeServer::CLIENT_SECRET,
    FakeServer::ZONE_ID,
];

#[track_caller]
fn assert_public(done: &Run) {
    let said = format!("{}{}", done.out, done.err).to_lowercase();
    for part in ["@", "user-", "/==", "3g2a", "fake-", "acme", "error's text", "127.0.0.1"] {
        assert!(!said.contains(part), "{part} in:\n{said}");
    }
    assert!(said.chars().all(|c| c == '\n' || (' '..='~').contains(&c)), "{said:?}");
}

#[test]
fn an_error_at_any_request_may_echo_anything() {
    let api_key = [("KEYCARD_API_API_KEY", FakeServer::API_KEY)];
    for credentials in [&SERVICE_ACCOUNT[..], &api_key] {
        let healthy = service(5, |_| {});
        assert_public(&run_with(&healthy.url, "acme", credentials));
        for position in 0..healthy.fake.requests().len() {
            let seen = AtomicUsize::new(0);
            let echoing = service(5, move |it| {
                if seen.fetch_add(1, SeqCst) == position {
                    let message = format!("{PRIVATE:?} {:?} {}", it.query, it.rest);
                    let body = json!({ "code": PRIVATE[position % 10], "message": message, "details": PRIVATE });
                    it.answer([400, 403, 404][position % 3], body);
                }
            });
            let done = run_with(&echoing.url, "acme", credentials);
            assert_public(&done);
            assert!(done.out.contains("code [redacted], request ID "), "{position}: {}", done.out);
        }
    }
}

#[test]
fn a_field_a_status_or_an_unreadable_value_may_hold_anything() {
    for private in PRIVATE {
        for field in [private, "status", "created_at"] {
            let service = service(3, move |it| {
                if it.path.ends_with("/users") {
                    it.set(field, json!(private));
                }
            });
            let done = run(&service.url);
            assert_public(&done);
            let shown =
                if field == "created_at" { "unreadable created_at (" } else { "[redacted]" };
            assert_eq!(done.out.matches(shown).count(), 2, "{}", done.out);
        }
    }
}

#[test]
fn a_roles_name_may_hold_anything() {
    for private in PRIVATE.into_iter().chain(["acme-owner", "fake-organization"]) {
        let service = service(3, move |it| {
            if it.has("role_source") {
                it.set("role_assignments", json!([grant("platform", private, Value::Null)]));
            }
            it.path = it.path.replace("fake-organization", "acme");
        });
        // The organization's label is private even if it was not the argument.
        let done = run_with(
            &service.url,
            "fake-organization",
            &[("KEYCARD_API_API_KEY", FakeServer::API_KEY), SERVICE_ACCOUNT[0], SERVICE_ACCOUNT[1]],
        );
        assert_public(&done);
        assert!(done.facts()[1].ends_with("Without a scope: [redacted]."), "{}", done.out);
    }
}

#[test]
fn a_cursor_an_id_or_a_secret_that_looks_like_a_name_is_hidden_too() {
    for code in ["bad_NextPage", "no_ada", "not_sesame", "in_acme"] {
        let service = service(1, move |it| {
            it.rest = it.rest.replace("sesame", FakeServer::API_KEY);
            if it.is_for_users() && it.has("after") {
                it.answer(400, json!({ "error": code }));
            } else if it.is_for_users() {
                it.set("id", json!("no_ada"));
                it.body()["page_info"]["has_next_page"] = json!(true);
                it.body()["page_info"]["end_cursor"] = json!("NextPage");
            }
        });
        let done = run_with(&service.url, "acme", &[("KEYCARD_API_API_KEY", "sesame")]);
        assert!(done.assumptions()[1].contains("code [redacted],"), "{code}: {}", done.out);
    }
}

#[test]
fn names_are_escaped_and_few() {
    let service = service(3, |it| {
        if it.is_for_users() {
            it.set("a\u{1b}\né", json!(1));
            ('b'..='z').for_each(|letter| it.set(&letter.to_string(), json!(1)));
        }
    });
    let done = run(&service.url);
    assert_public(&done);
    let line = done.assumptions()[0];
    assert!(
        line.contains(r"`a\u{1b}\n\u{e9}`, `b`,") && line.ends_with("`t`, and more."),
        "{line}"
    );
}
