//! What a walk has brought so far.

use super::matches::Matches;
use super::pages::{Batch, Route};
use super::resume::Resume;
use super::selection::Selection;
use super::tally::Tally;
use crate::args::Common;
use crate::args::filters::Wanted;

pub struct Record<R: Route> {
    pub pages: u64,
    /// Whether the list goes on past the last user who was printed.
    pub more: bool,
    pub selection: Selection,
    pub tally: Tally,
    pub matches: Matches<R::User>,
    pub resume: Resume,
}

impl<R: Route> Record<R> {
    pub fn new(common: &Common, wanted: Vec<Wanted<R::User>>) -> Self {
        Self {
            pages: 0,
            more: true,
            selection: Selection::new(common),
            tally: Tally::default(),
            matches: Matches::new(wanted, common),
            resume: Resume::new(common),
        }
    }

    pub fn is_stopped_by_max(&self) -> bool {
        self.selection.is_full() && self.more
    }

    /// Takes in a page, and gives the users to print. `cursor` leads past the page.
    pub fn add(&mut self, batch: Batch<R::User>, cursor: Option<&str>) -> Vec<R::User> {
        self.pages += 1;
        self.tally.add::<R>(&batch);
        for user in batch.users.iter().flatten() {
            self.matches.add(user);
        }
        let users = self.selection.take::<R>(batch.users);
        let is_cut = self.selection.is_cut_mid_page;
        self.resume.advance(if is_cut { None } else { cursor }, users.len() as u64);
        self.more = batch.more || is_cut;
        users
    }
}
