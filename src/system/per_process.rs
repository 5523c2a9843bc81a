//! State that a child of `fork()` must not share with its parent.

use std::sync::OnceLock;
use std::{fmt, process};

/// Holds one value for each process. A child that used its parent's connection would read the
/// parent's replies, and a lock that another thread held at the fork is never released. So a child
/// appends a value of its own, without touching the inherited value or taking a lock.
pub(crate) struct PerProcess<T> {
    owner: u32,
    value: T,
    next: OnceLock<Box<Self>>,
}

impl<T> PerProcess<T> {
    pub(crate) fn new(value: T) -> Self {
        Self { owner: process::id(), value, next: OnceLock::new() }
    }

    /// This process's value, which a child gets from `make`.
    pub(crate) fn get(&self, make: impl FnOnce() -> T) -> &T {
        // Only the newest value can belong to this process. An older one may have the same process
        // ID if it came from an ancestor that has exited.
        match self.next.get() {
            Some(next) => next.get(make),
            None if self.owner == process::id() => &self.value,
            None => &self.next.get_or_init(|| Box::new(Self::new(make()))).value,
        }
    }
}

impl<T> fmt::Debug for PerProcess<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PerProcess").finish_non_exhaustive()
    }
}
