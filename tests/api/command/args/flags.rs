//! The flags, the help and the demo.

use keycard_client::testing::Fault;
use serde_json::{Value, json};

use crate::support::command::*;
use crate::support::folder::Folder;
use crate::support::*;

#[test]
fn the_demo_says_so_and_ignores_the_environment() {
    let server = server(3);
    for route in ["list", "zone"] {
        let mut demo = command(&server, &format!("{route} any/name --demo"));
        let run = finish(demo.env("KEYCARD_API_CLIENT_ID", "half an account"));
        assert_eq!((run.code, numbers(&run.out)), (0, (1..=250).collect()));
        assert!(run.err.contains("made-up") && run.err.contains("250 users in 3 pages"));
    }
    assert!(server.requests().is_empty());
}

#[test]
fn flags_reach_the_request() {
    let server = server(30);
    for role in ["admin", "ORG_ADMIN", "org-admin"] {
        assert_eq!(numbers(&run(&server, &format!("list a --role {role}")).out), [1, 11, 21]);
    }
    let line = format!(
        "list a --permissions --page-size 50 --request-id {REQUEST_ID} --base-url {}",
        server.url()
    );
    let out = finish(command(&server, &line).env("KEYCARD_API_BASE_URL", "http://127.0.0.1:1")).out;
    assert!(out.contains("users:list"), "{out}");
    let request = server.requests().pop().unwrap();
    assert_eq!(request.target(), "/organizations/a/users?limit=50&expand%5B%5D=permissions");
    assert_eq!(request.header("x-client-request-id"), Some(REQUEST_ID));

    server.script([Fault::stall()]);
    assert!(run(&server, "list a --timeout 0.1 --max-retries 0").err.contains("timed out"));
}

#[test]
fn zone_makes_both_calls_with_its_filters() {
    let server = server(40);
    let found = run(&server, "zone acme --search ada. --sort -created_at --total-count");
    assert_eq!(numbers(&found.out), [37, 25, 13, 1]);
    assert!(found.err.contains("4 matching users"), "{}", found.err);
    let requests = server.requests();
    assert_eq!((requests.len(), requests[0].target()), (2, "/organizations/acme"));

    assert_eq!(numbers(&run(&server, "zone a --role fake-operator").out), [1, 11, 21, 31]);
    let dara = "zone a --format csv --email dara.4@example.com";
    assert!(run(&server, &format!("{dara} --group-roles")).out.contains("fake-auditor"));
}

#[test]
fn an_organization_without_a_zone_is_a_failure() {
    let server = server(3);
    let mut organization = json!(server.client().organization("acme").send().unwrap());
    organization["zone_id"] = Value::Null;
    server.script([ok(&organization)]);
    let failed = run(&server, "zone acme");
    assert!(failed.code == 1 && failed.err.contains("no zone"), "{}", failed.err);
    assert_eq!(server.requests().len(), 2);
}

#[test]
fn wrong_usage_exits_2_and_sends_nothing() {
    let server = server(3);
    for (line, words) in [
        ("list acme --role amdin", "admin, member or viewer"),
        ("list acme --page-size 101", "1..=100"),
        ("list acme --after a --before b", "--before"),
        ("list acme --timeout NaN", "seconds"),
        ("list acme --request-id 42", "UUID"),
        ("list acme --api-key k", "--api-key"),
        ("list ..", "organization"),
        ("zone acme --sort name", "created_at, email"),
        ("zone acme --expand roles", "groups, sessions, grants, credentials"),
        ("zone acme --external yes", "true, false"),
        ("zone acme --id a --after b", "--after"),
        ("zone acme --group=", "empty"),
        (&format!("zone acme --id {}", ids(0..101).join(" --id ")), "at most 100"),
        ("zone acme --role-assignments", "--role-assignments"),
        ("zone acme --status gone", "active or disabled"),
        ("list acme --bom", "--format csv"),
        ("list acme --max-retry-after=-1", "seconds"),
        ("completions dos", "bash"),
    ] {
        let refused = run(&server, line);
        assert_eq!((refused.code, refused.out.as_str()), (2, ""), "{line}");
        assert!(refused.err.contains(words), "{}", refused.err);
    }
    assert!(server.requests().is_empty());
}

#[test]
fn help_has_examples_and_names_the_variables() {
    for line in ["--help", "list --help", "zone --help"] {
        let out = run(&server(0), line).out;
        assert!(out.contains("Examples:") && out.contains("KEYCARD_API_CLIENT_SECRET"), "{out}");
    }
}

#[test]
fn each_example_in_the_help_that_uses_the_demo_finds_users() {
    let (server, folder) = (server(0), Folder::new());
    let help = run(&server, "--help").out;
    let examples = help.lines().filter_map(|line| line.strip_prefix("  keycard-users "));
    let demos: Vec<_> = examples.filter(|line| line.contains("--demo")).collect();
    assert!(demos.iter().any(|line| line.contains("--has-role")), "{help}");
    for line in demos {
        folder.run(&server, &format!("{line} --strict")).assert(0, &[" users in 3 pages"]);
    }
}

#[test]
fn the_short_help_fits_two_screens_under_headings_and_zone_comes_first() {
    let server = server(0);
    let out = finish(command(&server, "zone -h").env("COLUMNS", "80")).out;
    assert!(out.lines().count() <= 56 && !out.contains("Examples:"), "{out}");
    let headings: Vec<_> = out.lines().filter_map(|line| line.strip_suffix(':')).collect();
    let expected =
        ["Arguments", "Options", "Filters", "Output", "Checks", "Pagination", "Connection"];
    assert_eq!(headings, expected);
    let top = run(&server, "-h").out;
    assert!(top.find("  zone ").unwrap() < top.find("  list ").unwrap(), "{top}");
}
