//! The one error type.

mod kind;
pub(crate) mod quote;
pub(crate) mod secrets;

use std::error::Error as StdError;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

pub use kind::{ErrorKind, Reason};

/// The reason that a client could not be built, or that a request failed.
///
/// An error displays as one line, with its [`summary`](Self::summary), any [`advice`](Self::advice)
/// and the request ID. That line is safe to log. It contains no credentials and no values of
/// custom headers. Text from the server is shortened and has its control characters removed.
///
/// ```
/// use keycard_client::ErrorKind;
/// use keycard_client::testing::{FakeServer, Fault};
///
/// let server = FakeServer::start(3)?;
/// server.script([Fault::status(429).header("Retry-After", "3600")]);
///
/// let error = server.client().users("acme").page().unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Status);
/// assert_eq!(error.status(), Some(429));
/// assert_eq!(error.retry_after().map(|wait| wait.as_secs()), Some(3600));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    reason: Option<Reason>,
    summary: String,
    advice: Option<String>,
    retryable: bool,
    unconfirmed: bool,
    status: Option<u16>,
    code: Option<String>,
    request_id: Option<String>,
    retry_after: Option<Duration>,
    source: Option<Arc<dyn StdError + Send + Sync>>,
}

impl Error {
    /// Returns the category of this error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Returns a more specific cause, if this error has one. Unlike the message, it is stable
    /// across releases.
    pub fn reason(&self) -> Option<Reason> {
        self.0.reason
    }

    /// Returns what happened, without any advice. The wording may change between releases.
    pub fn summary(&self) -> &str {
        &self.0.summary
    }

    /// Returns what a caller of this library can do about the error, if the summary does not make
    /// that obvious.
    pub fn advice(&self) -> Option<&str> {
        self.0.advice.as_deref()
    }

    /// Returns the HTTP status of the reply that caused the error, if there was a reply.
    pub fn status(&self) -> Option<u16> {
        self.0.status
    }

    /// Returns the server's error code. This is the reply's `code` field, or `error` in an OAuth
    /// reply.
    pub fn code(&self) -> Option<&str> {
        self.0.code.as_deref()
    }

    /// Returns the `X-Client-Request-ID` of the failed request, if one was sent. Quote it when you
    /// report a problem to Keycard.
    pub fn request_id(&self) -> Option<&str> {
        self.0.request_id.as_deref()
    }

    /// Returns how long the server asked the client to wait, if it did.
    pub fn retry_after(&self) -> Option<Duration> {
        self.0.retry_after
    }

    /// Returns whether the same request may succeed later. The client has already made its own
    /// retries. This is never true for a [`Pagination`](ErrorKind::Pagination) error, or for a
    /// timeout that a [`deadline`](crate::list::Request::deadline) caused.
    ///
    /// An iterator that yielded this error has ended, and calling `next` does not try again. List
    /// again, or continue from its [`resume_cursor`](crate::list::Iter::resume_cursor).
    pub fn is_retryable(&self) -> bool {
        self.0.retryable
    }

    /// Returns whether this error is only a [doubt](crate::manual::errors#the-count): the server's
    /// count does not confirm the list, but nothing shows that the list is wrong.
    ///
    /// Only a request with [`require_count`](crate::ZoneUsersRequest::require_count) has doubts. An
    /// iterator has by then yielded every item that the server sent, so a program can choose to
    /// keep them with a warning. The [`reason`](Self::reason) of a doubt is
    /// [`Unconfirmed`](Reason::Unconfirmed), or [`PaginationDisabled`](Reason::PaginationDisabled)
    /// if that is why there is no count.
    ///
    /// ```
    /// use keycard_client::testing::{FakeServer, Fault};
    ///
    /// let server = FakeServer::start(3)?;
    /// server.script([Fault::paging_off()]);
    ///
    /// let mut users = Vec::new();
    /// for user in server.client().zone_users(FakeServer::ZONE_ID).require_count() {
    ///     match user {
    ///         Ok(user) => users.push(user),
    ///         Err(error) if error.is_unconfirmed() => eprintln!("warning: {error}"),
    ///         Err(error) => return Err(error.into()),
    ///     }
    /// }
    /// assert_eq!(users.len(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_unconfirmed(&self) -> bool {
        self.0.unconfirmed
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            reason: None,
            summary: message.into(),
            advice: None,
            retryable: matches!(kind, ErrorKind::Connection | ErrorKind::Timeout),
            unconfirmed: false,
            status: None,
            code: None,
            request_id: None,
            retry_after: None,
            source: None,
        }))
    }

    pub(crate) fn invalid_input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidInput, message)
    }

    pub(crate) fn config(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Config, message)
    }

    pub(crate) fn shutdown() -> Self {
        Self::new(ErrorKind::Shutdown, "the client has been shut down")
    }

    pub(crate) fn over_size_limit(message: String) -> Self {
        Self::new(ErrorKind::TooLarge, message)
            .with_reason(Reason::ReplySize)
            .with_advice("raise max_reply_size, or request less data at a time")
    }

    /// Reports an invalid value as an error in the environment variable that held it.
    pub(crate) fn in_variable(self, name: &str) -> Self {
        self.with_kind(ErrorKind::Config).with_context(name)
    }

    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub(crate) fn with_reason(mut self, reason: Reason) -> Self {
        self.0.reason = Some(reason);
        self
    }

    pub(crate) fn with_context(mut self, context: &str) -> Self {
        self.0.summary = format!("{context}: {}", self.0.summary);
        self
    }

    pub(crate) fn with_note(mut self, note: &str) -> Self {
        self.0.summary = format!("{}; {note}", self.0.summary);
        self
    }

    /// Only the advice may name a method, because the command prints the summary unchanged.
    pub(crate) fn with_advice(mut self, advice: impl Into<String>) -> Self {
        self.0.advice = Some(advice.into());
        self
    }

    pub(crate) fn with_retryable(mut self, retryable: bool) -> Self {
        self.0.retryable = retryable;
        self
    }

    pub(crate) fn with_unconfirmed(mut self, unconfirmed: bool) -> Self {
        self.0.unconfirmed = unconfirmed;
        self
    }

    pub(crate) fn with_status(mut self, status: u16) -> Self {
        self.0.status = Some(status);
        self
    }

    pub(crate) fn with_code(mut self, code: Option<String>) -> Self {
        self.0.code = code;
        self
    }

    /// Keeps an existing ID, because several threads may share the error of one token request.
    pub(crate) fn with_request_id(mut self, id: &str) -> Self {
        self.0.request_id.get_or_insert_with(|| id.to_owned());
        self
    }

    pub(crate) fn with_retry_after(mut self, wait: Option<Duration>) -> Self {
        self.0.retry_after = wait;
        self
    }

    pub(crate) fn with_source(mut self, source: impl StdError + Send + Sync + 'static) -> Self {
        self.0.source = Some(Arc::new(source));
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.summary)?;
        if let Some(advice) = self.advice() {
            write!(f, "; {advice}")?;
        }
        if let Some(id) = self.request_id() {
            write!(f, " (request ID {id})")?;
        }
        Ok(())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `main` prints this when it returns an error, so it has to read well too.
        write!(f, "{:?}: {self}", self.0.kind)
    }
}

impl StdError for Error {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        Some(self.0.source.as_deref()?)
    }
}
