//! How the users who came compare with the server's count.
//!
//! The library fails a list that is provably short. What is left for here is the doubt.

use std::collections::{BTreeSet, HashSet};

use super::pages::{Batch, Route};
use crate::messages::count;

#[derive(Default)]
pub struct Tally {
    /// Before `--status`, as the server's count is.
    came: u64,
    counts: BTreeSet<u64>,
}

impl Tally {
    pub fn add<R: Route>(&mut self, batch: &Batch<R::User>) {
        // A user may come twice in one page. Across pages, the walk fails.
        let mut ids: HashSet<&str> = HashSet::new();
        for user in &batch.users {
            let is_repeat = user.as_ref().is_ok_and(|user| !ids.insert(R::id(user)));
            if !is_repeat {
                self.came += 1;
            }
        }
        self.counts.extend(batch.total_count);
    }

    /// The lowest count. A zero beside users is none.
    pub fn counted(&self) -> Option<u64> {
        self.counts.iter().copied().find(|count| *count > 0 || self.came == 0)
    }

    /// For a walk from the start to the end.
    pub fn doubt(&self) -> Option<String> {
        let Some(counted) = self.counted() else {
            return Some("the server gave no count to check the list against".to_owned());
        };
        (self.came < counted).then(|| {
            format!(
                "the server counts at least {}, but sent {}; people may have joined or left \
                 meanwhile, so list again to be sure",
                count(counted, "user"),
                self.came
            )
        })
    }
}
