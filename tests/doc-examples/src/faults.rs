//! The faults that each example must survive.

use keycard_client::GetRequest;
use keycard_client::testing::{FakeServer, Fault, RecordedRequest};
use serde_json::{Value, json};

use crate::{EXAMPLES, Example, Outcome, run_example};

pub fn check(number: usize) {
    let Example { place, code, .. } = EXAMPLES[number];
    // One user in ten is an admin, so this makes three pages either way.
    let users: usize = if code.contains("Role::Admin") { 2500 } else { 250 };
    let server: FakeServer = FakeServer::start(users).unwrap();
    let correct: Outcome = run_example(number, &server, &[]);
    assert_eq!(correct.status, Some(0), "{place}: {}", correct.stderr);

    let requests: Vec<RecordedRequest> = server.requests();
    let is_zone: bool = requests.iter().any(is_for_zone);
    let mut errors: usize = 0;
    for position in 0..requests.len() {
        for script in scripts(is_zone) {
            let server: FakeServer = FakeServer::start(users).unwrap();
            server.script(vec![Fault::none(); position]);
            server.script(script.clone());
            let outcome: Outcome = run_example(number, &server, &[]);
            let case: String = format!("{place}, from request {position} on: {script:?}");
            assert_complete_or_error(&outcome, &correct, code, &case);
            errors += usize::from(outcome.status != Some(0));
        }
    }
    if is_zone {
        let server: FakeServer = FakeServer::start(users).unwrap();
        server.script(ending_early_without_count(&requests, users));
        let outcome: Outcome = run_example(number, &server, &[]);
        let case: String = format!("{place}, for a zone that ends early and gives no count");
        // These pages' programs act on who is absent, so they must insist on the count.
        let is_recipe: bool = place.starts_with("docs/recipes") || place.starts_with("docs/build");
        if !is_recipe && !code.contains("require_count") {
            assert_eq!(outcome.status, Some(0), "by default, no count is needed: {case}");
        } else {
            assert_complete_or_error(&outcome, &correct, code, &case);
            assert!(outcome.stderr.contains("no usable count"), "{case}: {}", outcome.stderr);
        }
    }
    assert!(requests.is_empty() || errors > 0, "{place} never fails");
    println!("{place} ... ok ({errors} errors reported)");
}

/// Answers `requests` as a zone that gives no count, and whose first page claims to be its last.
/// Only `require_count` detects this.
fn ending_early_without_count(requests: &[RecordedRequest], users: usize) -> Vec<Fault> {
    let position: usize = requests.iter().position(is_for_zone).unwrap();
    let (path, query) = requests[position].target().split_once('?').unwrap();
    let server: FakeServer = FakeServer::start(users).unwrap();
    let mut request: GetRequest<Value> = server.client().get(path);
    for (key, value) in form_urlencoded::parse(query.as_bytes()) {
        request = request.query_param(key, value);
    }
    let mut page: Value = request.send().unwrap();
    page["pagination"] = json!({ "after_cursor": null, "before_cursor": null });
    [vec![Fault::none(); position], vec![Fault::reply(200, page.to_string())]].concat()
}

fn is_for_zone(request: &RecordedRequest) -> bool {
    request.target().starts_with("/zones")
}

fn assert_complete_or_error(outcome: &Outcome, correct: &Outcome, code: &str, case: &str) {
    if outcome.status == Some(0) {
        let is_same: bool =
            outcome.stdout == correct.stdout && outcome.generated == correct.generated;
        assert!(is_same, "succeeded with a wrong result: {case}");
        return;
    }
    assert_eq!(outcome.status, Some(1), "{case}: {}", outcome.stderr);
    assert_eq!(outcome.generated, None, "{case}");
    if code.contains(".fetch_all()") {
        let is_for_cargo = |line: &str| line.starts_with("cargo::rerun-if-");
        assert!(outcome.stdout.lines().all(is_for_cargo), "printed part of the list: {case}");
    }
}

/// Each fault comes once, twice and three times in a row, to meet any retry or resumed listing.
fn scripts(is_zone: bool) -> Vec<Vec<Fault>> {
    let unavailable: Fault = Fault::status(503).header("Retry-After-Ms", "1");
    let mut faults: Vec<Fault> = vec![
        unavailable.clone(),
        Fault::status(400),
        Fault::status(403),
        Fault::disconnect(),
        Fault::cut_short(),
        Fault::repeat_users(5),
        Fault::ignore_filters(),
        Fault::cursor(""),
        Fault::cursor("expired"),
    ];
    // Only a zone's replies can show these.
    if is_zone {
        faults.extend([Fault::end_early(), Fault::paging_off()]);
    }
    let mut scripts: Vec<Vec<Fault>> = Vec::new();
    for fault in faults {
        scripts.extend((1..=3).map(|times| vec![fault.clone(); times]));
        // The fault also follows an outage that has used up the retries.
        scripts.push([vec![unavailable.clone(); 3], vec![fault]].concat());
    }
    scripts
}
