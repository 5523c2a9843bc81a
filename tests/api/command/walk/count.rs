//! The command fails on a short list, and warns where `require_count` has a doubt.

use keycard_client::testing::Fault;
use serde_json::json;

use crate::support::command::*;
use crate::support::counts::{COUNTS, Counted, counting};
use crate::support::*;

const ITEMS: &str = "items zones/fake-zone/users";

fn run_with(users: usize, faults: Vec<Fault>, line: &str) -> Run {
    let server = server(users);
    server.script(line.starts_with("zone").then(Fault::none).into_iter().chain(faults));
    run(&server, line)
}

#[test]
fn a_short_list_fails_and_a_doubt_is_a_warning_that_fails_only_under_strict() {
    for (counts, arrived, counted) in COUNTS {
        for (line, noun) in
            [("zone a", "users"), ("zone a --keep-going", "users"), (ITEMS, "items")]
        {
            for (flag, code) in [("", 0), (" --strict", 1)] {
                let done = run_with(arrived, counting(counts), &format!("{line}{flag}"));
                assert_eq!(numbers(&done.out).len(), arrived);
                let tally = |said| format!("{said} {noun}, but sent {arrived}");
                match counted {
                    Counted::Confirmed => {
                        assert_eq!((done.code, &*done.err), (0, ""), "{counts:?}")
                    }
                    Counted::Doubt(said) => done.assert(code, &["warning: ", &tally(said)]),
                    Counted::Short(said) => {
                        done.assert(1, &["error: ", &tally(said), "--no-count"])
                    }
                }
            }
        }
    }
}

#[test]
fn no_count_lists_everyone_although_the_count_is_too_high() {
    for line in ["zone a", ITEMS] {
        for flags in ["--no-count", "--no-count --strict"] {
            let done = run_with(250, counting(&[251; 3]), &format!("{line} {flags}"));
            assert_eq!((done.code, numbers(&done.out).len(), &*done.err), (0, 250, ""));
        }
        let server = server(3);
        run(&server, &format!("{line} --no-count")).assert(0, &[]);
        assert!(server.requests().iter().all(|request| request.query("expand[]").is_empty()));
        run_with(250, vec![Fault::paging_off()], &format!("{line} --no-count"))
            .assert(1, &["pagination disabled"]);
    }
    run(&server(3), "zone a --no-count --total-count").assert(0, &["counts 3"]);
    run(&server(3), "list a --no-count").assert(2, &["--no-count"]);
}

#[test]
fn a_plain_expand_goes_out_alone_and_the_warning_says_how_to_get_the_count() {
    let server = scripted([ok(&json!({ "items": [{ "id": "a" }], "pagination": {} }))]);
    run(&server, "items zones/z/policies?expand=user").assert(0, &["add expand=total_count"]);
    assert!(server.requests()[0].query("expand[]").is_empty());
}

#[test]
fn a_zone_with_pagination_disabled_is_only_a_doubt_unless_it_reached_its_cap() {
    for line in ["zone a", ITEMS] {
        let small = run_with(99, vec![Fault::paging_off()], line);
        small.assert(0, &["warning: ", "pagination disabled"]);
        assert!(!small.err.contains("require_count"), "{}", small.err);
        run_with(100, vec![Fault::paging_off()], line).assert(1, &["error: ", "first 100"]);
    }
    let starts_over = vec![Fault::none(), Fault::paging_off()];
    run_with(20, starts_over, "zone a --page-size 5").assert(1, &["ignores the cursor"]);
    run_with(20, vec![Fault::paging_off()], "zone a --search ada").assert(1, &["ignores the"]);
}

#[test]
fn a_count_above_the_requested_ids_does_not_matter_if_all_of_them_arrived() {
    let user = zone(&server(1)).page().unwrap().into_items();
    let page = json!({ "items": user, "pagination": { "after_cursor": "c", "total_count": 9 } });
    run_with(1, vec![ok(&page)], "zone a --id user-0000001 --strict").assert(0, &[]);
}

#[test]
fn both_spellings_of_expand_are_sent_with_the_same_values() {
    let server = scripted([ok(&json!({ "items": [], "pagination": { "total_count": 0 } }))]);
    run(&server, "items zones/z/policies?expand=user&expand=total_count --strict").assert(0, &[]);
    for key in ["expand", "expand[]"] {
        assert_eq!(server.requests()[0].query(key), ["user", "total_count"]);
    }
}

#[test]
fn a_route_outside_zones_cannot_give_the_count_that_was_asked_for() {
    let line = "items organizations/a/users?expand[]=total_count";
    run(&server(3), line).assert(0, &["warning: ", "no count"]);
    run(&server(3), &format!("{line} --strict")).assert(1, &["no count"]);
}
