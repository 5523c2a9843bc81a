//! Which failures are tried again, and after how long. Only lower bounds on time are checked.

use std::time::{Duration, Instant};

use keycard_client::ErrorKind;
use keycard_client::testing::Fault;

use crate::support::*;

fn limited(name: &str, value: &str) -> Fault {
    Fault::status(429).header(name, value)
}

#[test]
fn only_transient_statuses_are_retried() {
    for status in [408, 409, 429, 500, 502, 503, 599] {
        assert_eq!(failure(Fault::status(status)).1, 3, "{status}");
    }
    for status in [400, 401, 403, 404, 410, 422, 600, 999] {
        let (error, attempts) = failure(Fault::status(status));
        assert_eq!((attempts, error.is_retryable()), (1, false), "{status}");
    }
}

#[test]
fn the_server_may_overrule_that_choice() {
    assert_eq!(failure(Fault::status(400).header("X-Should-Retry", "true")).1, 3);
    assert_eq!(failure(Fault::status(503).header("X-Should-Retry", "false")).1, 1);
    assert_eq!(failure(Fault::status(503).header("X-Should-Retry", "perhaps")).1, 3);
}

#[test]
fn max_retries_counts_for_each_page() {
    for retries in [0, 1, 70] {
        let server = server(2);
        let client = server.client_builder().retry_backoff(Duration::ZERO).max_retries(retries);
        let faults = vec![Fault::status(503); retries as usize];
        server.script([&faults[..], &[Fault::none()], &faults, &[Fault::status(503)]].concat());
        let (found, error) = walk(client.build().unwrap().users("acme").page_size(1));
        assert_eq!((found, error.unwrap().status()), (ids([1]), Some(503)));
        assert_eq!(server.requests().len(), 2 * (retries as usize + 1));
    }
}

#[test]
fn the_pause_doubles() {
    let server = scripted(vec![Fault::status(503); 3]);
    let builder = server.client_builder().max_retries(3).retry_backoff(Duration::from_millis(40));
    let start = Instant::now();
    whole(builder.build().unwrap().users("acme"));
    assert!(start.elapsed() >= Duration::from_millis((40 + 80 + 160) * 3 / 4));
}

#[test]
fn a_requested_wait_is_waited_out_in_full() {
    for (fault, millis) in
        [(limited("Retry-After", "1"), 1000), (limited("Retry-After-Ms", "250"), 250)]
    {
        let wait = Duration::from_millis(millis);
        let server = scripted([fault]);
        let client = server.client_builder().max_retry_after(wait).build().unwrap();
        let start = Instant::now();
        assert_eq!(whole(client.users("acme")), ids(1..=3));
        assert!(start.elapsed() >= wait);
    }
}

#[test]
fn a_wait_past_the_limit_fails_at_once() {
    let dated = limited("Retry-After", "Wed, 01 Jan 2020 02:00:00 GMT")
        .header("Date", "Wed, 01 Jan 2020 00:00:00 GMT");
    for (fault, wait) in [
        (limited("Retry-After", "277403"), Duration::from_secs(277_403)),
        (limited("Retry-After", "61"), Duration::from_secs(61)),
        (limited("Retry-After-Ms", "90000").header("Retry-After", "0"), Duration::from_secs(90)),
        (limited("Retry-After", &"9".repeat(400)), Duration::MAX),
        (dated, Duration::from_secs(7200)),
    ] {
        let (error, attempts) = failure(fault);
        assert_error(&error, ErrorKind::Status, &["limit of 60s", "max_retry_after"]);
        assert_eq!((attempts, error.retry_after(), error.is_retryable()), (1, Some(wait), true));
    }
}

#[test]
fn an_unreadable_or_past_wait_does_not_stop_the_retries() {
    for value in ["", "-5", "soon", "NaN", "é", "inf", "+Infinity"] {
        for header in ["Retry-After", "Retry-After-Ms"] {
            let (error, attempts) = failure(limited(header, value));
            assert_eq!((attempts, error.retry_after()), (3, None), "{header}: {value}");
        }
    }
    let (error, attempts) = failure(limited("Retry-After", "Wed, 01 Jan 2020 00:00:00 GMT"));
    assert_eq!((attempts, error.retry_after()), (3, Some(Duration::ZERO)));
}

#[test]
fn on_retry_hears_of_each_pause_and_of_nothing_else() {
    let limited = Fault::status(429).header("Retry-After-Ms", "7");
    let server = scripted([limited, Fault::status(503), Fault::status(500), Fault::status(400)]);
    let (tell, heard) = std::sync::mpsc::channel();
    let builder =
        server.client_builder().retry_backoff(Duration::ZERO).on_retry(move |error, wait| {
            tell.send((error.status().unwrap(), error.request_id().is_some(), wait)).unwrap();
        });
    let request = builder.build().unwrap().users("acme");
    let statuses = [(); 3].map(|()| request.clone().page().err().and_then(|error| error.status()));
    assert_eq!(statuses, [Some(500), Some(400), None]);
    let expected = [(429, true, Duration::from_millis(7)), (503, true, Duration::ZERO)];
    assert_eq!(heard.try_iter().collect::<Vec<_>>(), expected);
}

#[test]
fn pauses_differ_at_random_and_only_downward() {
    let server = scripted((0..20).flat_map(|_| [Fault::status(503), Fault::none()]));
    let (report, pauses) = std::sync::mpsc::channel();
    let full = Duration::from_millis(4);
    let builder = server.client_builder().retry_backoff(full);
    let client = builder.on_retry(move |_, pause| report.send(pause).unwrap()).build().unwrap();
    for _ in 0..20 {
        client.users("acme").page().unwrap();
    }
    assert!(format!("{client:?}").contains("on_retry: Some(Observer(..))"));
    let pauses: std::collections::BTreeSet<_> = pauses.try_iter().collect();
    assert!(pauses.len() > 1 && pauses.iter().all(|pause| (full * 3 / 4..=full).contains(pause)));
}

#[test]
fn a_wait_of_zero_gets_the_ordinary_pause() {
    let past = "Wed, 01 Jan 2020 00:00:00 GMT";
    for (name, value) in [("Retry-After", "0"), ("Retry-After-Ms", "0"), ("Retry-After", past)] {
        let server = scripted(vec![limited(name, value); 2]);
        let (report, pauses) = std::sync::mpsc::channel();
        let builder = server.client_builder().retry_backoff(Duration::from_millis(4));
        let client = builder.on_retry(move |_, pause| report.send(pause).unwrap()).build().unwrap();
        assert_eq!(whole(client.users("acme")), ids(1..=3));
        let millis: Vec<_> = pauses.try_iter().map(|pause| pause.as_millis()).collect();
        assert!(matches!(millis[..], [3..=4, 6..=8]), "{name}: {value}: {millis:?}");
    }
}
