//! Finds an address that is an account's with a list's number or a name joined to it, as in
//! `1.ann@example.com` or `Lee-ann@example.com`. What follows that text is called a tail.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};

use super::words::Parts;

/// The limit that mail servers put on the part before the `@`.
const MAX_LOCAL_BYTES: usize = 64;

/// It keeps hashes instead of addresses. A collision causes only a needless failure.
#[derive(Default)]
pub struct Tails {
    hasher: RandomState,
    /// The [`stem`] of each address in the file that has a tail.
    stems: HashSet<u64>,
    /// Each account that has one of those stems, and so may be a tail.
    accounts: HashSet<u64>,
}

impl Tails {
    pub fn add(&mut self, listed: Parts<'_>) {
        if tails(listed).next().is_some() {
            self.stems.insert(self.hasher.hash_one(stem(listed)));
        }
    }

    pub fn compare(&mut self, account: Parts<'_>) {
        if !self.stems.is_empty() && self.stems.contains(&self.hasher.hash_one(stem(account))) {
            self.accounts.insert(self.hasher.hash_one(account.text));
        }
    }

    /// Returns the tail of this address that an account has.
    pub fn account_in<'a>(&self, listed: Parts<'a>) -> Option<&'a str> {
        if self.accounts.is_empty() {
            return None;
        }
        tails(listed).find(|tail| self.accounts.contains(&self.hasher.hash_one(tail)))
    }
}

/// The end that an address shares with all of its tails. One address can have many of those.
fn stem(address: Parts<'_>) -> &str {
    let hyphen: Option<usize> = address.local.bytes().rposition(|byte| byte == b'-');
    let end: &str = &address.text[hyphen.map_or(0, |at| at + 1)..];
    end.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.')
}

/// Only a dot after a number counts, because `ann.lee@` says nothing about `lee@`.
fn tails(address: Parts<'_>) -> impl Iterator<Item = &str> {
    let local: &[u8] = address.local.as_bytes();
    let digits: usize = local.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let is_joint =
        move |at: &usize| local[*at] == b'-' || (local[*at] == b'.' && *at == digits && digits > 0);
    // Without the limit, a long run of hyphens would take quadratic time.
    let joints = (local.len().saturating_sub(MAX_LOCAL_BYTES + 1)..local.len()).filter(is_joint);
    joints.map(|at| &address.text[at + 1..])
}
