//! What the client asks of the operating system, the network apart.

pub(crate) mod attempt_timer;
pub(crate) mod env;
pub(crate) mod per_process;

use std::hash::{BuildHasher, RandomState};
use std::time::SystemTime;

/// Bits for request IDs and jitter, not for secrets. The standard library keys each `RandomState`
/// anew, and the clock tells apart processes that were forked or restored with one seed.
pub(crate) fn random() -> u64 {
    RandomState::new().hash_one(SystemTime::now())
}
