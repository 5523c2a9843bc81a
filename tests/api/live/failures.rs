//! A failed request is no evidence against a feature, and a rate limit ends the run.

use keycard_client::testing::Fault;

use super::conclusion::assert_concludes;
use super::service::service;
use super::{Run, run};
use crate::support::server;

const USERS: usize = 120;

/// The last requests of a run are only for facts, and check no assumption.
const FOR_FACTS: usize = 3;

fn requests_of_a_sound_run() -> usize {
    let server = server(USERS);
    run(server.url());
    server.requests().len()
}

/// Returns the run that meets `faults` after `served` requests, and how many it sent.
fn run_after(served: usize, faults: Vec<Fault>) -> (Run, usize) {
    let server = server(USERS);
    server.script(vec![Fault::none(); served].into_iter().chain(faults));
    (run(server.url()), server.requests().len())
}

#[test]
fn after_a_429_at_any_request_nothing_is_sent_or_blamed() {
    let all = requests_of_a_sound_run();
    for served in 0..all {
        let (done, sent) = run_after(served, vec![Fault::status(429).header("Retry-After", "120")]);
        assert_eq!(sent, served + 1, "{}", done.out);
        assert_concludes(&done, &["again in 120 seconds."], &["rely", "differs", "Shutdown"]);
        if served + FOR_FACTS < all {
            assert_concludes(&done, &["could not be checked"], &["works for an audit"]);
        }
        assert_eq!(done.code, i32::from(served + FOR_FACTS < all), "{}", done.out);
    }
}

#[test]
fn only_a_429_that_outlasts_the_retries_ends_the_run() {
    let brief = Fault::status(429).header("Retry-After-Ms", "1");
    run_after(11, vec![brief.clone(); 2]).0.assert("ooooo oooo oooo", &[]);

    let unsaid = Fault::status(429).header("x-should-retry", "false");
    for (faults, when) in [(vec![brief; 3], "in 1 second."), (vec![unsaid], "in a few minutes.")] {
        let (done, sent) = run_after(11, faults.clone());
        assert_eq!((done.code, sent), (1, 11 + faults.len()));
        assert_concludes(&done, &[when], &[]);
    }
}

#[test]
fn a_failure_at_any_request_leaves_its_subject_unchecked_and_its_route_unapproved() {
    for served in 0..requests_of_a_sound_run() - FOR_FACTS {
        let (done, _) = run_after(served, vec![Fault::status(402)]);
        assert_concludes(&done, &["could not be checked"], &["rely", "differs", "did not work"]);
        for (route, approval) in [("zone:", "for an audit"), ("users:", "older route works")] {
            if done.out.contains(&format!("failed       {route}")) {
                assert_concludes(&done, &[], &[approval]);
            }
        }
        assert_eq!(done.code, 1, "{}", done.out);
    }
}

#[test]
fn members_whom_a_failure_hid_leave_the_zone_unapproved() {
    let service = service(250, |it| {
        if it.is_for_users() && it.has("after") && it.value("limit") == Some("100") {
            it.refuse(403, "forbidden")
        }
    });
    let done = run(&service.url);
    done.assert("ofooo oooo ooof", &[]);
    assert_concludes(&done, &["its completeness could not be checked"], &["works", "rely"]);
}
