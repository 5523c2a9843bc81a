//! The causes that a program can tell apart.

use std::fmt;

/// The broad cause of an [`Error`](crate::Error). [The manual](crate::manual::errors) says what to do about each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument is out of range. Nothing was sent.
    InvalidInput,
    /// The credentials are missing or malformed, or an environment variable is unusable.
    Config,
    /// The server could not be reached, or the connection broke before the reply was whole.
    Connection,
    /// An attempt outlasted its timeout, or the request its deadline.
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
    /// The reply is past a limit on size or nesting.
    TooLarge,
    /// The list is not whole, or is not the one that was asked for: its cursors lead nowhere, it
    /// shifted, it falls short of its count, or the server ignored a filter.
    Pagination,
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
        })
    }
}

/// A narrower cause within an [`ErrorKind`], for those that have a remedy of their own.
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
    /// [`Decode`](ErrorKind::Decode): the page is sound, but one item does not fit its type.
    UnreadableItem,
    /// [`Timeout`](ErrorKind::Timeout): no connection was made, so asking for less cannot help.
    ConnectTimeout,
    /// [`Tls`](ErrorKind::Tls): no trusted root signed the server's certificate.
    UnknownIssuer,
    /// [`TooLarge`](ErrorKind::TooLarge): the reply is past
    /// [`max_reply_size`](crate::ClientBuilder::max_reply_size), and not past a fixed limit.
    ReplySize,
}
