//! Whether to try again, and after how long. Pure.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use crate::Error;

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
        let limit = self.max_retry_after;
        match error.retry_after() {
            _ if !error.is_retryable() => Err(error),
            Some(wait) if wait > limit => Err(error
                .with_note(&format!(
                    "the server asks to wait {wait:?}, past the limit of {limit:?}"
                ))
                .with_advice("try again then, or raise max_retry_after")),
            _ if retries_made >= self.max_retries => Err(match retries_made {
                0 => error,
                _ => error
                    .with_note(&format!("gave up after {} attempts", u64::from(retries_made) + 1)),
            }),
            Some(wait) => Ok(wait),
            None => {
                let doubled = self.backoff.saturating_mul(2_u32.saturating_pow(retries_made));
                let full = doubled.min(MAX_BACKOFF.max(self.backoff));
                Ok(full - full / 1024 * u32::from(jitter))
            }
        }
    }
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
