//! A `GET` that gives one value.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::de::DeserializeOwned;

use crate::message::options::Options;
use crate::message::query::{Cursors, Query, Window};
use crate::message::{Head, request_id};
use crate::session::Session;
use crate::{Error, ErrorKind, Organization, ZoneUsersRequest, decode};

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
        let (value, _) = self.fetch()?;
        Ok(value)
    }

    fn fetch(&self) -> Result<(T, Head), Error>
    where
        T: DeserializeOwned,
    {
        let target = self.query.target(&Window::default(), Cursors::Short)?;
        self.session.get(&target, &self.options, decode::any)
    }
}

impl GetRequest<Organization> {
    /// Looks the organization up, and returns a request for the users of its zone.
    ///
    /// ```
    /// # let server = keycard_client::testing::FakeServer::start(250)?;
    /// # let client = server.client();
    /// for user in client.organization("acme").zone_users()? {
    ///     println!("{}", user?.email());
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// The lookup's own options, such as a header or a deadline, do not carry over to that request.
    ///
    /// # Errors
    ///
    /// Returns an error if [`send`](Self::send) would. An organization that has no zone is a
    /// [`Decode`](ErrorKind::Decode) error.
    pub fn zone_users(self) -> Result<ZoneUsersRequest, Error> {
        let (organization, head) = self.fetch()?;
        let Some(zone_id) = organization.zone_id().filter(|id| !id.is_empty()) else {
            let message =
                "the organization has no zone; this service may have only the older route";
            return Err(Error::new(ErrorKind::Decode, message)
                .with_advice("try Client::users, whose roles differ")
                .with_status(head.status)
                .with_request_id(&head.request_id));
        };
        Ok(ZoneUsersRequest::new(&self.session, zone_id))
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
