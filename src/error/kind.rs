//! The causes that a program can tell apart.

use std::fmt;

/// The category of an [`Error`](crate::Error). [The manual](crate::manual::errors#error-kinds) says
/// what to do about each one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument or a setting is invalid. Nothing was sent.
    InvalidInput,
    /// The credentials are missing or malformed, or an environment variable is invalid.
    Config,
    /// The server could not be reached, or the connection broke before the reply was complete.
    Connection,
    /// An attempt exceeded its timeout, or the request reached its deadline.
    Timeout,
    /// The server's certificate is not trusted, or the TLS handshake was refused.
    Tls,
    /// The server answered 401 or 403, or refused to give the service account a token.
    Auth,
    /// The server answered with a redirect, which is never followed.
    Redirect,
    /// The server answered with any other error status.
    Status,
    /// The reply is not the JSON that the API describes.
    Decode,
    /// The reply exceeds a limit on size or nesting.
    TooLarge,
    /// The replies show that the list is incomplete, or is not the one that was requested.
    ///
    /// For example, a cursor is missing, a user appears twice, fewer users arrived than the server
    /// counts, or the server ignored a filter. With
    /// [`require_count`](crate::ZoneUsersRequest::require_count), a list that the count does not
    /// confirm is an error too. Do not resume. Discard the users received so far, unless the error is
    /// only [a doubt](crate::Error::is_unconfirmed) and a warning is enough for your purpose.
    Pagination,
    /// [`Client::shutdown`](crate::Client::shutdown) was called before the request finished.
    Shutdown,
}

/// Describes the kind in a few lower-case words. The wording may change.
impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::InvalidInput => "invalid input",
            Self::Config => "invalid configuration",
            Self::Connection => "connection failed",
            Self::Timeout => "timed out",
            Self::Tls => "secure connection failed",
            Self::Auth => "access denied",
            Self::Redirect => "unexpected redirect",
            Self::Status => "error status",
            Self::Decode => "unexpected reply",
            Self::TooLarge => "reply too large",
            Self::Pagination => "incomplete or incorrect list",
            Self::Shutdown => "client shut down",
        })
    }
}

/// A more specific cause within an [`ErrorKind`]. Only causes that need their own remedy have one.
///
/// ```
/// use keycard_client::Reason;
/// use keycard_client::testing::{FakeServer, Fault};
///
/// let server = FakeServer::start(3)?;
/// server.script([Fault::user_field(1, "created_at", "null")]);
///
/// let error = server.client().users("acme").page().unwrap_err();
/// assert_eq!(error.reason(), Some(Reason::UnreadableItem));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// A [`Decode`](ErrorKind::Decode) error in which the page is valid, but one item does not fit
    /// its type.
    UnreadableItem,
    /// A [`Timeout`](ErrorKind::Timeout) before any connection was made. A smaller page cannot
    /// help.
    ConnectTimeout,
    /// A [`Tls`](ErrorKind::Tls) error because the server's certificate does not lead to a trusted
    /// root. Either its CA is not trusted, or the server omitted an intermediate certificate.
    UnknownIssuer,
    /// A [`TooLarge`](ErrorKind::TooLarge) error that a higher
    /// [`max_reply_size`](crate::ClientBuilder::max_reply_size) would avoid. The other limits are
    /// fixed.
    ReplySize,
    /// A [`Pagination`](ErrorKind::Pagination) error because the zone has [pagination
    /// disabled](crate::manual::errors#pagination-disabled). Repeating the request cannot help.
    PaginationDisabled,
    /// A [`Pagination`](ErrorKind::Pagination) error that only
    /// [`require_count`](crate::ZoneUsersRequest::require_count) reports. The server's count is
    /// missing, or is [too low to be the list's total](crate::manual::errors#the-count). An
    /// iterator has by then yielded every item that the server sent.
    Unconfirmed,
    /// A [`Pagination`](ErrorKind::Pagination) error because fewer items arrived than the server
    /// counts, or because the list shifted while it was read. Listing again from the start may
    /// succeed. Limit your attempts, because a faulty server fails in the same way each time.
    Incomplete,
}
