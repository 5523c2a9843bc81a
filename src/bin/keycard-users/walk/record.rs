//! The state of a listing so far.

use std::collections::BTreeSet;

use super::matches::Matches;
use super::pages::{Batch, Route};
use super::resume::Resume;
use super::selection::Selection;
use crate::args::Common;
use crate::criteria::Criteria;
use crate::email_file::comparison::Comparison;

pub struct Record<R: Route> {
    pub pages: u64,
    /// Whether the list continues after the last user who was printed.
    pub more: bool,
    /// The warnings about the file of addresses, and then any about the server's count.
    pub doubts: Vec<String>,
    /// The counts that the pages gave, for `--total-count`.
    counts: BTreeSet<u64>,
    has_users: bool,
    pub is_filtered: bool,
    pub local_flags: Vec<&'static str>,
    pub caveat: Option<&'static str>,
    pub selection: Selection<R::User>,
    pub matches: Matches<R::User>,
    pub email_file: Option<Comparison<R::User>>,
    pub resume: Resume,
}

impl<R: Route> Record<R> {
    pub fn new(common: &Common, criteria: Criteria<R::User>) -> Self {
        let (doubts, local_flags) = (criteria.file_doubts(), criteria.local_flags());
        let Criteria { wanted, local_filters, caveat, email_file } = criteria;
        Self {
            pages: 0,
            more: true,
            doubts,
            counts: BTreeSet::new(),
            has_users: false,
            is_filtered: !wanted.is_empty() || !local_flags.is_empty(),
            local_flags,
            caveat,
            selection: Selection::new(local_filters, common.max),
            matches: Matches::new(wanted),
            email_file,
            resume: Resume::new(common),
        }
    }

    pub fn is_stopped_by_max(&self) -> bool {
        self.selection.is_full() && self.more
    }

    pub fn is_start_to_end(&self, common: &Common) -> bool {
        !self.more && !common.is_resumed()
    }

    /// The count to print. One of zero for a list that has users would mislead.
    pub fn lowest_count(&self) -> Option<u64> {
        self.counts.iter().copied().find(|count| *count > 0 || !self.has_users)
    }

    /// Records a page, and returns the users to print. `cursor` is the cursor of the next page.
    pub fn add(&mut self, batch: Batch<R::User>, cursor: Option<&str>) -> Vec<R::User> {
        self.pages += 1;
        self.counts.extend(batch.total_count);
        self.has_users |= batch.len > 0;
        let mut users: Vec<R::User> = Vec::new();
        for user in batch.users {
            if let Ok(user) = &user {
                self.matches.add(user);
                if let Some(comparison) = &mut self.email_file {
                    if !comparison.add(user) {
                        continue;
                    }
                }
            }
            users.extend(self.selection.take(user));
        }
        let is_cut = self.selection.is_cut_mid_page;
        self.resume.advance(if is_cut { None } else { cursor }, users.len() as u64);
        self.more = batch.more || is_cut;
        users
    }
}
