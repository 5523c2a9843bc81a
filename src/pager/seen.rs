//! Recognizes a user who has come before, in flat memory.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, Hasher, RandomState};
use std::mem;

/// How many of the latest users are always remembered. docs/errors.md states it.
const WINDOW: usize = 3000;

/// Each user's place, from 1, under a keyed hash of their ID. A collision is a false error, never
/// a short list, and has a chance of under one in a billion for a million users.
type Places = HashMap<u64, u64, BuildHasherDefault<Hashed>>;

/// Remembers the latest users, and for good the 1st, 2nd, 4th, 8th and so on. So a list that runs
/// in a circle is caught however long the circle is.
#[derive(Default)]
pub(super) struct Seen {
    newer: Places,
    older: Places,
    key: RandomState,
    count: u64,
}

impl Seen {
    /// How many different users have come.
    pub(super) fn count(&self) -> u64 {
        self.count
    }

    /// Adds a user, and gives their place: an earlier one if they have come before.
    pub(super) fn add(&mut self, id: Option<&[u8]>) -> u64 {
        let next = self.count + 1;
        let place = id.map_or(next, |id| {
            let hash = self.key.hash_one(id);
            *self.older.get(&hash).unwrap_or_else(|| self.newer.entry(hash).or_insert(next))
        });
        self.count = self.count.max(place);
        place
    }

    pub(super) fn forget_old(&mut self) {
        if self.newer.len() >= WINDOW {
            self.newer.extend(self.older.drain().filter(|(_, place)| place.is_power_of_two()));
            mem::swap(&mut self.newer, &mut self.older);
        }
    }
}

/// The keys are hashes already.
#[derive(Default)]
struct Hashed(u64);

impl Hasher for Hashed {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, byte| hash << 8 | u64::from(*byte));
    }

    fn write_u64(&mut self, hash: u64) {
        self.0 = hash;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
