//! `items`, which prints any list as JSON Lines.

use keycard_client::testing::{FakeServer, Fault};
use serde_json::{Value, json};

use crate::support::command::*;
use crate::support::*;

#[test]
fn a_path_under_zones_pages_one_way_and_any_other_the_other() {
    let server = server(250);
    for path in ["/organizations/a/users", &format!("/zones/{}/users\r", FakeServer::ZONE_ID)] {
        let found = run(&server, &format!("items {path}"));
        assert_eq!((found.code, numbers(&found.out), &*found.err), (0, (1..=250).collect(), ""));
        assert!(found.out.lines().all(|line| serde_json::from_str::<Value>(line).is_ok()));
    }
    server.script([ok(&json!({ "items": [{ "id": "z" }], "pagination": {} })), page(&[], None)]);
    assert_eq!(run(&server, "items /zones").out, "{\"id\":\"z\"}\n");
    run(&server, "items /zonesque --verbose").assert(0, &["0 items in 1 page"]);
}

#[test]
fn an_item_stays_as_it_was_written_but_on_one_line_and_safe() {
    let item = "{ \"z\" : 123456789012345678901234567890,\r\n\t\"a\": [ 1e999, 1.10 ],\n \
        \"t\": \"a \\\" b\\\\\", \"u\": \" \u{9b}\u{202e}\", \"z\": {\"a\": \"[\"} }";
    let body = page_json(&[], None).to_string().replace("[]", &format!("[{item}, null]"));
    let found = run(&scripted([Fault::reply(200, body)]), "items /x");
    let line = r#"{"z":123456789012345678901234567890,"a":[1e999,1.10],"t":"a \" b\\","u":" \u009b\u202e","z":{"a":"["}}"#;
    assert_eq!((found.out, found.err), (format!("{line}\nnull\n"), String::new()));
}

#[test]
fn a_failure_names_only_flags_that_it_has() {
    for (fault, word) in [
        (Fault::status(404), "check the path"),
        (Fault::status(403), "may list them"),
        (Fault::status(504), "--max-retries"),
        (Fault::stall(), "--timeout"),
        (Fault::repeat_users(1), "came twice"),
        (Fault::reply(200, "{}"), "path is a list's"),
        (Fault::none().header("Content-Length", "99999999"), "16 MiB"),
    ] {
        let server = server(250);
        server.script([Fault::none(), fault]);
        let failed = run(&server, "items /organizations/a/users --max-retries 0 --timeout 2");
        failed.assert(
            1,
            &["cannot list the items", word, "incomplete after 100 items", "request ID"],
        );
        assert_eq!(numbers(&failed.out).len(), 100);
        for other in ["--page-size", "--keep-going", "--after", "::", "max_re"] {
            assert!(!failed.err.contains(other), "{}", failed.err);
        }
    }
}

#[test]
fn it_takes_the_connections_flags_alone_and_cannot_leave_the_base() {
    let server = server(3);
    for rest in [
        "/x --format csv",
        "/x -o f",
        "/x --strict",
        "zones",
        "/x?limit=1",
        "/a/../b",
        server.url(),
    ] {
        let refused = run(&server, &format!("items {rest}"));
        assert!(refused.code == 2 && !refused.err.contains("query_param"), "{}", refused.err);
    }
    assert!(server.requests().is_empty());

    server.script([Fault::status(503).header("Retry-After", "0")]);
    let line = format!("items /organizations/a/users -v --request-id {REQUEST_ID}");
    run(&server, &line).assert(0, &["retrying", REQUEST_ID, "3 items in 1 page"]);
    run(&server, "items /organizations/a/users --demo").assert(0, &["250 items in 3 pages"]);
}
