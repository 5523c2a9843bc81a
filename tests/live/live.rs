//! Checks this crate's assumptions against a Keycard organization: `cargo run --example live -- ORG`.
//!
//! It only reads, and each check fetches a limited number of pages. It prints no address, ID,
//! cursor or credential.

mod conclusion;
mod facts;
mod listing;
mod members;
mod observer;
mod organization;
mod paging;
mod problem;
mod redaction;
mod seen;
mod survey;
mod users;
mod whole_zone;
mod zone;
mod zone_filters;

use std::collections::BTreeSet;
use std::env;
use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use keycard_client::{Client, Error};

use self::conclusion::{Evidence, Findings, Verdict};
use self::problem::{Checked, Problem};
use self::seen::Seen;
use self::survey::Survey;

type Check = fn(&Survey) -> Checked;

/// The assumption, what the conclusion calls its subject, and its check.
type Assumption = (&'static str, &'static str, Check);

const OLDER_ROUTE: [Assumption; 5] = [
    ("the route answers, and its users decode", "reading its users", organization::users_decode),
    ("`limit` and `after` give the right pages", "its pagination", organization::pages_forward),
    ("`before` gives the users before its cursor", "`before`", organization::pages_backward),
    ("`role` returns exactly that role", "`role`", organization::filters_by_role),
    ("`expand[]=permissions` adds permissions", "permissions", organization::expands_permissions),
];

const ZONE_ROUTE: [Assumption; 8] = [
    ("the organization has one, and its users decode", "reading its users", zone::users_decode),
    ("pagination is enabled, and gives the right pages", "its pagination", zone::pages_forward),
    ("every page has a count, which is a total", "its count", zone::counts_the_total),
    ("`filter[id]` returns exactly the known IDs", "`filter[id]`", zone_filters::filters_by_id),
    ("its users decode with roles and expansions", "roles and expansions", zone::expansions_decode),
    (
        "`filter[email]` returns exactly that user",
        "`filter[email]`",
        zone_filters::filters_by_email,
    ),
    ("a whole listing passes `require_count`", "a whole listing", whole_zone::passes_require_count),
    ("it has the organization's users", "its completeness", members::are_in_the_zone),
];

const FACTS: [(&str, Check); 5] = [
    ("Does `filter[email]` ignore case?", facts::email_filter_ignores_case),
    ("Which of the platform's roles were seen?", facts::platform_roles),
    ("Did any role come through a group?", facts::a_grant_came_through_a_group),
    ("Is `authenticated_at` a timestamp?", facts::sign_ins_are_timestamps),
    ("Does a search ignore case?", facts::search_ignores_case),
];

const GREETING: &str = concat!(
    "keycard-client ",
    env!("CARGO_PKG_VERSION"),
    " is checking the service. If that does not answer, this can take several minutes.\n"
);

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
    say(GREETING);
    let survey = Survey::start(&client, organization);
    let older: Vec<Verdict> = check_route("users", &OLDER_ROUTE, &survey);
    let zone: Vec<Verdict> = check_route("zone", &ZONE_ROUTE, &survey);

    say("");
    for (question, find_out) in FACTS {
        let answer: String = match find_out(&survey) {
            Ok(answer) => answer,
            Err(Problem::CannotTell(why)) => format!("Cannot tell: {why}."),
            Err(problem) => format!("Cannot tell. {}", problem.detail()),
        };
        say(format!("{question} {answer}").trim_end());
    }

    say("");
    let evidence = Evidence {
        older: Findings { verdicts: older, seen: Seen::on_older_route(&survey) },
        zone: Findings { verdicts: zone, seen: Seen::in_zone(&survey) },
        roles_lack_admin: facts::roles_lack_platform_admin(&survey),
        wait: survey.observer.rate_limit().map(|error| error.retry_after().unwrap_or_default()),
    };
    for line in evidence.conclude() {
        say(&line);
    }
    (!evidence.is_success()).into()
}

fn check_route(route: &str, assumptions: &[Assumption], survey: &Survey) -> Vec<Verdict> {
    let mut verdicts: Vec<Verdict> = Vec::new();
    for &(assumption, subject, check) in assumptions {
        let result: Checked = check(survey);
        let (verdict, detail): (&str, String) = match &result {
            Ok(remark) => ("ok", remark.clone()),
            Err(problem) => (problem.verdict(), problem.detail()),
        };
        say(format!("{verdict:12} {route}: {assumption}. {detail}").trim_end());
        verdicts.push(Verdict { subject, result });
    }
    verdicts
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
