//! The command warns where `require_count` has a doubt, and fails where the list is known to be wrong.

use keycard_client::testing::Fault;
use serde_json::json;

use crate::support::command::*;
use crate::support::counts::{COUNTS, counting};
use crate::support::*;

const ITEMS: &str = "items zones/fake-zone/users?expand[]=total_count";

fn run_with(users: usize, faults: Vec<Fault>, line: &str) -> Run {
    let server = server(users);
    server.script(line.starts_with("zone").then(Fault::none).into_iter().chain(faults));
    run(&server, line)
}

#[test]
fn a_doubt_is_a_warning_that_fails_only_under_strict() {
    for (counts, arrived, doubt) in COUNTS {
        for (line, noun) in
            [("zone a", "users"), ("zone a --keep-going", "users"), (ITEMS, "items")]
        {
            for (flag, code) in [("", 0), (" --strict", 1)] {
                let done = run_with(arrived, counting(counts), &format!("{line}{flag}"));
                assert_eq!(numbers(&done.out).len(), arrived);
                let Some(doubt) = doubt else {
                    assert_eq!((done.code, &*done.err), (0, ""), "{counts:?}");
                    continue;
                };
                done.assert(code, &["warning: ", &format!("{doubt} {noun}, but sent {arrived}")]);
            }
        }
    }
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
fn a_count_above_the_requested_ids_is_only_a_doubt_if_all_of_them_arrived() {
    let user = zone(&server(1)).page().unwrap().into_items();
    let page = json!({ "items": user, "pagination": { "after_cursor": "c", "total_count": 9 } });
    run_with(1, vec![ok(&page)], "zone a --id user-0000001").assert(0, &["warning: ", "counts 9"]);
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
