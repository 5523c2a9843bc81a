//! A request for a list, and the three ways to send it.

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::de::DeserializeOwned;

use super::{Iter, Page, Pages, Route};
use crate::decode::{self, Decoder, Listed};
use crate::message::Head;
use crate::message::options::Options;
use crate::message::path::path_under_base;
use crate::message::query::{Cursors, Query, Window};
use crate::message::request_id;
use crate::pager::{self, Contents, Source, Subject};
use crate::session::Session;
use crate::{Error, ErrorKind};

/// A request for a list: a [`UsersRequest`](crate::UsersRequest), a
/// [`ZoneUsersRequest`](crate::ZoneUsersRequest), or one from [`Client::list`](crate::Client::list)
/// or [`Client::zone_list`](crate::Client::zone_list).
///
/// End it with [`page`](Self::page) for one page. Or end it with [`iter`](Self::iter) or
/// [`pages`](Self::pages) for a *walk*: one pass through the list, from page to page, which is
/// [checked](crate::manual::errors#a-whole-list) on the way. An argument that is out of range is
/// reported then, before anything is sent.
#[must_use = "a request sends nothing until it is ended with iter, pages or page"]
pub struct Request<R: Route, T> {
    session: Arc<Session>,
    /// This is sent unchanged with every page request.
    pub(in crate::routes) query: Query,
    options: Options,
    window: Window,
    decoder: Decoder<Listed<R::Paging, T>>,
    subject: Subject,
    /// The advice to add to a 404 or a 410.
    if_not_found: &'static str,
}

impl<R: Route, T> Request<R, T> {
    /// Creates a request for a path and an item type that the caller chose.
    pub(crate) fn of_items(session: &Arc<Session>, path: &str) -> Self
    where
        T: DeserializeOwned,
    {
        Self::at(session, path_under_base(path), decode::page_as, Subject::Items, "check the path")
    }

    pub(in crate::routes) fn at(
        session: &Arc<Session>,
        path: Result<String, Error>,
        decoder: Decoder<Listed<R::Paging, T>>,
        subject: Subject,
        if_not_found: &'static str,
    ) -> Self {
        Self {
            session: Arc::clone(session),
            query: Query::new(path),
            options: Options::default(),
            window: Window::default(),
            decoder,
            subject,
            if_not_found,
        }
    }

    /// Walks the list item by item. Nothing is sent before the first `next()`.
    pub fn iter(self) -> Iter<R, T> {
        Iter(pager::Items::new(self.pages().0))
    }

    /// Walks the list page by page. Nothing is sent before the first `next()`.
    pub fn pages(self) -> Pages<R, T> {
        let window = self.window.clone();
        Pages(pager::Pages::new(self, window))
    }

    /// Fetches one page. Given both `after` and `before`, it sends both.
    ///
    /// # Errors
    ///
    /// If an argument is out of range, the request fails after its retries, or the page itself
    /// shows that it is not the list that was asked for.
    pub fn page(self) -> Result<Page<R, T>, Error> {
        pager::page(&self, &self.window).map(Page::new)
    }

    /// Reads each item as a type of your own, or as a `serde_json::Value`.
    ///
    /// Use it for a field or a spelling that our types refuse. The retries, the limits and the
    /// checks on the list all stay, whichever fields your type has: the reply is read a second
    /// time for them.
    ///
    /// ```
    /// use serde_json::Value;
    /// # let server = keycard_client::testing::FakeServer::start(1)?;
    /// # let client = server.client();
    ///
    /// for user in client.users("acme").read_as::<Value>() {
    ///     assert_eq!(user?["role"], "org_admin");
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read_as<U: DeserializeOwned>(self) -> Request<R, U> {
        let Self { session, query, options, window, subject, if_not_found, .. } = self;
        Request { session, query, options, window, decoder: decode::page_as, subject, if_not_found }
    }

    /// Starts just after this cursor and walks forward. It has 1 to 255 characters, or on a
    /// [`ZoneRoute`](super::ZoneRoute) as many as fit in a request.
    pub fn after(mut self, cursor: impl AsRef<str>) -> Self {
        self.window.after = Some(cursor.as_ref().to_owned());
        self
    }

    /// Starts just before this cursor and walks backward. See [`after`](Self::after).
    pub fn before(mut self, cursor: impl AsRef<str>) -> Self {
        self.window.before = Some(cursor.as_ref().to_owned());
        self
    }

    /// How many items each request asks for, 1 to 100. It does not cap a walk.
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
        let key = key.as_ref();
        if matches!(key, "after" | "before" | "limit") {
            self.query
                .refuse(format!("query_param cannot set `{key}`: use after, before or page_size"));
        }
        self.query.add_param(key, value.as_ref());
        self
    }

    /// Sends this UUID as `X-Client-Request-ID`, in place of a fresh one for each request.
    pub fn request_id(self, uuid: impl AsRef<str>) -> Self {
        self.header(request_id::HEADER, uuid)
    }

    /// Sends a header, in place of any of that name set here or on the client.
    ///
    /// Those that carry credentials or frame the message, such as `Authorization` and `Host`,
    /// are refused.
    pub fn header(mut self, name: impl AsRef<str>, value: impl AsRef<str>) -> Self {
        if let Err(refusal) = self.options.headers.set_checked(name.as_ref(), value.as_ref()) {
            self.query.keep_refusal(refusal);
        }
        self
    }

    /// Overrides [the client's timeout](crate::ClientBuilder::timeout) for each attempt.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.options.timeout = Some(timeout);
        self
    }

    /// Bounds the whole walk: every attempt, token request and wait.
    ///
    /// Past this moment nothing is sent, and a wait that would pass it is not begun. The error is
    /// then a [`Timeout`](ErrorKind::Timeout), and [`resume_cursor`](Iter::resume_cursor) still works.
    ///
    /// ```
    /// use std::time::{Duration, Instant};
    /// # let server = keycard_client::testing::FakeServer::start(250)?;
    /// # let client = server.client();
    ///
    /// for user in client.users("acme").deadline(Instant::now() + Duration::from_secs(30)) {
    ///     println!("{}", user?.id());
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn deadline(mut self, deadline: Instant) -> Self {
        self.options.deadline = Some(deadline);
        self
    }
}

impl<R: Route, T> Source for Request<R, T> {
    type Paging = R::Paging;
    type Item = T;

    fn query(&self) -> &Query {
        &self.query
    }

    fn cursors(&self) -> Cursors {
        R::CURSORS
    }

    fn subject(&self) -> Subject {
        self.subject
    }

    fn quote(&self, text: &str) -> String {
        self.session.quote(text)
    }

    fn fetch(&self, window: &Window) -> Result<(Contents<Self>, Head), Error> {
        R::check(&self.query, window)?;
        let target = self.query.target(window, R::CURSORS)?;
        self.session.get(&target, &self.options, self.decoder).map_err(|error| {
            match (error.kind(), error.status()) {
                (ErrorKind::Status, Some(404 | 410)) => error.with_advice(self.if_not_found),
                _ => error,
            }
        })
    }
}

impl<R: Route, T> IntoIterator for Request<R, T> {
    type Item = Result<T, Error>;
    type IntoIter = Iter<R, T>;

    fn into_iter(self) -> Iter<R, T> {
        self.iter()
    }
}

// Deriving these traits would require them of `T` too.
impl<R: Route, T> Clone for Request<R, T> {
    fn clone(&self) -> Self {
        Self {
            session: Arc::clone(&self.session),
            query: self.query.clone(),
            options: self.options.clone(),
            window: self.window.clone(),
            ..*self
        }
    }
}

impl<R: Route, T> fmt::Debug for Request<R, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Request")
            .field(&self.query)
            .field(&self.options)
            .field(&self.window)
            .finish()
    }
}
