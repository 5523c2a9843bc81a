//! A deadline bounds a whole walk. Without it, each of these would wait for a minute or more.

use std::time::{Duration, Instant};

use keycard_client::ErrorKind;
use keycard_client::testing::Fault;
use serde_json::Value;

use crate::support::*;

fn within(millis: u64) -> Instant {
    Instant::now() + Duration::from_millis(millis)
}

#[test]
fn past_it_nothing_is_sent() {
    let server = server(3);
    let client = service_account(&server).build().unwrap();
    let now = Instant::now();
    for error in [
        client.users("acme").deadline(now).page().unwrap_err(),
        walk(client.users("acme").deadline(now)).1.unwrap(),
        outcome(client.list::<Value>("/x").deadline(now)).1.unwrap(),
        client.organization("acme").deadline(now).send().unwrap_err(),
    ] {
        assert_error(&error, ErrorKind::Timeout, &["deadline"]);
        assert!(!error.is_retryable() && error.request_id().is_none());
    }
    assert!(server.requests().is_empty());
}

#[test]
fn a_wait_that_would_pass_it_is_not_begun_and_the_walk_resumes() {
    let server = server(250);
    let limited = |wait| Fault::status(429).header("Retry-After", wait);
    server.script([limited("0"), Fault::none(), limited("50")]);
    let backoff = Duration::from_micros(750)..=Duration::from_millis(1);
    let builder = server.client_builder().on_retry(move |_, wait| assert!(backoff.contains(&wait)));
    let request = builder.build().unwrap().users("acme");
    let mut users = request.clone().deadline(within(40_000)).iter();
    let (found, error) = walk(&mut users);
    let error = error.unwrap();
    assert_error(&error, ErrorKind::Timeout, &["429", "deadline"]);
    assert_eq!((found, error.retry_after()), (ids(1..=100), Some(Duration::from_secs(50))));
    assert_eq!(whole(request.after(users.resume_cursor().unwrap())), ids(101..=250));
}

#[test]
fn it_ends_a_stalled_page_or_token_request_with_no_retry() {
    for served in [0, 1] {
        for fault in [Fault::stall(), Fault::drip()] {
            let server = scripted(vec![Fault::none(); served].into_iter().chain([fault]));
            let client = service_account(&server).build().unwrap();
            let error = client.users("acme").deadline(within(500)).page().unwrap_err();
            assert_error(&error, ErrorKind::Timeout, &["deadline"]);
            assert!(server.requests().len() <= served + 1);
        }
    }
}

#[test]
fn a_shorter_timeout_still_ends_each_attempt() {
    let server = scripted([Fault::stall()]);
    let request = server.client().users("acme").timeout(Duration::from_secs(1));
    assert_eq!(whole(request.deadline(within(40_000))), ids(1..=3));
}

#[test]
fn it_is_final_and_named_on_the_last_attempt_too() {
    for (retries, faults) in [(0, vec![]), (1, vec![Fault::status(503)]), (2, vec![])] {
        let server = scripted(faults.into_iter().chain([Fault::stall()]));
        let client = server.client_builder().max_retries(retries).build().unwrap();
        let error = client.users("acme").deadline(within(700)).page().unwrap_err();
        assert_error(&error, ErrorKind::Timeout, &["deadline"]);
        let (_, time) = error.summary().split_once("within ").unwrap();
        assert!(!error.is_retryable() && !time.split(';').next().unwrap().contains('.'), "{error}");
    }
}

#[test]
fn a_timeout_long_before_it_does_not_blame_it() {
    let server = scripted([Fault::stall()]);
    let request = server.client_builder().max_retries(0).build().unwrap().users("acme");
    let request = request.timeout(Duration::from_nanos(1_004_985_733)).deadline(within(40_000));
    let error = request.page().unwrap_err();
    assert_error(&error, ErrorKind::Timeout, &["within 1.01s;"]);
    assert!(error.is_retryable() && !error.summary().contains("deadline"), "{error}");
}
