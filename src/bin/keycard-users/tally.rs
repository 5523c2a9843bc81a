//! How the users who came compare with the server's count.
//!
//! The library fails a list that is provably short. What is left for here is the doubt.

use std::collections::{BTreeSet, HashSet};

use crate::messages::count;

#[derive(Default)]
pub struct Tally {
    /// Before our own filters, as the server's count is.
    received: u64,
    counts: BTreeSet<u64>,
    /// A user may come twice in one page. Across pages, the walk fails.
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

    /// The lowest count. A zero beside users is none.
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
