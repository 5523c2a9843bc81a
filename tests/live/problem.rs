//! The ways in which a check is not `ok`, and what each means for a user.

use keycard_client::{Error, ErrorKind, Reason};

use super::redaction::Redactor;

/// A check that succeeds may have a remark, which is usually empty.
pub type Checked<T = String> = Result<T, Problem>;

pub enum Problem {
    /// The service answered, but not as the crate assumes.
    Differs(String),
    /// A request failed for a reason that says nothing about the assumption.
    Failed(String),
    CannotTell(&'static str),
}

pub const NO_USERS: Problem =
    Problem::CannotTell("no users came, so check that the credentials may list them");

/// `came` says what the service did, and `means` what follows for a user.
pub fn differs(came: &str, means: &str) -> Problem {
    Problem::Differs(format!("But {came}. {means}"))
}

pub fn failed(error: &Error, redactor: &Redactor) -> Problem {
    let advice: &str = match (error.kind(), error.status()) {
        (ErrorKind::Auth, Some(404 | 405 | 410)) => "There is no token route. Check the base URL.",
        (ErrorKind::Auth, Some(403)) => {
            "Check the organization's label, and ask an Admin if the credentials may read its users."
        }
        (ErrorKind::Auth, _) => "Check the credentials.",
        (ErrorKind::Connection | ErrorKind::Timeout, _) => {
            "Check the network, the base URL and any proxy."
        }
        (ErrorKind::Tls, _) => {
            "Check the base URL and the clock. A private CA needs SSL_CERT_FILE."
        }
        _ if error.is_retryable() => "The service is busy or down. Try again later.",
        (ErrorKind::InvalidInput, _) | (ErrorKind::Status, Some(400 | 404 | 410 | 422)) => {
            "Check the organization's label and the base URL."
        }
        _ => "Check the base URL, and that no proxy or captive portal answers instead.",
    };
    Problem::Failed(format!("The request failed ({}). {advice}", redactor.describe(error)))
}

/// Says what the service did, if this error shows that it treats a request differently than we do.
pub fn contradiction(error: &Error) -> Option<&'static str> {
    match (error.kind(), error.status()) {
        (ErrorKind::Status, Some(404 | 405 | 410)) => Some("the service has no such route"),
        (ErrorKind::Status, Some(400 | 422)) => Some("the service refused the request"),
        (ErrorKind::Decode, _) => Some("the reply has another format"),
        _ if error.reason() == Some(Reason::PaginationDisabled) => {
            Some("the zone has pagination disabled")
        }
        (ErrorKind::Pagination, _) => Some("the replies were not the list that was requested"),
        _ => None,
    }
}
