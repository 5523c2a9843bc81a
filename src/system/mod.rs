//! What the client needs from the operating system, other than the network.

pub(crate) mod attempt_timer;
pub(crate) mod env;
pub(crate) mod per_process;

use std::hash::{BuildHasher, RandomState};
use std::time::SystemTime;

/// Returns random bits for request IDs and jitter. They are not fit for secrets. The standard
/// library gives each `RandomState` a new key, and the clock separates processes that were forked
/// or restored with the same key.
pub(crate) fn random() -> u64 {
    RandomState::new().hash_one(SystemTime::now())
}
