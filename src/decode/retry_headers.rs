//! What an error reply says about trying again.

use std::time::{Duration, SystemTime};

use crate::message::headers::Headers;

/// Whether an error reply is worth another attempt.
pub(super) fn is_transient(status: u16, headers: &Headers) -> bool {
    match headers.get("x-should-retry") {
        Some(choice) if choice.eq_ignore_ascii_case("true") => true,
        Some(choice) if choice.eq_ignore_ascii_case("false") => false,
        _ => matches!(status, 408 | 409 | 429 | 500..=599),
    }
}

/// Returns the wait that a reply asks for. A malformed header is ignored.
pub(super) fn requested_wait(headers: &Headers, now: SystemTime) -> Option<Duration> {
    if let Some(milliseconds) = number(headers, "retry-after-ms") {
        return Some(from_seconds(milliseconds / 1000.0));
    }
    if let Some(seconds) = number(headers, "retry-after") {
        return Some(from_seconds(seconds));
    }
    let until = date(headers, "retry-after")?;
    // The server's clock set that date, and ours may differ.
    let servers_now = date(headers, "date").unwrap_or(now);
    Some(until.duration_since(servers_now).unwrap_or_default())
}

fn number(headers: &Headers, name: &str) -> Option<f64> {
    let text: &str = headers.get(name)?;
    let number: f64 = text.parse().ok()?;
    // Rust also parses the word "inf". Digits that overflow to infinity do ask for a long wait.
    let has_digit: bool = text.contains(|c: char| c.is_ascii_digit());
    (has_digit && number >= 0.0).then_some(number)
}

fn date(headers: &Headers, name: &str) -> Option<SystemTime> {
    httpdate::parse_http_date(headers.get(name)?).ok()
}

fn from_seconds(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}
