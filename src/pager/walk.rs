//! Decides what follows a page. It does no I/O.

use std::collections::HashSet;
use std::hash::BuildHasher;

use super::flaw::Flaw;
use super::judge::{Judge, Verdict};
use super::link::Link;
use crate::decode::CheckedFields;
use crate::message::query::{Cursors, Query, Window, key};

const MAX_EMPTY_PAGES: u32 = 1000;

/// What a walk does after the current page has been yielded.
pub(super) enum Step<E> {
    Continue,
    Finish,
    Fail(E),
}

pub(super) struct Walk {
    /// The page to fetch next. It advances only when a valid page gives a usable cursor, so after
    /// an error it is also the place to resume from.
    pub(super) window: Window,
    cursors: Cursors,
    /// The cursors used so far, as hashes of 8 bytes each. A collision causes a false error and
    /// never a truncated list.
    followed: HashSet<u64>,
    /// The number of consecutive empty pages.
    empty_pages: u32,
    pub(super) judge: Judge,
}

impl Walk {
    pub(super) fn new(window: Window, cursors: Cursors) -> Self {
        Self { window, cursors, followed: HashSet::new(), empty_pages: 0, judge: Judge::default() }
    }

    /// Checks and records the page that `window` fetched. After an `Err`, that page must not be
    /// yielded.
    pub(super) fn step(
        &mut self,
        query: &Query,
        items: &[CheckedFields],
        link: &Link<'_>,
    ) -> Result<Step<Flaw>, Flaw> {
        if let Some(cursor) = self.window.cursor() {
            self.followed.insert(self.hash(cursor));
        }
        if let Some(cursor) = link.cursor {
            if link.more && self.followed.contains(&self.hash(cursor)) {
                return Err(Flaw::CursorLoop { field: link.field, cursor: cursor.to_owned() });
            }
        }
        match self.judge.examine(query, &self.window, items, link) {
            Verdict::Wrong(flaw) => return Err(flaw),
            Verdict::Truncated(flaw) => return Ok(Step::Fail(flaw)),
            Verdict::Valid => {}
        }
        self.empty_pages = if items.is_empty() { self.empty_pages + 1 } else { 0 };
        Ok(self.advance(query, link))
    }

    /// Moves `window` to the next page, if there is one and its cursor can be used.
    fn advance(&mut self, query: &Query, link: &Link<'_>) -> Step<Flaw> {
        if !link.more || self.judge.has_every_requested_id(query) {
            return Step::Finish;
        }
        // The API refuses this filter together with a cursor.
        if query.has(key::ID) {
            return Step::Fail(Flaw::IdFilterNeedsCursor);
        }
        let Some(cursor) = link.cursor else {
            return Step::Fail(Flaw::NoCursor { field: link.field });
        };
        let next = self.window.moved_to(cursor);
        if let Err(refusal) = query.target(&next, self.cursors) {
            return Step::Fail(Flaw::UnusableCursor { field: link.field, refusal });
        }
        self.window = next;
        if self.empty_pages >= MAX_EMPTY_PAGES {
            return Step::Fail(Flaw::EmptyPages(MAX_EMPTY_PAGES));
        }
        Step::Continue
    }

    fn hash(&self, cursor: &str) -> u64 {
        self.followed.hasher().hash_one(cursor)
    }
}
