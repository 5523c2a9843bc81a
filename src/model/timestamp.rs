//! RFC 3339 timestamps.

use std::fmt;
use std::str::FromStr;
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::serial::{Text, read_str};
use crate::Error;

const EXPECTED: &str = "an RFC 3339 timestamp";

/// An RFC 3339 timestamp. It is validated, and then kept exactly as the server wrote it.
///
/// When it is deserialized, the offset may also be written as `+0000` or `+00`. It may even be
/// missing, because the API defines its times as UTC. [`FromStr`] accepts only RFC 3339, because
/// other text without an offset could be in any time zone.
///
/// Equality compares the text. To compare instants, call [`to_system_time`](Self::to_system_time)
/// first.
///
/// ```
/// use keycard_client::Timestamp;
/// use std::time::{Duration, UNIX_EPOCH};
///
/// let stamp: Timestamp = "1970-01-01T01:00:02.5+01:00".parse()?;
/// assert_eq!(stamp.as_str(), "1970-01-01T01:00:02.5+01:00");
/// assert_eq!(stamp.to_system_time(), Some(UNIX_EPOCH + Duration::from_millis(2500)));
/// # Ok::<(), keycard_client::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Timestamp(Text);

impl Timestamp {
    /// The text as the server wrote it.
    pub fn as_str(&self) -> &str {
        self.0.as_str()
    }

    /// Converts the timestamp to a `SystemTime`. Returns `None` if this platform cannot represent
    /// it, which on Windows applies to years before 1601.
    ///
    /// The result is truncated to nanoseconds, or to 100 ns on Windows. A leap second counts as the
    /// second before it.
    pub fn to_system_time(&self) -> Option<SystemTime> {
        let parts = Parts::parse(self.as_str())?;
        let seconds = parts.unix_seconds();
        let distance = Duration::from_secs(seconds.unsigned_abs());
        let whole = if seconds < 0 {
            SystemTime::UNIX_EPOCH.checked_sub(distance)
        } else {
            SystemTime::UNIX_EPOCH.checked_add(distance)
        };
        whole?.checked_add(parts.subsecond())
    }

    #[inline]
    fn new(text: &str) -> Option<Self> {
        Parts::parse(text).map(|_| Self(Text::new(text)))
    }
}

impl FromStr for Timestamp {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parts = Parts::parse(text).filter(|parts| parts.is_rfc_3339);
        parts.map(|_| Self(Text::new(text))).ok_or_else(|| {
            Error::invalid_input(format!("expected {EXPECTED}, such as 2019-12-27T18:11:19Z"))
        })
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl<'de> Deserialize<'de> for Timestamp {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read_str(deserializer, EXPECTED, Self::new)
    }
}

impl Serialize for Timestamp {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

struct Parts<'a> {
    year: i64,
    month: i64,
    day: i64,
    /// Seconds since midnight UTC on the written date. The offset may make this negative, or more
    /// than a day.
    seconds: i64,
    fraction: &'a [u8],
    is_rfc_3339: bool,
}

impl<'a> Parts<'a> {
    #[inline]
    fn parse(text: &'a str) -> Option<Self> {
        let (start, rest) = text.as_bytes().split_first_chunk::<19>()?;
        if !matches!(
            start,
            [_, _, _, _, b'-', _, _, b'-', _, _, b'T' | b't' | b' ', _, _, b':', _, _, b':', _, _]
        ) {
            return None;
        }
        let number = |at: usize, max: u8| two_digits(start[at], start[at + 1], max);
        let (year, month, day) =
            (number(0, 99)? * 100 + number(2, 99)?, number(5, 12)?, number(8, 31)?);
        if month == 0 || day == 0 || day > days_in_month(year, month) {
            return None;
        }
        let clock = number(11, 23)? * 3600 + number(14, 59)? * 60 + number(17, 60)?.min(59);

        let (fraction, zone) = match rest {
            [b'.', digits @ ..] => {
                match digits.iter().take_while(|byte| byte.is_ascii_digit()).count() {
                    0 => return None,
                    count => digits.split_at(count),
                }
            }
            _ => (&[][..], rest),
        };
        let offset = match *zone {
            [b'Z' | b'z'] | [] => 0,
            [sign @ (b'+' | b'-'), h1, h2, ref minutes @ ..] => {
                let minutes = match *minutes {
                    [b':', m1, m2] | [m1, m2] => two_digits(m1, m2, 59)?,
                    [] => 0,
                    _ => return None,
                };
                let size = two_digits(h1, h2, 23)? * 3600 + minutes * 60;
                if sign == b'-' { -size } else { size }
            }
            _ => return None,
        };
        let is_rfc_3339 = matches!(zone, [_] | [_, _, _, b':', _, _]);
        Some(Self { year, month, day, seconds: clock - offset, fraction, is_rfc_3339 })
    }

    fn unix_seconds(&self) -> i64 {
        let days_before =
            |year: i64| year * 365 + (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400;
        let whole_months: i64 = (1..self.month).map(|month| days_in_month(self.year, month)).sum();
        let days = days_before(self.year) - days_before(1970) + whole_months + self.day - 1;
        days * 86_400 + self.seconds
    }

    fn subsecond(&self) -> Duration {
        let digits = self.fraction.iter().chain(&[b'0'; 9]).take(9);
        Duration::from_nanos(digits.fold(0, |nanos, digit| nanos * 10 + u64::from(digit - b'0')))
    }
}

#[inline]
fn two_digits(tens: u8, ones: u8, max: u8) -> Option<i64> {
    let (tens, ones) = (tens.wrapping_sub(b'0'), ones.wrapping_sub(b'0'));
    (tens <= 9 && ones <= 9 && tens * 10 + ones <= max).then(|| i64::from(tens * 10 + ones))
}

#[inline]
fn days_in_month(year: i64, month: i64) -> i64 {
    match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}
