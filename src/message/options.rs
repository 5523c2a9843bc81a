//! The options that a caller may set on any request, in addition to its query.

use std::time::{Duration, Instant};

use super::headers::Headers;
use crate::Error;

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    /// These replace the client's headers of the same names.
    pub(crate) headers: Headers,
    /// This limits each attempt, and replaces the client's timeout.
    pub(crate) timeout: Option<Duration>,
    /// This limits all attempts and waits together.
    pub(crate) deadline: Option<Instant>,
}

impl Options {
    /// Returns the time left until the deadline.
    pub(crate) fn time_left(&self) -> Duration {
        match self.deadline {
            Some(deadline) => deadline.saturating_duration_since(Instant::now()),
            None => Duration::MAX,
        }
    }
}

pub(crate) fn check_timeout(timeout: Duration) -> Result<(), Error> {
    if timeout.is_zero() {
        return Err(Error::invalid_input("timeout must be more than zero"));
    }
    Ok(())
}
