//! What a run sends, and how it ends when it cannot start or cannot reach the service.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use keycard_client::testing::Fault;
use serde_json::json;

use super::service::service;
use super::{Run, SERVICE_ACCOUNT, run, run_with};
use crate::support::samples::{assert_matches, blocks};
use crate::support::*;

const MAX_REQUESTS: usize = 50;

#[test]
fn the_readme_shows_the_output_against_the_fake_server() {
    let done = run(server(250).url());
    done.assert("ooooo oooo oooo", &[]);
    assert!(done.out.starts_with(concat!("keycard-client ", env!("CARGO_PKG_VERSION"), " ")));
    let readme = include_str!("../../../README.md");
    assert!(readme.contains("\ncargo run --example live -- acme\n"));
    assert_matches(&done.out, blocks(readme, "text")[1]);
}

#[test]
fn it_only_reads_and_sends_as_much_for_many_users_as_for_a_few() {
    let sent = [2000, 20_000].map(|users| {
        let server = server(users);
        run(server.url()).assert("ooooo oooo oocc", &[]);
        let requests = server.requests();
        assert_eq!(requests[0].target(), "/service-account-token");
        assert!(requests[1..].iter().all(|request| request.method() == "GET"));
        requests.len()
    });
    assert!(sent[0] == sent[1] && sent[0] <= MAX_REQUESTS, "{sent:?}");
}

#[test]
fn a_list_that_never_ends_gets_no_more_requests() {
    for is_empty in [false, true] {
        let number = AtomicUsize::new(0);
        let endless = service(5, move |it| {
            if it.path.ends_with("/users") {
                let cursor = number.fetch_add(1, SeqCst).to_string();
                it.query = vec![("limit".into(), "1".into())];
                it.set("id", json!(cursor));
                it.users().truncate(usize::from(!is_empty));
                it.body()["pagination"] = json!({ "after_cursor": cursor, "total_count": 9 });
                it.body()["page_info"] = json!({
                    "has_next_page": true, "has_prev_page": true,
                    "start_cursor": cursor, "end_cursor": cursor,
                });
            }
        });
        let done = run(&endless.url);
        assert!(done.code == 1, "{}", done.out);
        assert!(endless.fake.requests().len() <= MAX_REQUESTS);
    }
}

/// Each check takes its longest path here.
#[test]
fn the_most_requests_are_within_the_limit() {
    let hesitant = service(2000, |it| {
        if it.has("role_source") || (it.is_for_users() && it.has("expand[]")) {
            it.body();
            it.refuse(400, "bad");
        } else if it.has("before") {
            // An empty page comes first, and another if the users fit in one.
            let cursor = it.value("before").unwrap().to_owned();
            let waits = if it.value("limit") == Some("1") { "-" } else { "--" };
            if let Some(real) = cursor.strip_prefix(waits) {
                it.ignore("before");
                it.query.push(("before".into(), real.into()));
            } else if cursor.trim_start_matches('-').starts_with("users+2") {
                it.body();
                let page_info = json!({
                    "has_next_page": true, "has_prev_page": true, "start_cursor": format!("-{cursor}"),
                });
                it.answer(200, json!({ "items": [], "page_info": page_info }));
            }
        }
    });
    run(&hesitant.url).assert("ooood oooo docc", &[]);
    assert_eq!(hesitant.fake.requests().len(), 48);
}

#[test]
fn it_goes_on_after_a_failure_and_a_retry_is_no_failure() {
    let forbidden = service(5, |it| {
        if it.has("before") {
            it.refuse(403, "forbidden")
        }
    });
    let done = run(&forbidden.url);
    done.assert("oofoo oooo oooo", &["kind Auth, HTTP 403, code `forbidden`, request ID "]);
    assert!(done.conclusion().contains("older route, `before` could not be checked."));

    let unavailable = Fault::status(503).header("Retry-After-Ms", "1");
    run(scripted(vec![unavailable.clone(); 2]).url()).assert("ooooo oooo oooo", &[]);
    run(scripted(vec![unavailable; 3]).url())
        .assert("ooooo fccc cccc", &["HTTP 503", "again later"]);
}

#[test]
fn wrong_settings_get_a_clear_line_and_status_1() {
    let server = server(3);
    let no_such_label = service(3, |it| {
        if it.path.contains("acme") {
            it.refuse(404, "missing")
        }
    });
    let portal = scripted(vec![Fault::reply(200, "<html>"); 2]);
    let (_socket, closed) = closed_port();
    let wrong_secret = [SERVICE_ACCOUNT[0], ("KEYCARD_API_CLIENT_SECRET", "wrong")];
    for (done, words) in [
        (run_with(server.url(), "acme", &wrong_secret), "Check the credentials"),
        (run_with(server.url(), "acme", &[("KEYCARD_API_API_KEY", "x")]), "Check the credentials"),
        (run(&no_such_label.url), "Check the organization's label"),
        (run_with(server.url(), "..", &SERVICE_ACCOUNT), "Check the organization's label"),
        (run(scripted(vec![Fault::status(404); 2]).url()), "no token route"),
        (run(scripted([Fault::none(), Fault::status(403), Fault::status(403)]).url()), "label"),
        (run(portal.url()), "captive portal"),
        (run(&format!("http://{closed}")), "Check the network"),
    ] {
        done.assert("fcccc fccc cccc", &[words]);
        let conclusion = done.conclusion();
        assert!(conclusion.contains("Nothing was checked") && conclusion.contains(words));
    }
}

#[test]
fn without_an_argument_or_credentials_it_prints_the_usage_and_sends_nothing() {
    let server = server(3);
    let bad_header =
        [("KEYCARD_API_API_KEY", "x"), ("KEYCARD_API_CUSTOM_HEADERS", "private: \u{1}")];
    for (arguments, variables, words) in [
        ("", &SERVICE_ACCOUNT[..], "usage"),
        ("--help", &SERVICE_ACCOUNT, "usage"),
        ("acme more", &SERVICE_ACCOUNT, "usage"),
        (
            "acme",
            &[],
            "Check KEYCARD_API_API_KEY, KEYCARD_API_CLIENT_ID, KEYCARD_API_CLIENT_SECRET.",
        ),
        ("acme", &SERVICE_ACCOUNT[..1], "Check KEYCARD_API_CLIENT_ID, KEYCARD_API_CLIENT_SECRET."),
        ("acme", &bad_header, "Check KEYCARD_API_CUSTOM_HEADERS."),
    ] {
        let Run { code, out, err } = run_with(server.url(), arguments, variables);
        assert_eq!((code, &*out), (2, ""), "{err}");
        assert!(
            err.contains("usage: cargo run --example live -- ORG") && err.contains(words),
            "{err}"
        );
        assert!(!err.contains("private"), "{err}");
    }
    assert!(server.requests().is_empty());
}
