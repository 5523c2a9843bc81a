//! The rule for what follows a page. Pure.

use std::collections::HashSet;
use std::hash::BuildHasher;

use super::flaw::Flaw;
use super::judge::Judge;
use super::link::Link;
use crate::decode::Mark;
use crate::message::query::{Query, Window, key};

const MAX_EMPTY_PAGES: u32 = 1000;

/// What a walk does next, once the page before has been yielded.
pub(super) enum Step<E> {
    Continue,
    Finish,
    DeadEnd(E),
}

pub(super) struct Walk {
    /// The first page that is not known to be behind us.
    pub(super) window: Window,
    /// Hashes, so that a page costs 8 bytes. A collision is a false error, never a short list.
    followed: HashSet<u64>,
    empty_pages: u32,
    judge: Judge,
}

impl Walk {
    pub(super) fn new(window: Window) -> Self {
        Self { window, followed: HashSet::new(), empty_pages: 0, judge: Judge::default() }
    }

    /// Takes in the page that `window` fetched. After an `Err`, that page must not be yielded.
    pub(super) fn step(
        &mut self,
        query: &Query,
        items: &[Mark],
        link: &Link<'_>,
    ) -> Result<Step<Flaw>, Flaw> {
        let &Link { more, cursor, field, .. } = link;
        self.followed.extend(self.window.cursor().map(|cursor| self.hash(cursor)));
        if let Some(cursor) = cursor.filter(|next| more && self.followed.contains(&self.hash(next)))
        {
            return Err(Flaw::CursorLoop { field, cursor: cursor.to_owned() });
        }
        if let Some(shortfall) = self.judge.examine(query, &self.window, items, link)? {
            return Ok(Step::DeadEnd(shortfall));
        }
        let ids = query.values(key::ID).count() as u64;
        let next = match cursor {
            _ if !more || (1..=self.judge.came()).contains(&ids) => return Ok(Step::Finish),
            _ if ids > 0 => return Ok(Step::DeadEnd(Flaw::PagedIds)),
            None => return Ok(Step::DeadEnd(Flaw::NoCursor { field })),
            Some(cursor) => self.window.moved_to(cursor),
        };
        if let Err(refusal) = query.target(&next) {
            return Ok(Step::DeadEnd(Flaw::UnusableCursor { field, refusal }));
        }
        self.window = next;
        self.empty_pages = if items.is_empty() { self.empty_pages + 1 } else { 0 };
        if self.empty_pages >= MAX_EMPTY_PAGES {
            return Ok(Step::DeadEnd(Flaw::EmptyPages(MAX_EMPTY_PAGES)));
        }
        Ok(Step::Continue)
    }

    fn hash(&self, cursor: &str) -> u64 {
        self.followed.hasher().hash_one(cursor)
    }
}
