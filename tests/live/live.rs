//! Checks this crate's assumptions against a Keycard organization: `cargo run --example live -- ORG`.
//!
//! It only reads, and each check fetches a fixed number of pages. Its output is safe to paste in
//! public.

mod facts;
mod organization;
mod paging;
mod problem;
mod redaction;
mod survey;
mod users;
mod zone;

use std::collections::BTreeSet;
use std::env;
use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use keycard_client::{Client, Error};

use self::problem::{Checked, Problem};
use self::survey::Survey;

type Check = fn(&Survey) -> Checked;

const ASSUMPTIONS: [(&str, Check); 9] = [
    ("users: the route answers, and its users decode", organization::users_decode),
    ("users: `limit` and `after` give the right pages", organization::pages_forward),
    ("users: `before` gives the users before its cursor", organization::pages_backward),
    ("users: `role` returns exactly that role", organization::filters_by_role),
    ("users: `expand[]=permissions` adds permissions", organization::expands_permissions),
    ("zone: the organization has one, and its users decode", zone::users_decode),
    ("zone: pagination is enabled, and gives the right pages", zone::pages_forward),
    ("zone: every page has a count, which is a total", zone::counts_the_total),
    ("zone: `filter[id]` returns exactly the known IDs", zone::filters_by_id),
];

const FACTS: [(&str, Check); 3] = [
    ("Does `filter[email]` ignore case?", facts::email_filter_ignores_case),
    ("Does a user hold `platform/admin`?", facts::someone_is_platform_admin),
    ("Is `authenticated_at` a timestamp?", facts::sign_ins_are_timestamps),
];

const USAGE: &str = "\
usage: cargo run --example live -- ORG

ORG is your organization's label or ID. Set KEYCARD_API_CLIENT_ID and KEYCARD_API_CLIENT_SECRET to
those of a service account, or set KEYCARD_API_API_KEY. KEYCARD_API_BASE_URL is optional, and must
start with https://. Nothing was sent.";

const WRONG_USAGE: u8 = 2;

fn main() -> ExitCode {
    run(&env::args_os().skip(1).collect::<Vec<OsString>>()).into()
}

/// Returns the exit status.
pub fn run(arguments: &[OsString]) -> u8 {
    let Some(organization) = organization_in(arguments) else { return usage(USAGE) };
    let client: Client = match Client::from_env() {
        Ok(client) => client,
        Err(error) => return usage(&format!("{}\n\n{USAGE}", wrong_setting(&error))),
    };
    say("Checking the service. If it does not answer, the first line can take several minutes.\n");
    let survey = Survey::start(client, organization);

    let (mut is_wrong, mut is_incomplete) = (false, false);
    for (assumption, check) in ASSUMPTIONS {
        let (verdict, detail): (&str, String) = match check(&survey) {
            Ok(remark) => ("ok", remark),
            Err(Problem::Differs(detail)) => ("differs", detail),
            Err(Problem::Failed(detail)) => ("failed", detail),
            Err(Problem::CannotTell(why)) => ("cannot tell", format!("This is unchecked: {why}.")),
        };
        is_wrong |= matches!(verdict, "differs" | "failed");
        is_incomplete |= verdict == "cannot tell";
        say(format!("{verdict:12} {assumption}. {detail}").trim_end());
    }

    say("");
    for (question, find_out) in FACTS {
        let answer: String = match find_out(&survey) {
            Ok(answer) => answer,
            Err(Problem::CannotTell(why)) => format!("Cannot tell: {why}."),
            Err(Problem::Differs(detail) | Problem::Failed(detail)) => {
                format!("Cannot tell. {detail}")
            }
        };
        say(&format!("{question} {answer}"));
    }

    say("");
    say(if !survey.has_answered() {
        "Neither route could be read. Follow the advice on the `failed` lines, and run this again."
    } else if is_wrong {
        "Run this again, because someone who joins or leaves during a run can make a check differ. \
         If the result is the same, please paste it into a bug report."
    } else if is_incomplete {
        "Nothing differs, but some checks could not run. Run this again once they have what they need."
    } else {
        "Every assumption holds. Next, run `keycard-users zone ORG --strict` to list everyone."
    });
    is_wrong.into()
}

fn organization_in(arguments: &[OsString]) -> Option<&str> {
    let [argument] = arguments else { return None };
    argument.to_str().filter(|name| !name.is_empty() && !name.starts_with('-'))
}

/// Names the variables that the error names. The rest of its text may quote their values.
fn wrong_setting(error: &Error) -> String {
    let variables = "KEYCARD_API_CLIENT_ID KEYCARD_API_CLIENT_SECRET KEYCARD_API_API_KEY \
        KEYCARD_API_BASE_URL KEYCARD_API_CUSTOM_HEADERS SSL_CERT_FILE \
        HTTPS_PROXY HTTP_PROXY ALL_PROXY https_proxy http_proxy all_proxy";
    let named: BTreeSet<&str> = redaction::mentioned(error, variables).into_iter().collect();
    let named: String = Vec::from_iter(named).join(", ");
    let suspects: &str = if named.is_empty() { "KEYCARD_API_BASE_URL" } else { &named };
    format!("A setting is missing or invalid. Check {suspects}.")
}

fn usage(text: &str) -> u8 {
    let _ = writeln!(io::stderr(), "{text}");
    WRONG_USAGE
}

/// `println!` would panic on a closed pipe.
fn say(line: &str) {
    let _ = writeln!(io::stdout(), "{line}");
}
