//! One page of a list.

use std::{slice, vec};

use super::Route;
use crate::decode::Body;
use crate::message::Head;

/// One page of a list, such as a [`UsersPage`](crate::UsersPage) or a
/// [`ZoneUsersPage`](crate::ZoneUsersPage). A `for` loop over a page yields its items.
#[derive(Clone, Debug)]
pub struct Page<R: Route, T> {
    pub(in crate::routes) body: Body<R::Paging, T>,
    head: Head,
}

impl<R: Route, T> Page<R, T> {
    pub(super) fn new((body, head): (Body<R::Paging, T>, Head)) -> Self {
        Self { body, head }
    }

    /// Returns the page's items. They are in the list's own order, even when you list backward.
    pub fn items(&self) -> &[T] {
        &self.body.items
    }

    /// Consumes the page and returns its items.
    pub fn into_items(self) -> Vec<T> {
        self.body.items
    }

    /// Returns the reply's HTTP status.
    pub fn status(&self) -> u16 {
        self.head.status
    }

    /// Returns the reply's first header with this name, ignoring case.
    pub fn header(&self, name: &str) -> Option<&str> {
        self.head.headers.get(name)
    }

    /// Returns all of the reply's headers. Names are in lower case, and bytes that are not UTF-8
    /// are replaced with `�`.
    pub fn headers(&self) -> impl Iterator<Item = (&str, &str)> {
        self.head.headers.iter()
    }

    /// Returns the `X-Client-Request-ID` of the request that fetched this page.
    pub fn request_id(&self) -> &str {
        &self.head.request_id
    }
}

/// Yields the same items as [`Page::into_items`].
impl<R: Route, T> IntoIterator for Page<R, T> {
    type Item = T;
    type IntoIter = vec::IntoIter<T>;

    fn into_iter(self) -> vec::IntoIter<T> {
        self.into_items().into_iter()
    }
}

/// Yields the same items as [`Page::items`].
impl<'a, R: Route, T> IntoIterator for &'a Page<R, T> {
    type Item = &'a T;
    type IntoIter = slice::Iter<'a, T>;

    fn into_iter(self) -> slice::Iter<'a, T> {
        self.items().iter()
    }
}
