//! Compares the number of items received with the server's count.
//!
//! The library returns an error when the count proves that a list is truncated. This module warns
//! about the two cases that it lets pass: no count, and a small shortfall under a changing count.

use std::collections::{BTreeSet, HashSet};

use crate::messages::count;

#[derive(Default)]
pub struct Tally {
    /// This is counted before the command's own filters, as the server's count is.
    received: u64,
    counts: BTreeSet<u64>,
    /// A user may appear twice in one page. A repeat across pages is an error in the library.
    ids_in_page: HashSet<String>,
}

impl Tally {
    pub fn start_page(&mut self, total_count: Option<u64>) {
        self.counts.extend(total_count);
        self.ids_in_page.clear();
    }

    /// Without an `id`, the item is counted as a new one.
    pub fn add(&mut self, id: Option<&str>) {
        let is_repeat = id.is_some_and(|id| !self.ids_in_page.insert(id.to_owned()));
        if !is_repeat {
            self.received += 1;
        }
    }

    /// Returns the lowest count. A count of zero for a list that has items is ignored.
    pub fn counted(&self) -> Option<u64> {
        self.counts.iter().copied().find(|count| *count > 0 || self.received == 0)
    }

    /// Call it only after a listing from the start to the end. `noun` says what was listed.
    pub fn warning(&self, noun: &str) -> Option<String> {
        let Some(counted) = self.counted() else {
            return Some("the server gave no count to check the list against".to_owned());
        };
        (self.received < counted).then(|| {
            format!(
                "the server counts at least {}, but sent {}; the list may have changed \
                 meanwhile, so list again to be sure",
                count(counted, noun),
                self.received
            )
        })
    }
}
