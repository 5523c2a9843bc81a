//! Walks a list, page by page or item by item. Both routes run on this.

mod link;
mod walk;

use std::{mem, vec};

pub(crate) use link::Paging;

use crate::Error;
use crate::decode::Body;
use crate::message::query::{MAX_PAGE_SIZE, Window};
use crate::message::reply::Head;
use link::Direction;
use walk::{Step, Walk};

/// Where pages come from: the network, or a fuzzer's script.
pub(crate) trait Source {
    type Paging: Paging;
    type Item;

    fn fetch(&self, window: &Window) -> Result<Fetched<Self>, Error>;
}

pub(crate) type Fetched<S> = (Body<<S as Source>::Paging, <S as Source>::Item>, Head);

#[derive(Debug)]
enum State {
    Fetch,
    Fail(Error),
    Done,
}

#[derive(Debug)]
pub(crate) struct Pages<S> {
    source: S,
    page_size: u32,
    walk: Walk,
    state: State,
}

impl<S: Source> Pages<S> {
    pub(crate) fn new(source: S, window: Window) -> Self {
        let state = match (&window.after, &window.before) {
            (Some(_), Some(_)) => State::Fail(Error::invalid_input(
                "a walk goes one way: give `after` or `before`, not both",
            )),
            _ => State::Fetch,
        };
        let walk = match window.before {
            Some(cursor) => Walk::new(Direction::Backward, Some(cursor)),
            None => Walk::new(Direction::Forward, window.after),
        };
        Self { source, page_size: window.page_size.unwrap_or(MAX_PAGE_SIZE), walk, state }
    }

    pub(crate) fn resume_cursor(&self) -> Option<&str> {
        self.walk.cursor()
    }

    fn fetch(&mut self) -> Result<Fetched<S>, Error> {
        let (cursor, page_size) = (self.walk.cursor().map(str::to_owned), Some(self.page_size));
        let (body, head) = self.source.fetch(&match self.walk.direction {
            Direction::Forward => Window { after: cursor, before: None, page_size },
            Direction::Backward => Window { after: None, before: cursor, page_size },
        })?;
        let blame = |error: Error| error.with_status(head.status).with_request_id(&head.request_id);
        let is_empty = body.items.is_empty();
        self.state =
            match self.walk.step(body.paging.link(self.walk.direction), is_empty).map_err(blame)? {
                Step::Continue => State::Fetch,
                Step::Finish => State::Done,
                Step::DeadEnd(error) => State::Fail(blame(error)),
            };
        Ok((body, head))
    }
}

impl<S: Source> Iterator for Pages<S> {
    type Item = Result<Fetched<S>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        match mem::replace(&mut self.state, State::Done) {
            State::Fetch => Some(self.fetch()),
            State::Fail(error) => Some(Err(error)),
            State::Done => None,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Items<S, T> {
    pages: Pages<S>,
    held: vec::IntoIter<T>,
    /// The cursor that fetched `held`.
    held_cursor: Option<String>,
}

impl<S: Source<Item = T>, T> Items<S, T> {
    pub(crate) fn new(pages: Pages<S>) -> Self {
        Self { pages, held: vec::IntoIter::default(), held_cursor: None }
    }

    pub(crate) fn resume_cursor(&self) -> Option<&str> {
        match self.held.len() {
            0 => self.pages.resume_cursor(),
            _ => self.held_cursor.as_deref(),
        }
    }

    /// Fetches pages until one has items.
    fn refill(&mut self) -> Option<Result<(), Error>> {
        // Frees the spent page before the next one arrives.
        self.held = vec::IntoIter::default();
        while self.held.len() == 0 {
            self.held_cursor = self.pages.resume_cursor().map(str::to_owned);
            let mut items = match self.pages.next()? {
                Ok((body, _)) => body.items,
                Err(error) => return Some(Err(error)),
            };
            if self.pages.walk.direction == Direction::Backward {
                items.reverse();
            }
            self.held = items.into_iter();
        }
        Some(Ok(()))
    }
}

impl<S: Source<Item = T>, T> Iterator for Items<S, T> {
    type Item = Result<T, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.held.len() == 0 {
            if let Err(error) = self.refill()? {
                return Some(Err(error));
            }
        }
        self.held.next().map(Ok)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.held.len(), None)
    }
}
