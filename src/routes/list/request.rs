//! A request for a list, and the ways to send it.

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::de::DeserializeOwned;

use super::skipping::Skippable;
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

/// A request for a paginated list.
///
/// [`UsersRequest`](crate::UsersRequest) and [`ZoneUsersRequest`](crate::ZoneUsersRequest) are
/// aliases of this type. [`Client::list`](crate::Client::list) and
/// [`Client::zone_list`](crate::Client::zone_list) return it too.
///
/// Set any options, and then call one of four methods:
///
/// * [`fetch_all`](Self::fetch_all) returns every item, or the first error.
/// * [`iter`](Self::iter) yields the items as they arrive. A `for` loop over the request does the same.
/// * [`pages`](Self::pages) yields every page.
/// * [`page`](Self::page) fetches a single page.
///
/// The first three follow pagination, and [check that the list is
/// complete](crate::manual::errors#how-an-incomplete-list-is-detected). The option methods do not
/// fail. An invalid argument is reported as the first result, before anything is sent.
#[must_use = "a request sends nothing until you call fetch_all, iter, pages or page"]
pub struct Request<R: Route, T> {
    session: Arc<Session>,
    /// This is sent unchanged with every page request.
    pub(in crate::routes) query: Query,
    options: Options,
    window: Window,
    decoder: Decoder<Listed<R::Paging, T>>,
    subject: Subject,
    /// The advice to add to a 404 or a 410, for a request that has no cursor.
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

    /// Returns every item that [`iter`](Self::iter) would yield, or the first error.
    ///
    /// ```
    /// # let server = keycard_client::testing::FakeServer::start(250)?;
    /// # let client = server.client();
    /// let users = client.users("acme").fetch_all()?;
    /// println!("{} users", users.len());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// Only [a count](crate::manual::errors#the-count) can show that the server ended the list early,
    /// and only the routes under a zone have one.
    ///
    /// # Errors
    ///
    /// Returns the error that ends the listing, and none of the items before it. To keep a list
    /// that is only [in doubt](Error::is_unconfirmed), or to resume one, use `iter`.
    pub fn fetch_all(self) -> Result<Vec<T>, Error> {
        self.iter().collect()
    }

    /// Returns an iterator over all of the list's items. Nothing is sent before the first `next()`.
    pub fn iter(self) -> Iter<R, T> {
        Iter(Skippable::new(pager::Items::new(self.pages().0.inner)))
    }

    /// Returns an iterator over all of the list's pages. Nothing is sent before the first `next()`.
    pub fn pages(mut self) -> Pages<R, T> {
        R::add_defaults(&mut self.query);
        let window = self.window.clone();
        Pages(Skippable::new(pager::Pages::new(self, window)))
    }

    /// Fetches a single page. If both `after` and `before` are set, it sends both.
    ///
    /// To get the complete list, prefer [`iter`](Self::iter) or [`pages`](Self::pages) to a loop of
    /// your own. This method cannot compare one page with another, so it does not detect repeated
    /// items or cursor loops. It also does not check that the next cursor is usable.
    ///
    /// With a zone's [`email`](crate::ZoneUsersRequest::email) or
    /// [`role`](crate::ZoneUsersRequest#method.role) filter, it follows pagination as `pages` does,
    /// until a page has a match. Later pages may have more matches. The result is empty only if the
    /// list has ended and passed its checks. It then takes `after` or `before`, but not both.
    ///
    /// # Errors
    ///
    /// Returns an error if an argument is invalid, or if the request still fails after its retries.
    /// It returns a [`Pagination`](ErrorKind::Pagination) error in these cases:
    ///
    /// * An item contradicts a filter, or lacks the field that a zone's `role`, `email` or `group`
    ///   needs.
    /// * A zone with pagination disabled returned exactly 100 items, or ignored part of the
    ///   request.
    /// * A zone's page says that more items follow, but has no cursor.
    /// * The page is both the first and the last, and has fewer items than the server counts.
    /// * The request has [`require_count`](crate::ZoneUsersRequest::require_count), and the page has
    ///   no usable count, or is the whole list and is not confirmed by its count.
    pub fn page(mut self) -> Result<Page<R, T>, Error> {
        R::add_defaults(&mut self.query);
        let window = self.window.clone();
        pager::page(self, window).map(Page::new)
    }

    /// Reads each item as a type of your own, or as a `serde_json::Value`.
    ///
    /// Use this when the server sends a field or a format that this crate's types refuse.
    ///
    /// ```
    /// use serde_json::Value;
    /// # let server = keycard_client::testing::FakeServer::start(250)?;
    /// # let client = server.client();
    ///
    /// for user in client.users("acme").read_as::<Value>() {
    ///     let user = user?;
    ///     println!("{} is an {}", user["id"], user["role"]);
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// The retries, the limits and the pagination checks still apply, whichever fields your type
    /// has. The client reads the reply a second time to get the fields that the checks need.
    pub fn read_as<U: DeserializeOwned>(self) -> Request<R, U> {
        let Self { session, query, options, window, subject, if_not_found, .. } = self;
        Request { session, query, options, window, decoder: decode::page_as, subject, if_not_found }
    }

    /// Lists forward, starting just after this cursor.
    ///
    /// A cursor has 1 to 255 characters. On a [`ZoneRoute`](super::ZoneRoute) it may be as long as
    /// fits in a request.
    pub fn after(mut self, cursor: impl AsRef<str>) -> Self {
        self.window.after = Some(cursor.as_ref().to_owned());
        self
    }

    /// Lists backward, starting just before this cursor. The cursor follows the same rules as in
    /// [`after`](Self::after).
    pub fn before(mut self, cursor: impl AsRef<str>) -> Self {
        self.window.before = Some(cursor.as_ref().to_owned());
        self
    }

    /// Sets how many items to request at a time, from 1 to 100. It does not limit the total number
    /// of items.
    ///
    /// By default, [`iter`](Self::iter) and [`pages`](Self::pages) request 100 items, and
    /// [`page`](Self::page) lets the server choose unless it has to search for a match.
    #[doc(alias = "limit")]
    pub fn page_size(mut self, size: u32) -> Self {
        self.window.page_size = Some(size);
        self
    }

    /// Adds a query parameter that has no method of its own. It is sent with every page request,
    /// and the same key may be added more than once.
    ///
    /// The keys `after`, `before` and `limit` are refused, because pagination depends on them.
    pub fn query_param(mut self, key: impl AsRef<str>, value: impl AsRef<str>) -> Self {
        let key = key.as_ref();
        if matches!(key, "after" | "before" | "limit") {
            self.query
                .refuse(format!("query_param cannot set `{key}`: use after, before or page_size"));
        }
        self.query.add_param(key, value.as_ref());
        self
    }

    /// Sends this UUID as `X-Client-Request-ID`. By default, each request gets a new one.
    pub fn request_id(self, uuid: impl AsRef<str>) -> Self {
        self.header(request_id::HEADER, uuid)
    }

    /// Adds a header. It replaces any header of the same name on this request or on the client.
    ///
    /// Headers that carry credentials or frame the message, such as `Authorization` and `Host`, are
    /// refused.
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

    /// Sets a time at which the whole listing gives up, including its retries and token requests.
    ///
    /// After the deadline, nothing more is sent. The client also does not start a wait that would
    /// end after it. In both cases the error is a [`Timeout`](ErrorKind::Timeout), and
    /// [`is_retryable`](Error::is_retryable) is false. A request with a new deadline can still
    /// continue from [`resume_cursor`](Iter::resume_cursor), unless it has `require_count`.
    ///
    /// The error can arrive [a little late](crate::manual::settings#time) if the server is silent,
    /// because the system's socket timers are not exact.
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
        self.session.quote(text, &self.options)
    }

    fn fetch(&self, window: &Window) -> Result<(Contents<Self>, Head), Error> {
        R::check(&self.query, window)?;
        let target = self.query.target(window, R::CURSORS)?;
        let if_not_found: &str = match window.cursor() {
            Some(_) => "the cursor may have expired: start over from the beginning of the list",
            None => self.if_not_found,
        };
        self.session.get(&target, &self.options, self.decoder).map_err(|error| {
            match (error.kind(), error.status()) {
                (ErrorKind::Status, Some(404 | 410)) => error.with_advice(if_not_found),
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
