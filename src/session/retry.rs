//! Decides whether to retry, and after how long. It does no I/O.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use crate::Error;
use crate::system::attempt_timer::rounded;

const MAX_BACKOFF: Duration = Duration::from_secs(8);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Policy {
    pub(crate) max_retries: u32,
    pub(crate) backoff: Duration,
    pub(crate) max_retry_after: Duration,
}

impl Default for Policy {
    /// The number of retries and the backoff are the same as in the official SDKs.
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
            let note =
                format!("the server asks to wait {wait:?}, which exceeds the limit of {limit:?}");
            return Err(error
                .with_note(&note)
                .with_advice("try again then, or raise max_retry_after"));
        }
        if retries_made >= self.max_retries {
            return Err(given_up(error, retries_made));
        }
        match error.retry_after() {
            // A server that rounds down asks for zero while its rate limit still holds. Obeying
            // that would spend every retry at once.
            None | Some(Duration::ZERO) => Ok(self.backoff_after(retries_made, jitter)),
            Some(wait) => Ok(wait),
        }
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

/// The callback given to `on_retry`.
#[derive(Clone)]
pub(crate) struct Observer(pub(crate) Arc<Observe>);

impl fmt::Debug for Observer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Observer(..)")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    const fn millis(millis: u64) -> Duration {
        Duration::from_millis(millis)
    }

    fn transient() -> Error {
        Error::new(ErrorKind::Connection, "lost")
    }

    #[test]
    fn the_pause_doubles_to_its_cap_and_jitter_only_shortens_it() {
        for (first, retries_made, jitter, pause) in [
            (500, 0, 0, millis(500)),
            (500, 1, 0, millis(1000)),
            (500, 3, 0, millis(4000)),
            (500, 4, 0, millis(8000)),
            (500, 5, 0, millis(8000)),
            (500, u32::MAX - 1, 0, millis(8000)),
            (1024, 0, 1, millis(1023)),
            (1024, 0, 255, millis(769)),
            (500, 9, 128, millis(7000)),
            // A first pause past the cap is kept, and does not grow.
            (20_000, 3, 0, millis(20_000)),
            (0, 3, 255, millis(0)),
        ] {
            let policy =
                Policy { max_retries: u32::MAX, backoff: millis(first), ..Policy::default() };
            let decided = policy.decide(transient(), retries_made, jitter).unwrap();
            assert_eq!(decided, pause, "{first} {retries_made} {jitter}");
        }
    }

    #[test]
    fn the_error_the_count_and_the_servers_wait_decide_whether_to_retry() {
        let asks = |wait| transient().with_retry_after(Some(wait));
        let too_long = "lost; the server asks to wait 60.01s, which exceeds the limit of 60s";
        for (error, max_retries, retries_made, outcome) in [
            (transient(), 2, 1, Ok(millis(896))),
            (transient(), 2, 2, Err("lost; gave up after 3 attempts")),
            (transient(), 0, 0, Err("lost")),
            (transient().with_retryable(false), 2, 1, Err("lost")),
            (asks(millis(0)), 2, 0, Ok(millis(448))),
            (asks(millis(0)), 2, 1, Ok(millis(896))),
            (asks(millis(1)), 2, 0, Ok(millis(1))),
            (asks(millis(60_000)), 2, 0, Ok(millis(60_000))),
            (asks(millis(60_001)), 2, 0, Err(too_long)),
            (asks(millis(60_001)), 2, 2, Err(too_long)),
            (asks(millis(10)), 1, 1, Err("lost; gave up after 2 attempts")),
        ] {
            let policy = Policy { max_retries, backoff: millis(512), ..Policy::default() };
            let decided = policy.decide(error, retries_made, 128);
            assert_eq!(decided.as_ref().copied().map_err(Error::summary), outcome);
        }
    }
}
