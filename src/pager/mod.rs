//! Follows pagination, page by page or item by item, for every route. One pass through a list is
//! called a walk in this code, and a listing in the manual.

mod filters;
mod flaw;
mod judge;
mod link;
mod selection;
mod walk;

use std::vec;

pub(crate) use flaw::Subject;
pub(crate) use link::Paging;

use crate::Error;
use crate::decode::{Body, Listed};
use crate::message::Head;
use crate::message::query::{Count, Cursors, MAX_PAGE_SIZE, Query, Window, key};
use flaw::Flaw;
use judge::{Judge, Verdict};
use selection::keep_matches;
use walk::{Step, Walk};

/// Where pages come from: the network, or a fuzzer's script.
pub(crate) trait Source {
    type Paging: Paging;
    type Item;

    /// The path and parameters that are sent with every page request.
    fn query(&self) -> &Query;

    fn cursors(&self) -> Cursors;

    fn subject(&self) -> Subject;

    fn fetch(&self, window: &Window) -> Result<(Contents<Self>, Head), Error>;

    /// The server's text, made safe to put in an error.
    fn quote(&self, text: &str) -> String;
}

pub(crate) type Contents<S> = Listed<<S as Source>::Paging, <S as Source>::Item>;
pub(crate) type Fetched<S> = (Body<<S as Source>::Paging, <S as Source>::Item>, Head);

/// Returns the page at `window` or, with a client's filter, the first from there that has a match.
pub(crate) fn page<S: Source>(source: S, window: Window) -> Result<Fetched<S>, Error> {
    if source.query().selection.is_empty() {
        single_page(&source, &window)
    } else {
        Pages::new(source, window).first_with_match()
    }
}

/// Fetches one page and shows it to a new [`Judge`].
///
/// That detects an ignored filter, a zone with pagination disabled, a zone page that reports more
/// items but has no cursor, and a single-page list that is shorter than its count. It does not
/// check that the next cursor is usable, and it has no earlier page to compare IDs with. No later
/// page can supply a required count, so this one must have it.
fn single_page<S: Source>(source: &S, window: &Window) -> Result<Fetched<S>, Error> {
    check_start(source.query(), window)?;
    let ((body, checked), head) = source.fetch(window)?;
    let link = body.paging.link(body.more_flags, window.is_backward());
    let mut judge: Judge = Judge::default();
    let flaw: Flaw = match judge.examine(source.query(), window, &checked, &link) {
        Verdict::Valid if judge.lacks_required_count(source.query()) => Flaw::NoCount,
        Verdict::Valid => return Ok((body, head)),
        Verdict::Truncated(flaw) | Verdict::Wrong(flaw) => flaw,
    };
    Err(error_for(flaw, source, &head))
}

/// The count is of the whole list, so it says nothing about the part that follows a cursor.
fn check_start(query: &Query, window: &Window) -> Result<(), Error> {
    if query.count == Count::Required && window.cursor().is_some() {
        let message: &str = "a listing that starts at a cursor cannot be checked against the count";
        return Err(Error::invalid_input(message)
            .with_advice("with require_count, start over without `after` or `before`"));
    }
    Ok(())
}

fn error_for(flaw: Flaw, source: &impl Source, head: &Head) -> Error {
    let sort = source.query().values(key::SORT).next();
    let error = flaw.explain(source.subject(), sort, |text| source.quote(text));
    error.with_status(head.status).with_request_id(&head.request_id)
}

pub(crate) struct Pages<S> {
    source: S,
    walk: Walk,
    next: Step<Error>,
}

impl<S: Source> Pages<S> {
    pub(crate) fn new(source: S, mut window: Window) -> Self {
        let next = match (&window.after, &window.before) {
            (Some(_), Some(_)) => Step::Fail(Error::invalid_input(
                "a listing has one direction: give `after` or `before`, not both",
            )),
            _ => check_start(source.query(), &window).map_or_else(Step::Fail, |()| Step::Continue),
        };
        window.page_size.get_or_insert(MAX_PAGE_SIZE);
        let walk = Walk::new(window, source.cursors());
        Self { source, walk, next }
    }

    pub(crate) fn resume_cursor(&self) -> Option<&str> {
        self.walk.window.cursor()
    }

    /// An empty page reads as "nobody", so one is returned only at the end of a list that has passed
    /// its checks.
    fn first_with_match(mut self) -> Result<Fetched<S>, Error> {
        if let Step::Fail(refusal) = self.next {
            return Err(refusal);
        }
        loop {
            let (body, head) = self.fetch()?;
            match self.next {
                Step::Continue if body.items.is_empty() => {}
                Step::Fail(error) => return Err(error),
                _ if self.walk.judge.lacks_required_count(self.source.query()) => {
                    return Err(error_for(Flaw::NoCount, &self.source, &head));
                }
                _ => return Ok((body, head)),
            }
        }
    }

    fn fetch(&mut self) -> Result<Fetched<S>, Error> {
        let ((mut body, checked), head) = self.source.fetch(&self.walk.window)?;
        let link = body.paging.link(body.more_flags, self.walk.window.is_backward());
        self.next = match self.walk.step(self.source.query(), &checked, &link) {
            Ok(Step::Continue) => Step::Continue,
            Ok(Step::Finish) => Step::Finish,
            Ok(Step::Fail(flaw)) => Step::Fail(error_for(flaw, &self.source, &head)),
            Err(flaw) => return Err(error_for(flaw, &self.source, &head)),
        };
        keep_matches(&self.source.query().selection, &mut body.items, &checked);
        Ok((body, head))
    }
}

impl<S: Source> Iterator for Pages<S> {
    type Item = Result<Fetched<S>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        // The state changes only after the fetch. If a caller's code panics during it, the next call
        // fetches that page again instead of ending a truncated list.
        let page: Self::Item = match &self.next {
            Step::Continue => self.fetch(),
            Step::Fail(error) => Err(error.clone()),
            Step::Finish => return None,
        };
        if page.is_err() {
            self.next = Step::Finish;
        }
        Some(page)
    }
}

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
        // This frees the previous page before the next one arrives.
        self.held = vec::IntoIter::default();
        while self.held.len() == 0 {
            self.held_cursor = self.pages.resume_cursor().map(str::to_owned);
            let mut items = match self.pages.next()? {
                Ok((body, _)) => body.items,
                Err(error) => return Some(Err(error)),
            };
            if self.pages.walk.window.is_backward() {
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
