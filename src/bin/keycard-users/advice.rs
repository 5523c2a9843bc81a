//! Rewords the library's errors for the command, naming the step that failed and the flag that
//! helps.

use keycard_client::{Error, ErrorKind, Reason};

use crate::args::Connection;

#[derive(Clone, Copy)]
pub enum Step {
    SetUp,
    LookUp,
    ListOrganization,
    ListZone,
    ListItems,
}

/// What the advice depends on, in addition to the error.
#[derive(Clone, Copy)]
pub struct Situation<'a> {
    pub step: Step,
    pub connection: &'a Connection,
    /// Whether the failed request had a cursor, from a flag or from an earlier page.
    pub has_cursor: bool,
    pub replaces_file: bool,
    /// Whether the request asked for a count, which `--no-count` would prevent.
    pub is_counted: bool,
    pub is_sorted: bool,
}

impl<'a> Situation<'a> {
    pub fn new(step: Step, connection: &'a Connection) -> Self {
        Self {
            step,
            connection,
            has_cursor: false,
            replaces_file: false,
            is_counted: false,
            is_sorted: false,
        }
    }

    /// Only these steps have flags such as `--page-size` and `--keep-going`.
    fn lists_users(self) -> bool {
        matches!(self.step, Step::ListOrganization | Step::ListZone)
    }
}

/// Joins the step, the library's summary of the error, and the command's own advice.
pub fn explain(error: &Error, situation: Situation<'_>) -> String {
    let doing = match situation.step {
        Step::SetUp => "",
        Step::LookUp => "cannot look up the organization: ",
        Step::ListOrganization => "cannot list the organization's users: ",
        Step::ListZone => "cannot list the zone's users: ",
        Step::ListItems => "cannot list the items: ",
    };
    let advice = match error.reason() {
        Some(reason) => for_reason(reason, error, situation),
        None => for_kind(error, situation).map(str::to_owned),
    };
    let advice = advice.map(|advice| format!("; {advice}")).unwrap_or_default();
    [doing, error.summary(), &advice, about_count(error, situation), &request_id(error)].concat()
}

fn about_count(error: &Error, situation: Situation<'_>) -> &'static str {
    match error.reason() {
        _ if !situation.is_counted => "",
        Some(Reason::Incomplete) => "; only if the count is always too high, use --no-count",
        None if is_slow(error) => "; if the server is too slow to count, use --no-count",
        _ => "",
    }
}

fn is_slow(error: &Error) -> bool {
    matches!(
        (error.kind(), error.status()),
        (ErrorKind::Timeout, _) | (ErrorKind::Status, Some(408 | 504 | 524))
    )
}

/// Returns the request ID as the end of a message, or an empty string.
pub fn request_id(error: &Error) -> String {
    error.request_id().map(|id| format!(" (request ID {id})")).unwrap_or_default()
}

fn for_reason(reason: Reason, error: &Error, situation: Situation<'_>) -> Option<String> {
    let advice = match reason {
        Reason::UnreadableItem if situation.replaces_file => {
            "to get the other users, use --keep-going, and redirect stdout instead of using --output"
        }
        Reason::UnreadableItem if situation.lists_users() => {
            "to get the other users, use --keep-going"
        }
        Reason::UnknownIssuer => {
            "a private CA must be in the file that SSL_CERT_FILE names; if the CA is already \
             trusted, the server may have omitted an intermediate certificate"
        }
        Reason::ReplySize if situation.lists_users() => "try a smaller --page-size",
        // Users move in a sorted list, so another attempt would probably fail too.
        Reason::Incomplete if situation.is_sorted => {
            "list in the default order and sort afterwards"
        }
        Reason::Incomplete => "list again from the start",
        Reason::PaginationDisabled => error.advice()?,
        Reason::ConnectTimeout => {
            return Some(format!("{}; on a slow link, try a longer --timeout", error.advice()?));
        }
        _ => return None,
    };
    Some(advice.to_owned())
}

fn for_kind<'a>(error: &'a Error, situation: Situation<'_>) -> Option<&'a str> {
    use ErrorKind::*;

    let Situation { step, connection, has_cursor, .. } = situation;
    let lists_users = situation.lists_users();
    Some(match (error.kind(), error.status()) {
        // The library's advice for these kinds names no method.
        (Config | Connection | Tls | Pagination | Redirect, _) => error.advice()?,
        _ if error.is_retryable() && error.retry_after() > Some(connection.max_retry_after) => {
            "run again after that time, or raise --max-retry-after"
        }
        _ if is_slow(error) && lists_users => "try a smaller --page-size, or a longer --timeout",
        (Timeout, _) => "try a longer --timeout",
        (Auth, Some(403)) if error.code().is_none() => error.advice()?,
        (Auth, Some(403)) => match step {
            Step::ListOrganization | Step::ListZone => "check that the credentials may list users",
            Step::ListItems => "check that the credentials may list them",
            Step::SetUp | Step::LookUp => {
                "check that the credentials may read it, or try `keycard-users list`, which needs no lookup"
            }
        },
        // The token route is missing, and the library's advice names the base URL.
        (Auth, Some(404 | 405 | 410)) => error.advice()?,
        (Auth, _) => {
            "check KEYCARD_API_CLIENT_ID and KEYCARD_API_CLIENT_SECRET if set, or else KEYCARD_API_API_KEY"
        }
        (Status, Some(400 | 404 | 410)) if has_cursor => {
            "the cursor may have expired, or belong to another list: start over from the beginning"
        }
        (Status, Some(404 | 410)) => match step {
            Step::ListOrganization => {
                "if the organization exists, try `keycard-users zone`, whose roles differ"
            }
            Step::ListZone => "try `keycard-users list`, whose roles differ",
            Step::ListItems => "check the path, and the base URL",
            Step::SetUp | Step::LookUp => "check its ID or label, and the base URL",
        },
        (Status, Some(414 | 431)) if lists_users => "give fewer values, over several runs",
        (Status, Some(400)) if matches!(step, Step::ListItems) => "check the path and the query",
        (Status, _) if error.is_retryable() => "run again later, or raise --max-retries",
        (Decode, _) if matches!(step, Step::ListItems) => {
            "check that the path is a paginated list, and that no captive portal or proxy answers instead of the API"
        }
        // That includes an organization that has no zone.
        (Decode, _) if matches!(step, Step::LookUp) => {
            "try `keycard-users list`, which needs no lookup, or check the base URL and any captive portal or proxy"
        }
        (Decode, _) => {
            "check the base URL, and that no captive portal or proxy answers instead of the API"
        }
        _ => return None,
    })
}
