//! A run ends with one next step, and its advice does not doubt what the run has proved.

use serde_json::json;

use super::assumptions::{pagination_disabled, run_on_zone};
use super::service::{Change, number_of, service};
use super::{Run, run};
use crate::support::{ids, server};

#[track_caller]
pub fn assert_concludes(done: &Run, said: &[&str], unsaid: &[&str]) {
    for words in said {
        assert!(done.conclusion().contains(words), "no {words:?} in:\n{}", done.out);
    }
    for words in unsaid {
        assert!(!done.out.contains(words), "{words:?} in:\n{}", done.out);
    }
}

#[test]
fn a_sound_service_of_any_size_gets_status_0() {
    for (users, verdicts, unchecked) in [
        (1, "occoo occc ocoo", Some(6)),
        (3, "ooooo oooo oooo", None),
        (12, "ooooo oooo oooo", None),
        (800, "ooooo oooo oooo", None),
        (801, "ooooo oooo oocc", Some(2)),
    ] {
        let done = run(server(users).url());
        done.assert(verdicts, &[]);
        assert_concludes(
            &done,
            &["The zone route works for an audit"],
            &["again", "`client.users`"],
        );
        match unchecked {
            Some(count) => assert_concludes(&done, &[&format!("{count} of the 13 checks")], &[]),
            None => assert_concludes(&done, &[], &["could not run"]),
        }
        assert_eq!(done.assumptions()[11].contains("zone ORG --strict"), users > 800);
    }
}

#[test]
fn a_service_without_the_older_route_gets_the_zone_route() {
    let service = service(250, |it| {
        if it.is_for_users() {
            it.refuse(404, "not_found")
        }
    });
    let done = run(&service.url);
    done.assert("dcccc oooo oooc", &["the route is missing"]);
    let said = ["The zone route works", "zone ORG --strict", "The older route did not work."];
    assert_concludes(&done, &said, &["again", "label"]);
}

#[test]
fn a_zone_that_is_closed_to_the_credentials_gets_the_older_route() {
    for (status, verdicts) in [(401, "fccc"), (403, "fccc"), (404, "dccc")] {
        let done = run_on_zone(250, move |it| it.refuse(status, "no"));
        done.assert(&format!("ooooo {verdicts} cccc"), &["access"]);
        let remedy = if status == 404 { "run `keycard-users zone ORG`" } else { "Ask an Admin" };
        let said = ["older route gave 250 users", "The older route works", "no count", remedy];
        assert_concludes(&done, &said, &["again", "label", "base URL", "Check the credentials"]);
    }
}

#[test]
fn neither_of_two_broken_routes_is_recommended() {
    let service = service(250, |it| {
        if it.is_for_users() {
            it.refuse(404, "not_found")
        } else if it.is_for_zone() {
            pagination_disabled(it)
        }
    });
    let done = run(&service.url);
    done.assert("dcccc oddd dddc", &[]);
    let said = ["do not rely on its pagination, its count,", "The older route did not work."];
    let recommendations = ["Use `", "use `", "Next", "alternative", "works", "again"];
    assert_concludes(&done, &said, &recommendations);
}

#[test]
fn a_service_that_lists_nobody_gets_status_1() {
    let done = run(server(0).url());
    assert_eq!(done.code, 1);
    assert_concludes(&done, &["Nothing was checked", "Ask an Admin"], &["again", "label"]);
}

#[test]
fn other_pages_get_a_second_run_only_if_one_person_explains_them() {
    for (later, is_one_person) in [([1, 3, 4], true), ([999, 1, 2], true), ([1, 3, 5], false)] {
        let service = service(250, move |it| {
            if it.is_for_zone() && it.value("limit") == Some("1") {
                let user = &mut it.users()[0];
                user["id"] = json!(ids([later[number_of(user) - 1]])[0]);
            }
        });
        let done = run(&service.url);
        done.assert("ooooo odoo oooo", &["gave other users"]);
        assert_eq!(done.out.contains("again."), is_one_person, "{}", done.out);
    }
}

#[test]
fn only_a_temporary_failure_gets_a_second_run() {
    let cases: [(Change, bool); 2] =
        [(|it| it.answer(503, json!({})), true), (|it| it.answer(402, json!({})), false)];
    for (change, is_temporary) in cases {
        let service = service(5, move |it| {
            if it.has("filter[id]") {
                change(it)
            }
        });
        let done = run(&service.url);
        done.assert("ooooo ooof oooo", &[]);
        assert_concludes(
            &done,
            &["`filter[id]` could not be checked", "an alternative"],
            &["base URL", "rely", "for an audit"],
        );
        assert_eq!(done.out.contains("again"), is_temporary, "{}", done.out);
    }
}
