//! The rule for what follows a page. Pure.

use std::collections::HashSet;
use std::fmt;
use std::hash::BuildHasher;

use super::link::{Direction, Link};
use crate::error::quote::excerpt;
use crate::message::query::check_length;
use crate::{Error, ErrorKind};

const MAX_EMPTY_PAGES: u32 = 1000;

/// What to do once the page has been yielded.
pub(super) enum Step {
    Continue,
    Finish,
    DeadEnd(Error),
}

pub(super) struct Walk {
    pub(super) direction: Direction,
    cursor: Option<String>,
    /// Hashes, so that a page costs 8 bytes. A collision is a false error, never a short list.
    followed: HashSet<u64>,
    empty_pages: u32,
}

impl Walk {
    pub(super) fn new(direction: Direction, cursor: Option<String>) -> Self {
        let mut walk = Self { direction, cursor: None, followed: HashSet::new(), empty_pages: 0 };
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
    pub(super) fn step(&mut self, link: Link<'_>, page_is_empty: bool) -> Result<Step, Error> {
        let Link { more, cursor, field } = link;
        let incomplete = |why: String| {
            Error::new(ErrorKind::Pagination, format!("the list is incomplete: {why}"))
        };
        if !more {
            return Ok(Step::Finish);
        }
        let Some(cursor) = cursor else {
            return Ok(Step::DeadEnd(incomplete(format!(
                "more users follow, but the cursor {field} is missing"
            ))));
        };
        if let Err(range) = check_length(format_args!("the cursor {field}"), cursor) {
            return Ok(Step::DeadEnd(incomplete(format!("more users follow, but {range}"))));
        }
        if !self.follow(cursor) {
            return Err(incomplete(format!(
                "{field} leads back to the cursor \"{}\", which was followed already",
                excerpt(cursor)
            )));
        }
        self.empty_pages = if page_is_empty { self.empty_pages + 1 } else { 0 };
        if self.empty_pages >= MAX_EMPTY_PAGES {
            return Ok(Step::DeadEnd(incomplete(format!(
                "the server sent {MAX_EMPTY_PAGES} empty pages in a row"
            ))));
        }
        Ok(Step::Continue)
    }

    /// Moves on to `cursor`, unless the walk has been there.
    fn follow(&mut self, cursor: &str) -> bool {
        let is_new = self.followed.insert(self.followed.hasher().hash_one(cursor));
        if is_new {
            self.cursor = Some(cursor.to_owned());
        }
        is_new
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
