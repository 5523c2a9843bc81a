//! The iterators over a list's items and over its pages.

use std::fmt;
use std::iter::FusedIterator;

use super::skipping::Skippable;
use super::{Page, Request, Route};
use crate::{Error, pager};

/// An iterator over a list's items, which fetches one page at a time.
/// [`UsersIter`](crate::UsersIter) has examples, and explains how to handle errors.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Iter<R: Route, T>(pub(super) Skippable<pager::Items<Request<R, T>, T>>);

impl<R: Route, T> Iter<R, T> {
    /// Returns the cursor from which a new listing can continue this one.
    ///
    /// Repeat the same request with this cursor as its `after`, or as its `before` if you are
    /// listing backward. `None` means that you must start from the beginning. It never means that
    /// the listing has finished. The cursor is the server's own text, so you can store it. Delete
    /// a stored cursor when the listing ends, and after a `Pagination` error.
    ///
    /// Resuming after a failed request neither skips nor repeats an item, provided that the list
    /// has not changed. If you stopped in the middle of a page, that page is repeated. So is a page
    /// that had no cursor to follow, such as the last one.
    ///
    /// **Do not resume after a [`Pagination`](crate::ErrorKind::Pagination) error.** A resumed
    /// listing is not checked against the earlier items or the server's count, so it can succeed
    /// with a wrong list. [`UsersIter`](crate::UsersIter#resuming) has an example. A request with
    /// [`require_count`](crate::ZoneUsersRequest::require_count) cannot be resumed at all.
    pub fn resume_cursor(&self) -> Option<&str> {
        self.0.inner.resume_cursor()
    }
}

impl<R: Route, T> Iterator for Iter<R, T> {
    type Item = Result<T, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }

    /// Returns an error instead of skipping it. The next call yields that error once more, because
    /// `skip` discards what this method returns.
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        self.0.nth(n)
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

/// An iterator over a list's pages. It makes the same checks as [`Iter`], and also ends at its
/// first error. [`UsersPages`](crate::UsersPages) has an example.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Pages<R: Route, T>(pub(super) Skippable<pager::Pages<Request<R, T>>>);

impl<R: Route, T> Pages<R, T> {
    /// Returns the cursor from which a new listing can continue this one.
    ///
    /// This is the cursor of the next page, if there is one to follow. After the last page it is
    /// that page's own cursor, so resuming repeats the page. If you save the cursor, delete it when
    /// the listing ends, and after a [`Pagination`](crate::ErrorKind::Pagination) error.
    /// [`Iter::resume_cursor`] explains when it is safe to resume.
    ///
    /// The page itself shows that it is the last: [`has_next_page`](crate::PageInfo::has_next_page)
    /// is false, or a zone's [`after_cursor`](crate::Pagination::after_cursor) is `None`. So you can
    /// save its items and delete the cursor in one step. If you list backward, look at `has_prev_page`
    /// or `before_cursor` instead.
    pub fn resume_cursor(&self) -> Option<&str> {
        self.0.inner.resume_cursor()
    }
}

impl<R: Route, T> Iterator for Pages<R, T> {
    type Item = Result<Page<R, T>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next()?.map(Page::new))
    }

    /// Returns an error instead of skipping it, as [`Iter::nth`] does.
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        Some(self.0.nth(n)?.map(Page::new))
    }
}

impl<R: Route, T> FusedIterator for Pages<R, T> {}

/// Shows no contents, because even a cursor or a filter may contain an email address.
impl<R: Route, T> fmt::Debug for Pages<R, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Pages(..)")
    }
}
