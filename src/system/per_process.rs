//! State that a child of `fork()` must not share with its parent.

use std::sync::OnceLock;
use std::{fmt, process};

/// A child that used its parent's connection would read the parent's replies, and a lock that
/// another thread held at the fork stays held for ever. So a child adds a value of its own here,
/// and neither touches the inherited one nor takes a lock to get past it.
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
        // Only the newest can be ours. An older one may bear our ID, from an ancestor that ended.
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
