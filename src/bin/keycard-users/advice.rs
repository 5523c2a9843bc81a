//! Puts the library's errors in the command's terms: the step that failed, and the flag that helps.

use keycard_client::{Error, ErrorKind, Reason};

use crate::args::Common;

#[derive(Clone, Copy)]
pub enum Step {
    SetUp,
    LookUp,
    ListOrganization,
    ListZone,
}

/// The step, what happened in the library's words, and what to do in ours.
pub fn explain(error: &Error, step: Step, common: &Common) -> String {
    let doing = match step {
        Step::SetUp => "",
        Step::LookUp => "cannot look up the organization: ",
        Step::ListOrganization => "cannot list the organization's users: ",
        Step::ListZone => "cannot list the zone's users: ",
    };
    let advice = advice(error, step, common).map(|advice| format!("; {advice}"));
    [doing, error.summary(), &advice.unwrap_or_default(), &request_id(error)].concat()
}

/// The end of a line about `error`.
pub fn request_id(error: &Error) -> String {
    error.request_id().map(|id| format!(" (request ID {id})")).unwrap_or_default()
}

fn advice<'a>(error: &'a Error, step: Step, common: &Common) -> Option<&'a str> {
    use ErrorKind::*;

    let is_list = matches!(step, Step::ListOrganization | Step::ListZone);
    if let Some(reason) = error.reason() {
        return match reason {
            Reason::UnreadableItem => Some("to get the other users, use --keep-going"),
            Reason::UnknownIssuer => {
                Some("a private CA must be in the file that SSL_CERT_FILE names")
            }
            Reason::ReplySize if is_list => Some("try a smaller --page-size"),
            Reason::ConnectTimeout => error.advice(),
            _ => None,
        };
    }
    Some(match (error.kind(), error.status()) {
        // This advice speaks of variables, the network and the service, so it is ours too.
        (Config | Connection | Tls | Pagination | Redirect, _) => error.advice()?,
        (Auth, Some(403)) if error.code().is_none() => error.advice()?,
        _ if error.is_retryable()
            && error.retry_after() > Some(common.connection.max_retry_after) =>
        {
            "run again then, or raise --max-retry-after"
        }
        (Timeout, _) | (Status, Some(408 | 504 | 524)) if is_list => {
            "try a smaller --page-size, or a longer --timeout"
        }
        (Timeout, _) => "try a longer --timeout",
        (Auth, Some(403)) if is_list => "check that the credentials may list users",
        (Auth, Some(403)) => {
            "check that the credentials may read it, or try `keycard-users list`, which needs no lookup"
        }
        (Auth, _) => {
            "check KEYCARD_API_CLIENT_ID and KEYCARD_API_CLIENT_SECRET if set, or else KEYCARD_API_API_KEY"
        }
        (Status, Some(404 | 410)) => match step {
            Step::ListOrganization => {
                "if the organization exists, try `keycard-users zone`, whose roles differ"
            }
            Step::ListZone => "try `keycard-users list`, whose roles differ",
            _ => "check its ID or label, and the base URL",
        },
        (Status, Some(414 | 431)) if is_list => "give fewer values, over several runs",
        (Status, Some(400)) if is_list && common.is_resumed() => {
            "the cursor may have expired, or be another list's: start over without it"
        }
        (Status, _) if error.is_retryable() => "run again later, or raise --max-retries",
        (Decode, _) => "check the base URL, and that no portal or proxy answers in the API's place",
        _ => return None,
    })
}
