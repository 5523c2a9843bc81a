//! The progress of a listing.

use std::collections::BTreeSet;

use super::pages::Batch;
use super::resume::Resume;
use super::unreadable::Unreadable;
use crate::args::Common;
use crate::criteria::{Criteria, Ending};
use crate::messages::say;

#[derive(Default)]
pub struct Record {
    pub pages: u64,
    pub printed: u64,
    pub unreadable: u64,
    /// Whether no user follows the last one who was printed.
    pub is_at_end: bool,
    /// Why the server's count does not confirm the list.
    pub doubt: Option<String>,
    pub resume: Resume,
    max: u64,
    is_resumed: bool,
    /// The counts that the pages gave, for `--total-count`.
    counts: BTreeSet<u64>,
    has_users: bool,
}

impl Record {
    pub fn new(common: &Common) -> Self {
        Self {
            resume: Resume::new(common),
            max: common.max.unwrap_or(u64::MAX),
            is_resumed: common.is_resumed(),
            ..Self::default()
        }
    }

    pub fn is_stopped_by_max(&self) -> bool {
        self.printed >= self.max && !self.is_at_end
    }

    pub fn ending(&self) -> Ending<'_> {
        Ending {
            is_start_to_end: self.is_at_end && !self.is_resumed,
            is_empty: self.printed == 0,
            has_unreadable_users: self.unreadable > 0,
            doubt: self.doubt.as_deref(),
        }
    }

    /// The count to print. One of zero for a list that has users would mislead.
    pub fn lowest_count(&self) -> Option<u64> {
        self.counts.iter().copied().find(|count| *count > 0 || !self.has_users)
    }

    /// Records a page, and returns the users to print.
    pub fn add<U>(&mut self, batch: Batch<U>, criteria: &mut Criteria<U>) -> Vec<U> {
        self.pages += 1;
        self.counts.extend(batch.total_count);
        let mut users: Vec<U> = Vec::new();
        let mut is_cut_by_max = false;
        for user in batch.users {
            self.has_users = true;
            match user {
                Ok(user) if !criteria.admits(&user) => {}
                _ if self.printed >= self.max => is_cut_by_max = true,
                Ok(user) => {
                    self.printed += 1;
                    criteria.note_printed(&user);
                    users.push(user);
                }
                Err(Unreadable(who_and_why)) => {
                    self.unreadable += 1;
                    say(&format!("cannot read {who_and_why}"));
                }
            }
        }
        self.resume.advance(batch.next_cursor.filter(|_| !is_cut_by_max), users.len() as u64);
        self.is_at_end = !batch.more && !is_cut_by_max;
        users
    }
}
