//! The log says what was requested, and why the client waits.

use keycard_client::testing::Fault;

use crate::support::logger::{Logger, with_logger};
use crate::support::*;

/// The client's own lines, with the time that a request took replaced by `T`.
fn our_lines(logger: &Logger) -> Vec<String> {
    let without_time = |line: String| match line.split_once("(took ") {
        Some((before, after)) => {
            let (time, rest) = after.split_once(',').unwrap();
            assert!(time.starts_with(|c: char| c.is_ascii_digit()) && time.ends_with('s'));
            format!("{before}(took T,{rest}")
        }
        None => line,
    };
    let lines = logger.take().into_iter().filter(|line| line.contains(" keycard_client: "));
    lines.map(|line| without_time(line).replace(REQUEST_ID, "ID")).collect()
}

#[test]
fn a_healthy_listing_logs_each_request_and_nothing_above_debug() {
    with_logger(|logger| {
        let server = server(150);
        let client = service_account(&server).build().unwrap();
        whole(client.users("acme").request_id(REQUEST_ID));
        assert_eq!(
            our_lines(logger),
            [
                "DEBUG keycard_client: POST /service-account-token: HTTP 200 (took T, request ID ID)",
                "DEBUG keycard_client: GET /organizations/acme/users: HTTP 200 (took T, request ID ID)",
                "DEBUG keycard_client: GET /organizations/acme/users: HTTP 200 (took T, request ID ID)",
            ]
        );
        whole(server.client().users("acme"));
        assert!(logger.take().iter().all(|line| line.starts_with("DEBUG ")));
    });
}

#[test]
fn each_pause_is_logged_with_its_cause_and_its_length() {
    with_logger(|logger| {
        let waits = |status, millis| Fault::status(status).header("Retry-After-Ms", millis);
        let server = scripted([waits(503, "5"), Fault::none(), waits(429, "7"), waits(500, "9")]);
        let client = service_account(&server).build().unwrap();
        client.users("acme").request_id(REQUEST_ID).page().unwrap_err();
        assert_eq!(
            our_lines(logger),
            [
                "DEBUG keycard_client: POST /service-account-token: HTTP 503 (took T, request ID ID)",
                "INFO keycard_client: /service-account-token: HTTP 503; retry 1 of 2 in 5ms",
                "DEBUG keycard_client: POST /service-account-token: HTTP 200 (took T, request ID ID)",
                "DEBUG keycard_client: GET /organizations/acme/users: HTTP 429 (took T, request ID ID)",
                "INFO keycard_client: /organizations/acme/users: HTTP 429; retry 2 of 2 in 7ms",
                "DEBUG keycard_client: GET /organizations/acme/users: HTTP 500 (took T, request ID ID)",
            ]
        );
    });
}

#[test]
fn the_manual_quotes_real_lines() {
    with_logger(|logger| {
        let server = scripted([Fault::status(429).header("Retry-After-Ms", "7")]);
        whole(server.client().users("acme").request_id(REQUEST_ID));
        let manual = include_str!("../../../docs/settings.md");
        let manual = manual.replace(REQUEST_ID, "ID").replace("took 48ms", "took T");
        for line in &our_lines(logger)[..2] {
            assert!(manual.contains(line.split_once(": ").unwrap().1), "{line}");
        }
    });
}

#[test]
fn a_request_without_a_reply_logs_its_failure() {
    with_logger(|logger| {
        whole(scripted([Fault::disconnect()]).client().users("acme"));
        let [failed, pause, _] = &our_lines(logger)[..] else { panic!("not three lines") };
        for (line, level) in [(failed, "DEBUG"), (pause, "INFO")] {
            assert!(line.starts_with(level), "{line}");
            assert!(line.contains("/users: the connection to 127.0.0.1:"), "{line}");
        }
    });
}
