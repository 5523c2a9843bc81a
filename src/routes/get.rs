//! A `GET` that gives one value.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::de::DeserializeOwned;

use crate::message::options::Options;
use crate::message::query::{Cursors, Query, Window};
use crate::message::request_id;
use crate::session::Session;
use crate::{Error, decode};

/// A request for a single value, created by [`Client::organization`](crate::Client::organization)
/// or [`Client::get`](crate::Client::get).
///
/// ```
/// # let server = keycard_client::testing::FakeServer::start(3)?;
/// # let client = server.client();
/// let organization = client.organization("acme").query_param("expand[]", "permissions").send()?;
/// assert!(organization.permissions().is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use = "a request sends nothing until you call send"]
pub struct GetRequest<T> {
    session: Arc<Session>,
    query: Query,
    options: Options,
    value: PhantomData<fn() -> T>,
}

impl<T> GetRequest<T> {
    pub(crate) fn new(session: &Arc<Session>, path: Result<String, Error>) -> Self {
        Self {
            session: Arc::clone(session),
            query: Query::new(path),
            options: Options::default(),
            value: PhantomData,
        }
    }

    /// Adds a query parameter. The same key may be added more than once.
    pub fn query_param(mut self, key: impl AsRef<str>, value: impl AsRef<str>) -> Self {
        self.query.add_param(key.as_ref(), value.as_ref());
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

    /// Sets a time at which the request gives up, including its retries and any token request.
    /// It works like [a listing's `deadline`](crate::list::Request::deadline).
    pub fn deadline(mut self, deadline: Instant) -> Self {
        self.options.deadline = Some(deadline);
        self
    }

    /// Sends the request and reads the reply's JSON as a `T`.
    ///
    /// # Errors
    ///
    /// Returns an error if an argument is invalid, if the request still fails after its retries, or
    /// if the reply cannot be read as a `T`.
    pub fn send(self) -> Result<T, Error>
    where
        T: DeserializeOwned,
    {
        let target = self.query.target(&Window::default(), Cursors::Short)?;
        let (value, _) = self.session.get(&target, &self.options, decode::any)?;
        Ok(value)
    }
}

// Deriving these traits would require them of `T` too.
impl<T> Clone for GetRequest<T> {
    fn clone(&self) -> Self {
        Self {
            session: Arc::clone(&self.session),
            query: self.query.clone(),
            options: self.options.clone(),
            value: PhantomData,
        }
    }
}

impl<T> fmt::Debug for GetRequest<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("GetRequest").field(&self.query).field(&self.options).finish()
    }
}
