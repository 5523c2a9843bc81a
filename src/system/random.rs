//! Random bits for request IDs and jitter. Not for secrets.

use std::hash::{BuildHasher, RandomState};
use std::time::SystemTime;

/// The standard library keys each `RandomState` anew, from a seed that the system gives it.
/// The clock tells apart processes that were forked or restored with one seed.
pub(crate) fn next() -> u64 {
    RandomState::new().hash_one(SystemTime::now())
}
