//! The ways in which a check is not `ok`, and what each means for a user.

use keycard_client::{Error, ErrorKind, Reason};

use super::redaction::mentioned;

/// A check that succeeds may have a remark, which is usually empty.
pub type Checked<T = String> = Result<T, Problem>;

pub enum Problem {
    /// The service answered, but not as the crate assumes. One person who joined or left during the
    /// run can explain a difference that `may_be_temporary`.
    Differs {
        detail: String,
        may_be_temporary: bool,
    },
    /// A request failed for a reason that says nothing about the assumption.
    Failed {
        error: String,
        advice: &'static str,
        is_temporary: bool,
    },
    /// The check needs a request, and none is sent after a rate limit.
    NotSent,
    CannotTell(&'static str),
}

pub const NO_USERS: Problem = Problem::CannotTell("no users came");

impl Problem {
    pub fn verdict(&self) -> &'static str {
        match self {
            Self::Differs { .. } => "differs",
            Self::Failed { .. } => "failed",
            Self::NotSent | Self::CannotTell(_) => "cannot tell",
        }
    }

    /// Whether the check lacks a reply, so that it is no evidence for or against the assumption.
    pub fn is_unanswered(&self) -> bool {
        matches!(self, Self::Failed { .. } | Self::NotSent)
    }

    pub fn detail(&self) -> String {
        match self {
            Self::Differs { detail, .. } => detail.clone(),
            Self::Failed { error, advice, .. } => format!("The request failed ({error}). {advice}"),
            Self::NotSent => "Nothing more was sent after the rate limit.".to_owned(),
            Self::CannotTell(why) => format!("This is unchecked: {why}."),
        }
    }
}

/// `came` says what the service did, and `means` what follows for a user. Neither may choose a
/// route, because only the conclusion knows whether the other one works.
pub fn differs(came: &str, means: &str) -> Problem {
    differs_by(0, came, means)
}

/// Like [`differs`], where this many people would have had to join or leave to explain it.
pub fn differs_by(people: u64, came: &str, means: &str) -> Problem {
    Problem::Differs { detail: format!("But {came}. {means}"), may_be_temporary: people == 1 }
}

pub fn count_of_users(count: usize) -> String {
    if count == 1 { "1 user".to_owned() } else { format!("{count} users") }
}

/// Says what to do if no route has answered, so that any setting may be wrong.
pub fn advice_on_settings(error: &Error) -> &'static str {
    match (error.kind(), error.status()) {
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
    }
}

/// Says what to do once an answer has proved the base URL, the credentials and the label.
pub fn advice_on_request(error: &Error) -> &'static str {
    match error.kind() {
        ErrorKind::Auth => "Ask an Admin to give the credentials access.",
        ErrorKind::Connection | ErrorKind::Timeout => "No complete reply came. Try again later.",
        _ if error.is_retryable() => "The service is busy or down. Try again later.",
        _ => "Ask Keycard about this request.",
    }
}

/// Says what the service did, if this error shows that it treats a request differently than we do.
pub fn contradiction(error: &Error) -> Option<&'static str> {
    match (error.kind(), error.status()) {
        (ErrorKind::Status, Some(400 | 404 | 405 | 410 | 422)) => {
            Some("the service refused the request")
        }
        (ErrorKind::Decode, _) => Some("the reply has another format"),
        _ if error.reason() == Some(Reason::PaginationDisabled) => {
            Some("the zone has pagination disabled")
        }
        _ if is_repeat(error) => Some("a user came twice"),
        (ErrorKind::Pagination, _) => Some("the replies were not the list that was requested"),
        _ => None,
    }
}

pub fn is_repeat(error: &Error) -> bool {
    error.kind() == ErrorKind::Pagination && !mentioned(error, "shifted").is_empty()
}
