//! `items`, which prints any list as JSON Lines.

use keycard_client::testing::{FakeServer, Fault};
use serde_json::{Value, json};

use crate::support::command::*;
use crate::support::*;

#[test]
fn the_path_chooses_between_the_two_pagination_formats() {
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
        (Fault::status(404), "start over"),
        (Fault::status(403), "may list them"),
        (Fault::status(504), "--max-retries"),
        (Fault::stall(), "--timeout"),
        (Fault::repeat_users(1), "appeared twice"),
        (Fault::reply(200, "{}"), "path is a paginated list"),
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
    for rest in ["/x --format csv", "/x -o f", "/x?limit=1", "/a/../b", server.url()] {
        let refused = run(&server, &format!("items {rest}"));
        assert!(refused.code == 2 && !refused.err.contains("query_param"), "{}", refused.err);
    }
    assert!(server.requests().is_empty());

    server.script([Fault::status(503).header("Retry-After", "0")]);
    let line = format!("items /organizations/a/users -v --request-id {REQUEST_ID}");
    run(&server, &line).assert(0, &["retrying", REQUEST_ID, "3 items in 1 page"]);
    run(&server, "items /organizations/a/users --demo").assert(0, &["250 items in 3 pages"]);
}

#[test]
fn a_query_is_decoded_once_and_sent_with_every_page() {
    let more = ok(&json!({ "items": [{ "id": "a" }], "pagination": { "after_cursor": "c" } }));
    let server = scripted([
        more,
        ok(&json!({ "items": [{ "id": "b" }], "pagination": { "total_count": 2 } })),
    ]);
    let found = run(&server, "items /zones/Z/sessions?include_nested=true&q[]=a%2Bb+é?&q[]=&");
    assert_eq!((found.code, found.out.lines().count(), &*found.err), (0, 2, ""));
    let query =
        "limit=100&include_nested=true&q%5B%5D=a%2Bb+%C3%A9%3F&q%5B%5D=&expand%5B%5D=total_count";
    let sent = server.requests();
    assert_eq!(sent[0].target(), format!("/zones/Z/sessions?{query}"));
    assert_eq!(sent[1].target(), format!("/zones/Z/sessions?after=c&{query}"));
}

#[test]
fn the_leading_slash_is_optional_and_a_query_does_not_hide_the_route() {
    let server = server(250);
    for path in ["organizations/a/users", "zones/fake-zone/users?expand[]=total_count"] {
        let found = run(&server, &format!("items {path}"));
        assert_eq!((found.code, numbers(&found.out).len(), &*found.err), (0, 250, ""));
    }
    for (path, sent) in
        [("zones?a=b:c", "/zones?limit=100&a=b%3Ac"), ("zones/a:b", "/zones/a:b?limit=100")]
    {
        server.script([ok(&json!({ "items": [], "pagination": {} }))]);
        run(&server, &format!("items {path}")).assert(0, &[]);
        assert_eq!(server.requests().pop().unwrap().target(), sent);
    }
    server.script([page(&[], None)]);
    run(&server, "items /a:b").assert(0, &[]);
}

#[test]
fn a_bad_path_or_query_is_a_usage_error_that_says_what_to_type() {
    let server = server(3);
    for (path, words) in [
        ("C:/Program Files/Git/zones", ["'C:/Program Files/Git/zones'", "drop the leading slash"]),
        (server.url(), [server.url(), "only the path"]),
        ("zones?after=c", ["remove `after`", "pagination"]),
        ("zones?a=b&before", ["remove `before`", "pagination"]),
        ("zones?%6cimit=5", ["remove `limit`", "pagination"]),
        ("zones?q=a#b", ["fragment", "%23"]),
        ("zones?q=%ff", ["UTF-8", "%25"]),
        ("zones?=b", ["no name", "name=value"]),
        ("?a=b", ["give a path", "zones"]),
        (" ", ["give a path", "zones"]),
        ("../zones", ["path must", "`..`"]),
    ] {
        let refused = finish(command(&server, "items").arg(path));
        refused.assert(2, &words);
        assert!(!refused.err.contains("query_param") && !refused.err.contains("page_size"));
    }
    assert!(server.requests().is_empty());
}

#[test]
fn asking_for_the_count_in_either_spelling_checks_the_list() {
    let page = |pagination| ok(&json!({ "items": [{ "id": "a" }], "pagination": pagination }));
    for key in ["expand[]", "expand"] {
        let renamed_cursor = page(json!({ "next_cursor": "c", "total_count": 2 }));
        let server = scripted([renamed_cursor, page(json!({}))]);
        let line = format!("items zones/Z/policies?{key}=total_count");
        run(&server, &line).assert(1, &["counts 2 items, but sent 1"]);
        run(&server, &line).assert(0, &["warning: ", "no count"]);
        assert_eq!(server.requests()[0].query(key), ["total_count"]);
    }
    let server = server(250);
    server.script([251, 252, 252].map(Fault::total_count));
    let moving = run(&server, "items zones/fake-zone/users?expand[]=total_count");
    moving.assert(1, &["error: ", "at least 251 items, but sent 250"]);
}

#[test]
fn under_strict_a_warning_is_a_failure() {
    let line = "items zones/fake-zone/users?expand[]=total_count --strict";
    for (counts, warning) in [([0, 0, 0], "no count"), ([100, 100, 50], "at most 100")] {
        let server = server(250);
        server.script(counts.map(Fault::total_count));
        run(&server, line).assert(1, &["warning: ", warning, "error: --strict fails on 1 warning"]);
    }
    for line in [line, "items organizations/a/users --strict"] {
        let found = run(&server(250), line);
        assert_eq!((found.code, numbers(&found.out).len(), &*found.err), (0, 250, ""));
    }
}

#[test]
fn an_item_that_one_page_holds_twice_counts_once() {
    let changing = [Fault::total_count(251), Fault::total_count(251)];
    for (line, lookups) in [("items zones/fake-zone/users?expand[]=total_count", 0), ("zone a", 1)]
    {
        let server = server(250);
        server.script(vec![Fault::none(); lookups]);
        server.script([Fault::user_field(1, "id", r#""user\u002d0000001""#)]);
        server.script(changing.clone());
        run(&server, line).assert(1, &["error: ", "at least 250", "sent 249"]);
    }
    // These items have no ID to compare, so each of them counts.
    let items = json!([{ "id": null }, { "id": null }, ["a"], ["a"], 7]);
    let server = scripted([ok(&json!({ "items": items, "pagination": { "total_count": 5 } }))]);
    run(&server, "items zones/z/x?expand[]=total_count --strict").assert(0, &[]);
}
