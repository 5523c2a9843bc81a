//! Holds `Timestamp` to jiff. The fuzz target and the ordinary tests both include this file.

use jiff::civil::DateTime;
use jiff::{SignedDuration, Timestamp as Instant};
use keycard_client::Timestamp;

/// Panics unless we and jiff agree on whether `text` is a timestamp, and on when it is.
pub fn check(text: &str) {
    let instant = |timestamp: Timestamp| {
        assert_eq!(timestamp.as_str(), text);
        let time = timestamp.to_system_time()?;
        Some(SignedDuration::system_until(std::time::UNIX_EPOCH, time).unwrap().as_nanos())
    };
    let rfc_3339 = ["Z", "+00:00", "-00:00"];
    let expected = since_epoch(text, &rfc_3339).map(as_the_system_holds_it);
    assert_eq!(text.parse().ok().map(instant), expected, "{text:?}");

    let in_replies = [&rfc_3339[..], &["+0000", "-0000", "+00", "-00", ""]].concat();
    let expected = since_epoch(text, &in_replies).map(as_the_system_holds_it);
    assert_eq!(serde_json::from_value(text.into()).ok().map(instant), expected, "{text:?}");
}

/// In nanoseconds. Windows counts in steps of 100, from the year 1601.
fn as_the_system_holds_it(since_epoch: SignedDuration) -> Option<i128> {
    let nanos = since_epoch.as_nanos();
    if !cfg!(windows) {
        return Some(nanos);
    }
    (nanos >= -11_644_473_600 * 1_000_000_000).then_some(nanos - nanos.rem_euclid(100))
}

fn since_epoch(text: &str, zones: &[&str]) -> Option<SignedDuration> {
    // jiff reads much of ISO 8601 too, so the shape is checked here and the values there.
    let shape = text.to_ascii_uppercase().replace(|c: char| c.is_ascii_digit(), "0");
    let rest =
        shape.strip_prefix("0000-00-00")?.strip_prefix(['T', ' '])?.strip_prefix("00:00:00")?;
    let zone = rest.strip_prefix(".0").map_or(rest, |digits| digits.trim_start_matches('0'));
    let (local, offset) = text.split_at(text.len() - zone.len());
    if !zones.contains(&zone) || offset.get(1..3) > Some("23") {
        return None;
    }

    // Read apart, because jiff's instants end within the year 9999. It takes nine decimals at most.
    let local: DateTime = local.get(..29).unwrap_or(local).parse().ok()?;
    let offset = if offset.is_empty() { "Z" } else { offset };
    let midnight: Instant = format!("1970-01-01T00:00:00{offset}").parse().ok()?;
    Some(local.duration_since(jiff::civil::date(1970, 1, 1).into()) + midnight.as_duration())
}
