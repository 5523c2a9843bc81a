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

/// The wait that a reply asks for. A header that cannot be read asks for nothing.
pub(super) fn requested_wait(headers: &Headers, now: SystemTime) -> Option<Duration> {
    let number = |name: &str, per_second: f64| {
        let count = headers.get(name)?.parse().ok().filter(|count: &f64| *count >= 0.0)?;
        Some(Duration::try_from_secs_f64(count / per_second).unwrap_or(Duration::MAX))
    };
    let date = |name: &str| httpdate::parse_http_date(headers.get(name)?).ok();
    number("retry-after-ms", 1000.0).or_else(|| number("retry-after", 1.0)).or_else(|| {
        // The server's clock set the date, and ours may differ.
        Some(date("retry-after")?.duration_since(date("date").unwrap_or(now)).unwrap_or_default())
    })
}
