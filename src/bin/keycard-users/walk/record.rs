//! The progress of a listing.

use std::collections::BTreeSet;

use super::pages::Batch;
use super::resume::Resume;
use super::unreadable::Unreadable;
use crate::args::Common;
use crate::criteria::{Account, Criteria, Selection};
use crate::messages::say;
use crate::verdict::{Extent, Facts};

#[derive(Default)]
pub struct Record {
    pub facts: Facts,
    pub pages: u64,
    /// Whether no user follows the last one who was printed.
    pub is_at_end: bool,
    pub resume: Resume,
    max: u64,
    is_resumed: bool,
    /// The counts that the pages gave.
    counts: BTreeSet<u64>,
}

pub fn initial_facts(common: &Common) -> Facts {
    Facts { is_strict: common.strict, keeps_going: common.keep_going, ..Facts::default() }
}

impl Record {
    pub fn new(common: &Common) -> Self {
        Self {
            facts: initial_facts(common),
            resume: Resume::new(common),
            max: common.max.unwrap_or(u64::MAX),
            is_resumed: common.is_resumed(),
            ..Self::default()
        }
    }

    /// A listing is not stopped on its last page, because an error may still follow that page.
    pub fn is_stopped(&self) -> bool {
        (self.facts.without_roles.is_some() || self.facts.printed >= self.max) && !self.is_at_end
    }

    pub fn final_facts(&self) -> Facts {
        let is_whole: bool = self.is_at_end && !self.is_resumed;
        Facts { extent: if is_whole { Extent::Whole } else { Extent::Part }, ..self.facts.clone() }
    }

    /// Returns the lowest count. One of zero for a list that has users would mislead.
    pub fn server_count(&self) -> Option<u64> {
        self.counts.iter().copied().find(|count| *count > 0 || self.facts.received == 0)
    }

    /// Records a page, and returns the users to print.
    pub fn add<U: Account>(&mut self, batch: Batch<U>, criteria: &mut Criteria<U>) -> Vec<U> {
        self.pages += 1;
        self.counts.extend(batch.total_count);
        let mut users: Vec<U> = Vec::new();
        let mut is_cut_by_max = false;
        for user in batch.users {
            self.facts.received += 1;
            match user.map(|user| (criteria.select(&user), user)) {
                Ok((Selection::LeaveOut, _)) => {}
                Ok((Selection::NoRoles, user)) => {
                    self.facts.without_roles = Some(user.id().to_owned());
                    self.facts.printed -= users.len() as u64;
                    users.clear();
                    break;
                }
                _ if self.facts.printed >= self.max => is_cut_by_max = true,
                Ok((Selection::NoStatus, _)) => self.facts.without_status += 1,
                Ok((Selection::UnknownStatus, _)) => self.facts.unknown_status += 1,
                Ok((Selection::Print, user)) => {
                    self.facts.printed += 1;
                    users.push(user);
                }
                Err(Unreadable(who_and_why)) => {
                    self.facts.unreadable += 1;
                    say(&format!("cannot read {who_and_why}"));
                }
            }
        }
        self.resume.advance(batch.next_cursor.filter(|_| !is_cut_by_max), users.len() as u64);
        self.is_at_end = !batch.more && !is_cut_by_max;
        users
    }
}
