//! Whether to try again, and after how long. Pure.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use crate::Error;
use crate::system::deadline::rounded;

const MAX_BACKOFF: Duration = Duration::from_secs(8);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Policy {
    pub(crate) max_retries: u32,
    pub(crate) backoff: Duration,
    pub(crate) max_retry_after: Duration,
}

impl Default for Policy {
    /// The count and the pause are the official SDKs'.
    fn default() -> Self {
        Self {
            max_retries: 2,
            backoff: Duration::from_millis(500),
            max_retry_after: Duration::from_secs(60),
        }
    }
}

impl Policy {
    /// The pause before the next attempt, or the error to give up with.
    pub(crate) fn decide(
        &self,
        error: Error,
        retries_made: u32,
        jitter: u8,
    ) -> Result<Duration, Error> {
        if !error.is_retryable() {
            return Err(error);
        }
        let limit = self.max_retry_after;
        if let Some(wait) = error.retry_after().filter(|wait| *wait > limit) {
            let (wait, limit) = (rounded(wait), rounded(limit));
            let note = format!("the server asks to wait {wait:?}, past the limit of {limit:?}");
            return Err(error
                .with_note(&note)
                .with_advice("try again then, or raise max_retry_after"));
        }
        if retries_made >= self.max_retries {
            return Err(given_up(error, retries_made));
        }
        Ok(error.retry_after().unwrap_or_else(|| self.backoff_after(retries_made, jitter)))
    }

    /// `jitter` takes off up to a quarter, so that clients that failed together do not retry together.
    fn backoff_after(&self, retries_made: u32, jitter: u8) -> Duration {
        let doubled = self.backoff.saturating_mul(2_u32.saturating_pow(retries_made));
        let full = doubled.min(MAX_BACKOFF.max(self.backoff));
        full - full / 1024 * u32::from(jitter)
    }
}

fn given_up(error: Error, retries_made: u32) -> Error {
    if retries_made == 0 {
        return error;
    }
    error.with_note(&format!("gave up after {} attempts", u64::from(retries_made) + 1))
}

type Observe = dyn Fn(&Error, Duration) + Send + Sync;

/// The caller's function that is told of each pause.
#[derive(Clone)]
pub(crate) struct Observer(pub(crate) Arc<Observe>);

impl fmt::Debug for Observer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Observer(..)")
    }
}
