//! The iterators over a list's items and over its pages.

use std::fmt;
use std::iter::FusedIterator;

use super::{Page, Request, Route};
use crate::{Error, pager};

/// An iterator over a list's items, which fetches a page at a time. [`UsersIter`](crate::UsersIter)
/// states the rules for any [walk](Request).
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Iter<R: Route, T>(pub(super) pager::Items<Request<R, T>, T>);

impl<R: Route, T> Iter<R, T> {
    /// Where to go on from. Repeat the request with this as its `after`, or as its `before` if the
    /// walk is backward. `None` means from the start, never "finished".
    ///
    /// No item is skipped. After a failed request none is repeated either. At most one page is
    /// repeated in the middle of a page, and after a page that gave no cursor to follow, such as
    /// the last.
    ///
    /// The text is the server's own cursor, so it can be stored.
    pub fn resume_cursor(&self) -> Option<&str> {
        self.0.resume_cursor()
    }
}

impl<R: Route, T> Iterator for Iter<R, T> {
    type Item = Result<T, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<R: Route, T> FusedIterator for Iter<R, T> {}

/// Shows no contents, because even a cursor or a filter may contain an email address.
impl<R: Route, T> fmt::Debug for Iter<R, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Iter(..)")
    }
}

/// A list's pages, under the same rules as [`Iter`]. [`UsersPages`](crate::UsersPages) has an
/// example.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Pages<R: Route, T>(pub(super) pager::Pages<Request<R, T>>);

impl<R: Route, T> Pages<R, T> {
    /// Where to go on from, past the pages yielded so far. See [`Iter::resume_cursor`].
    pub fn resume_cursor(&self) -> Option<&str> {
        self.0.resume_cursor()
    }
}

impl<R: Route, T> Iterator for Pages<R, T> {
    type Item = Result<Page<R, T>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next()?.map(Page::new))
    }
}

impl<R: Route, T> FusedIterator for Pages<R, T> {}

/// Shows no contents, because even a cursor or a filter may contain an email address.
impl<R: Route, T> fmt::Debug for Pages<R, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Pages(..)")
    }
}
