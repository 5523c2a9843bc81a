//! The rule for what follows a page. Pure.

use std::collections::HashSet;
use std::fmt;
use std::hash::BuildHasher;

use super::flaw::Flaw;
use super::judge::Judge;
use super::link::{Direction, Link};
use crate::decode::Mark;
use crate::message::query::{Query, check_length};

const MAX_EMPTY_PAGES: u32 = 1000;

/// What to do once the page has been yielded.
pub(super) enum Step {
    Continue,
    Finish,
    DeadEnd(Flaw),
}

pub(super) struct Walk {
    pub(super) direction: Direction,
    cursor: Option<String>,
    /// Hashes, so that a page costs 8 bytes. A collision is a false error, never a short list.
    followed: HashSet<u64>,
    empty_pages: u32,
    judge: Judge,
}

impl Walk {
    pub(super) fn new(direction: Direction, cursor: Option<String>, query: &Query) -> Self {
        let judge = Judge::new(query, cursor.is_none());
        let mut walk =
            Self { direction, cursor: None, followed: HashSet::new(), empty_pages: 0, judge };
        if let Some(cursor) = cursor {
            walk.follow(&cursor);
        }
        walk
    }

    /// The cursor of the first page that is not known to be behind us.
    pub(super) fn cursor(&self) -> Option<&str> {
        self.cursor.as_deref()
    }

    /// Takes in the page that `cursor` fetched. After an `Err`, that page must not be yielded.
    pub(super) fn step(&mut self, users: &[Mark], link: &Link<'_>) -> Result<Step, Flaw> {
        let &Link { more, cursor, field, .. } = link;
        if let Some(cursor) =
            cursor.filter(|cursor| more && self.followed.contains(&self.hash(cursor)))
        {
            return Err(Flaw::CursorLoop { field, cursor: cursor.to_owned() });
        }
        if let Some(shortfall) = self.judge.examine(users, link)? {
            return Ok(Step::DeadEnd(shortfall));
        }
        let cursor = match (more, self.judge.has_every_id(), cursor) {
            (false, ..) | (_, Some(true), _) => return Ok(Step::Finish),
            (_, Some(false), _) => return Ok(Step::DeadEnd(Flaw::PagedIds)),
            (_, _, None) => return Ok(Step::DeadEnd(Flaw::NoCursor { field })),
            (_, _, Some(cursor)) => cursor,
        };
        if let Err(range) = check_length(format_args!("the cursor {field}"), cursor) {
            return Ok(Step::DeadEnd(Flaw::UnusableCursor(range)));
        }
        self.follow(cursor);
        self.empty_pages = if users.is_empty() { self.empty_pages + 1 } else { 0 };
        if self.empty_pages >= MAX_EMPTY_PAGES {
            return Ok(Step::DeadEnd(Flaw::EmptyPages(MAX_EMPTY_PAGES)));
        }
        Ok(Step::Continue)
    }

    fn follow(&mut self, cursor: &str) {
        self.followed.insert(self.hash(cursor));
        self.cursor = Some(cursor.to_owned());
    }

    fn hash(&self, cursor: &str) -> u64 {
        self.followed.hasher().hash_one(cursor)
    }
}

impl fmt::Debug for Walk {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Walk")
            .field("direction", &self.direction)
            .field("cursor", &self.cursor)
            .finish_non_exhaustive()
    }
}
