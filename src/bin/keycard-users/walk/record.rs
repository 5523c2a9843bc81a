//! The state of a listing so far.

use super::matches::Matches;
use super::pages::{Batch, Route};
use super::resume::Resume;
use super::selection::Selection;
use crate::args::Common;
use crate::criteria::Criteria;
use crate::email_file::comparison::Comparison;
use crate::tally::Tally;

pub struct Record<R: Route> {
    pub pages: u64,
    /// Whether the list continues after the last user who was printed.
    pub more: bool,
    pub is_filtered: bool,
    pub caveat: Option<&'static str>,
    pub selection: Selection<R::User>,
    pub tally: Tally,
    pub matches: Matches<R::User>,
    pub email_file: Option<Comparison>,
    pub resume: Resume,
}

impl<R: Route> Record<R> {
    pub fn new(common: &Common, criteria: Criteria<R::User>) -> Self {
        let Criteria { wanted, local_filters, caveat, email_file } = criteria;
        Self {
            pages: 0,
            more: true,
            is_filtered: !wanted.is_empty() || !local_filters.is_empty(),
            caveat,
            selection: Selection::new(local_filters, common.max),
            tally: Tally::default(),
            matches: Matches::new(wanted),
            email_file: email_file.map(Comparison::new),
            resume: Resume::new(common),
        }
    }

    pub fn is_stopped_by_max(&self) -> bool {
        self.selection.is_full() && self.more
    }

    pub fn is_start_to_end(&self, common: &Common) -> bool {
        !self.more && !common.is_resumed()
    }

    /// Records a page, and returns the users to print. `cursor` is the cursor of the next page.
    pub fn add(&mut self, batch: Batch<R::User>, cursor: Option<&str>) -> Vec<R::User> {
        self.pages += 1;
        self.tally.start_page(batch.total_count);
        let mut users: Vec<R::User> = Vec::new();
        for user in batch.users {
            self.tally.add(user.as_ref().ok().map(R::id));
            if let Ok(user) = &user {
                self.matches.add(user);
                if let Some(comparison) = &mut self.email_file {
                    comparison.add(R::email(user));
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
