//! Records that a client has been shut down, and ends its pauses when it is.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::Error;
use crate::system::per_process::PerProcess;

#[derive(Debug)]
pub(crate) struct Shutdown {
    /// A child of `fork()` gets a copy, so it inherits a shutdown but cannot cause its parent's.
    has_begun: AtomicBool,
    pauses: PerProcess<Pauses>,
}

#[derive(Default)]
struct Pauses {
    /// A thread holds this between reading `has_begun` and waiting, so that it misses no wake-up.
    lock: Mutex<()>,
    wake_up: Condvar,
}

impl Shutdown {
    pub(crate) fn new() -> Self {
        Self { has_begun: AtomicBool::new(false), pauses: PerProcess::new(Pauses::default()) }
    }

    pub(crate) fn begin(&self) {
        self.has_begun.store(true, SeqCst);
        let (_lock, wake_up) = self.lock();
        wake_up.notify_all();
    }

    /// Fails once the shutdown has begun.
    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.has_begun.load(SeqCst) { Err(Error::shutdown()) } else { Ok(()) }
    }

    /// Returns after `time`, or as soon as the shutdown has begun.
    pub(crate) fn sleep(&self, time: Duration) {
        let (lock, wake_up) = self.lock();
        drop(wake_up.wait_timeout_while(lock, time, |()| !self.has_begun.load(SeqCst)));
    }

    fn lock(&self) -> (MutexGuard<'_, ()>, &Condvar) {
        let Pauses { lock, wake_up } = self.pauses.get(Pauses::default);
        (lock.lock().unwrap_or_else(PoisonError::into_inner), wake_up)
    }
}
