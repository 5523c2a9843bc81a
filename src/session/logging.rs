//! What the client writes to the `log` crate.
//!
//! A query can hold people's addresses, so it is never logged. Neither is the text of an error
//! reply, in which a server may repeat the query.

use std::time::Duration;

use crate::message::Reply;
use crate::system::attempt_timer::rounded;
use crate::{Error, ErrorKind};

/// The name under which a program filters these lines.
const TARGET: &str = "keycard_client";

pub(super) fn request(
    method: &str,
    target: &str,
    outcome: &Result<Reply, Error>,
    taken: Duration,
    request_id: &str,
) {
    log::debug!(
        target: TARGET,
        "{method} {}: {} (took {:?}, request ID {request_id})",
        path_of(target),
        outcome.as_ref().map_or_else(failure, |reply| format!("HTTP {}", reply.status)),
        rounded(taken),
    );
}

/// `retry` counts from 1.
pub(super) fn pause(target: &str, error: &Error, retry: u32, max_retries: u32, wait: Duration) {
    log::info!(
        target: TARGET,
        "{}: {}; retry {retry} of {max_retries} in {:?}",
        path_of(target),
        failure(error),
        rounded(wait),
    );
}

fn path_of(target: &str) -> &str {
    target.split_once('?').map_or(target, |(path, _)| path)
}

fn failure(error: &Error) -> String {
    match (error.kind(), error.status()) {
        (ErrorKind::Status | ErrorKind::Auth, Some(status)) => format!("HTTP {status}"),
        _ => error.summary().to_owned(),
    }
}
