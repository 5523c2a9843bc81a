//! The time limit of one attempt. The public `deadline` is separate, and covers a whole listing.

use std::time::{Duration, Instant};

use crate::{Error, ErrorKind};

/// Longer timeouts are reduced to this, which cannot overflow a clock or a socket option.
const LONGEST: Duration = Duration::from_secs(20 * 24 * 3600);

#[derive(Clone, Copy)]
pub(crate) struct AttemptTimer {
    started: Instant,
    pub(crate) timeout: Duration,
}

impl AttemptTimer {
    pub(crate) fn start(timeout: Duration) -> Self {
        Self { started: Instant::now(), timeout: timeout.min(LONGEST) }
    }

    /// The time left, or the timeout error if there is none.
    pub(crate) fn remaining(self) -> Result<Duration, Error> {
        self.timeout.checked_sub(self.started.elapsed()).ok_or_else(|| timed_out(self.timeout))
    }
}

pub(crate) fn timed_out(timeout: Duration) -> Error {
    Error::new(
        ErrorKind::Timeout,
        format!("timed out: no complete reply within {:?}", rounded(timeout)),
    )
}

/// Rounds a duration up for a message: to a millisecond, or from one second on to a hundredth.
pub(crate) fn rounded(time: Duration) -> Duration {
    let step: u32 = if time.as_secs() == 0 { 1_000_000 } else { 10_000_000 };
    let nanos = time.subsec_nanos().next_multiple_of(step);
    Duration::from_secs(time.as_secs()).saturating_add(Duration::from_nanos(nanos.into()))
}
