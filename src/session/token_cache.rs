//! Holds a service account's token, and lets one thread at a time renew it.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::shutdown::Shutdown;
use crate::decode::Grant;
use crate::system::attempt_timer::AttemptTimer;
use crate::{Error, ErrorKind};

/// How early a token is renewed, or half its life if that is less.
const RENEWAL_MARGIN: Duration = Duration::from_secs(60);

#[derive(Default)]
pub(crate) struct TokenCache {
    state: Mutex<State>,
    renewal_ended: Condvar,
}

#[derive(Default)]
struct State {
    /// How the latest renewal ended.
    latest: Option<Result<Token, Error>>,
    renewing: bool,
}

struct Token {
    value: Arc<str>,
    asked_at: Instant,
    usable_for: Duration,
}

/// Ends a renewal when dropped, so that a panic during the fetch lets another thread take over.
struct Renewal<'a>(&'a TokenCache);

impl Drop for Renewal<'_> {
    fn drop(&mut self) {
        self.0.lock().renewing = false;
        self.0.renewal_ended.notify_all();
    }
}

impl TokenCache {
    /// Returns the cached token, or the outcome of one `fetch` that all waiting threads share. The
    /// lock is released during the fetch, so that each thread can time out on its own.
    pub(crate) fn get(
        &self,
        timer: AttemptTimer,
        shutdown: &Shutdown,
        fetch: impl FnOnce() -> Result<Grant, Error>,
    ) -> Result<Arc<str>, Error> {
        let mut state = self.lock();
        let mut waited = false;
        loop {
            shutdown.check()?;
            match &state.latest {
                Some(Ok(token)) if token.asked_at.elapsed() < token.usable_for => {
                    return Ok(token.value.clone());
                }
                // The other thread's timeout may have been shorter than ours.
                Some(Err(error)) if waited && error.kind() != ErrorKind::Timeout => {
                    return Err(error.clone());
                }
                _ if !state.renewing => break,
                _ => {}
            }
            let wait = self.renewal_ended.wait_timeout(state, timer.remaining()?);
            state = wait.unwrap_or_else(PoisonError::into_inner).0;
            waited = true;
        }
        *state = State { latest: None, renewing: true };
        drop(state);
        let _renewal = Renewal(self);

        let asked_at = Instant::now();
        let outcome = fetch().map(|Grant { token, lifetime }| Token {
            value: token.into(),
            asked_at,
            usable_for: lifetime - RENEWAL_MARGIN.min(lifetime / 2),
        });
        let value = outcome.as_ref().map(|token| token.value.clone()).map_err(Error::clone);
        self.lock().latest = Some(outcome);
        value
    }

    /// Makes the waiting threads notice a shutdown. They cannot rely on the renewing thread, which
    /// may be in a connect that nothing interrupts.
    pub(crate) fn wake_waiters(&self) {
        let _state = self.lock();
        self.renewal_ended.notify_all();
    }

    pub(crate) fn latest(&self) -> Option<Arc<str>> {
        Some(self.lock().latest.as_ref()?.as_ref().ok()?.value.clone())
    }

    /// Forgets a token that the server refused, unless another thread has replaced it already.
    pub(crate) fn forget(&self, refused: &Arc<str>) {
        let mut state = self.lock();
        if matches!(&state.latest, Some(Ok(token)) if Arc::ptr_eq(&token.value, refused)) {
            state.latest = None;
        }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
