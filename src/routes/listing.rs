//! What the two list routes have in common, written once so that they read and behave alike.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use serde::de::DeserializeOwned;

use crate::message::query::{Query, Window};
use crate::message::reply::Head;
use crate::pager::{Body, Source};
use crate::session::Session;
use crate::{Error, ErrorKind, decode};

pub(super) trait Route: Body + DeserializeOwned {
    /// Added to an error that says the route or its subject is not there.
    const NOT_FOUND_HINT: &str;
}

/// All of a list request but its window. It goes out unchanged with every page.
#[derive(Clone)]
pub(super) struct Listing<R> {
    session: Arc<Session>,
    pub(super) query: Query,
    route: PhantomData<R>,
}

impl<R> Listing<R> {
    pub(super) fn new(session: &Arc<Session>, path: Result<String, Error>) -> Self {
        Self { session: Arc::clone(session), query: Query::new(path), route: PhantomData }
    }
}

impl<R: Route> Source for Listing<R> {
    type Body = R;

    fn fetch(&self, window: &Window) -> Result<(R, Head), Error> {
        self.session.get(&self.query, window, decode::ours).map_err(|error| {
            match (error.kind(), error.status()) {
                (ErrorKind::Status, Some(404 | 410)) => error.with_note(R::NOT_FOUND_HINT),
                _ => error,
            }
        })
    }
}

impl<R> fmt::Debug for Listing<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.query.fmt(f)
    }
}

/// Implements the shared methods on a route's four public types.
macro_rules! listing {
    ($request:ident, $page:ident, $pages:ident, $iter:ident, $item:ident) => {
        impl $request {
            /// Starts just after this cursor and walks forward. 1 to 255 characters.
            pub fn after(mut self, cursor: impl AsRef<str>) -> Self {
                self.window.after = Some(cursor.as_ref().to_owned());
                self
            }

            /// Starts just before this cursor and walks backward. 1 to 255 characters.
            pub fn before(mut self, cursor: impl AsRef<str>) -> Self {
                self.window.before = Some(cursor.as_ref().to_owned());
                self
            }

            /// How many users each request asks for, 1 to 100. It does not cap a walk.
            ///
            /// Unset, a walk asks for 100 and [`page`](Self::page) leaves it to the server.
            #[doc(alias = "limit")]
            pub fn page_size(mut self, size: u32) -> Self {
                self.window.page_size = Some(size);
                self
            }

            /// Adds a query parameter that has no method here. The key may repeat.
            ///
            /// `after`, `before` and `limit` are refused, since paging depends on them.
            pub fn query_param(mut self, key: impl AsRef<str>, value: impl AsRef<str>) -> Self {
                let (query, key) = (&mut self.listing.query, key.as_ref());
                if matches!(key, "after" | "before" | "limit") {
                    query.refuse(format!("query_param cannot set `{key}`: use after, before or page_size"));
                }
                query.add_param(key, value.as_ref());
                self
            }

            $crate::routes::options::request_options!(listing.query);

            /// Fetches one page. Given both `after` and `before`, it sends both.
            ///
            /// # Errors
            ///
            /// If an argument is out of range, or the request fails after its retries.
            pub fn page(self) -> Result<$page, Error> {
                let (body, head) = $crate::pager::Source::fetch(&self.listing, &self.window)?;
                Ok($page { body, head })
            }

            /// Walks the list page by page. Nothing is sent before the first `next()`.
            pub fn pages(self) -> $pages {
                $pages(Pages::new(self.listing, self.window))
            }

            /// Walks the list user by user. Nothing is sent before the first `next()`.
            pub fn iter(self) -> $iter {
                $iter(Items::new(self.pages().0))
            }
        }

        impl IntoIterator for $request {
            type Item = Result<$item, Error>;
            type IntoIter = $iter;

            fn into_iter(self) -> $iter {
                self.iter()
            }
        }

        impl $page {
            /// The page's users, in the list's own order whichever way a walk goes.
            pub fn items(&self) -> &[$item] {
                &self.body.items.0
            }

            /// The page's users, by value.
            pub fn into_items(self) -> Vec<$item> {
                self.body.items.0
            }

            /// The reply's HTTP status.
            pub fn status(&self) -> u16 {
                self.head.status
            }

            /// The reply's first header of this name, in any case.
            pub fn header(&self, name: &str) -> Option<&str> {
                self.head.headers.get(name)
            }

            /// The reply's headers. Names are in lower case; bytes that are not UTF-8 become `�`.
            pub fn headers(&self) -> impl Iterator<Item = (&str, &str)> {
                self.head.headers.iter()
            }

            /// The `X-Client-Request-ID` that asked for this page.
            pub fn request_id(&self) -> &str {
                &self.head.request_id
            }
        }

        impl $pages {
            #[doc = concat!("Where to go on from, past the pages yielded so far. See [`", stringify!($iter), "::resume_cursor`].")]
            pub fn resume_cursor(&self) -> Option<&str> {
                self.0.resume_cursor()
            }
        }

        impl Iterator for $pages {
            type Item = Result<$page, Error>;

            fn next(&mut self) -> Option<Self::Item> {
                Some(self.0.next()?.map(|(body, head)| $page { body, head }))
            }
        }

        impl std::iter::FusedIterator for $pages {}

        impl $iter {
            /// Where to go on from. Repeat the request with this as its `after`, or as its
            /// `before` if the walk is backward. `None` means from the start, never "finished".
            ///
            /// No user is skipped. After a failed request none is repeated either. At most one
            /// page is repeated in the middle of a page, and after a page that gave no cursor to
            /// follow, such as the last.
            ///
            /// The text is the server's own cursor, so it can be stored.
            pub fn resume_cursor(&self) -> Option<&str> {
                self.0.resume_cursor()
            }
        }

        impl Iterator for $iter {
            type Item = Result<$item, Error>;

            #[inline]
            fn next(&mut self) -> Option<Self::Item> {
                self.0.next()
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.0.size_hint()
            }
        }

        impl std::iter::FusedIterator for $iter {}
    };
}
pub(super) use listing;
