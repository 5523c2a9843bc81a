//! The command line.

pub mod filters;
pub mod lists;
pub mod target;
pub mod values;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, Parser, Subcommand, value_parser};
use clap_complete::Shell;
use keycard_client::{Role, Status};

use self::filters::{FILTERS, Filters};
use self::target::Target;
use self::values::{
    Expansion, Format, Sort, is_workbook, not_empty, positive_seconds, role, seconds, sort, status,
    trimmed,
};

const OUTPUT: &str = "Output";
const CHECKS: &str = "Checks";
const PAGINATION: &str = "Pagination";

const AFTER_HELP: &str = "\
Examples:
  keycard-users zone acme --demo
  keycard-users zone acme --demo --has-role platform/admin
  keycard-users zone acme --group-roles --expand groups,sessions --strict --output review.csv
  keycard-users zone acme --email-file leavers.csv --status active --fail-if-found
  keycard-users list acme --role admin
  keycard-users items organizations/acme/invitations

A user must match every filter. Repeat a filter of `zone` to match any one of several values.

The command follows pagination for you, and fails if its result may be wrong. Truncated output can
look complete, so always check the exit status.

Environment:
  KEYCARD_API_CLIENT_ID       A service account's client ID; your organization's Admin creates one
  KEYCARD_API_CLIENT_SECRET   That service account's secret
  KEYCARD_API_API_KEY         An API key, which is used if no service account is set
  KEYCARD_API_BASE_URL        The API's base URL [default: https://api.keycard.ai]
  KEYCARD_API_CUSTOM_HEADERS  Extra headers, with one `Name: value` on each line
  HTTPS_PROXY, NO_PROXY       A proxy, and the hosts to reach without it
  SSL_CERT_FILE               A PEM file of the certificates to trust

Exit status:
  0    Success
  1    Failure; do not rely on any output
  2    Usage error
  3    With --fail-if-found, someone matches
  141  The reader closed the pipe, so the output is truncated";

/// Lists the users of a Keycard organization (unofficial)
#[derive(Parser)]
#[command(name = "keycard-users", version, after_long_help = AFTER_HELP, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// List the users in an organization's zone, checked against the count
    #[command(after_long_help = AFTER_HELP)]
    Zone(Box<ZoneArgs>),
    /// List an organization's users by the older route, which has no count
    #[command(after_long_help = AFTER_HELP)]
    List(Box<ListArgs>),
    /// Print any paginated list as JSON Lines, such as invitations or zones
    #[command(after_long_help = AFTER_HELP)]
    Items(ItemsArgs),
    /// Print a completion script for a shell
    Completions {
        #[arg(ignore_case = true)]
        shell: Shell,
    },
}

#[derive(Args)]
pub struct ListArgs {
    /// Users with this role: admin, member or viewer
    #[arg(long, help_heading = FILTERS, value_parser = role)]
    pub role: Option<Role>,
    /// Add what your credentials, not the user, may do
    #[arg(long, help_heading = OUTPUT)]
    pub permissions: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct ZoneArgs {
    #[command(flatten)]
    pub filters: Filters,
    /// Add each user's roles, direct or through a group
    #[arg(long, help_heading = OUTPUT)]
    group_roles: bool,
    /// Add groups, sessions, grants or credentials
    #[arg(long, help_heading = OUTPUT, value_name = "FIELDS", value_delimiter = ',')]
    #[arg(value_enum, ignore_case = true, hide_possible_values = true)]
    pub expand: Vec<Expansion>,
    /// Sort by created_at, email or authenticated_at
    ///
    /// Separate fields with commas, and put `-` before one for descending order. A user who changes
    /// or signs in during the listing may be missed, so for an audit, sort afterwards instead.
    #[arg(long, help_heading = OUTPUT, value_name = "FIELDS", value_delimiter = ',')]
    #[arg(allow_hyphen_values = true, value_parser = sort)]
    pub sort: Vec<Sort>,
    /// Exit with 3 if anyone matches, and 0 if nobody does
    ///
    /// This is a check for CI, and implies --strict. Status 0 means that nobody matches and that
    /// everything was checked. Status 1 means that the check could not be made.
    #[arg(long, help_heading = CHECKS, conflicts_with_all = ["max", "after", "before", "no_count"])]
    pub fail_if_found: bool,
    /// Print the server's lowest count on stderr
    #[arg(long, help_heading = CHECKS)]
    pub total_count: bool,
    /// Do not ask for or check the server's count
    ///
    /// A truncated list can then go unnoticed. Use this only if the count is always too high
    /// or too slow.
    #[arg(long, help_heading = CHECKS)]
    pub no_count: bool,
    #[command(flatten)]
    pub common: Common,
}

impl ZoneArgs {
    pub fn wants_roles(&self) -> bool {
        self.group_roles || !self.filters.has_role.is_empty()
    }
}

#[derive(Args)]
pub struct ItemsArgs {
    /// The path of the list, such as organizations/acme/invitations
    ///
    /// It may have a query. Percent-encode special characters, including `+` in a query as %2B.
    #[arg(value_name = "PATH", value_parser = Target::parse)]
    pub target: Target,
    /// Treat every warning as a failure
    #[arg(long, help_heading = CHECKS)]
    pub strict: bool,
    /// Do not ask for or check the server's count
    #[arg(long, help_heading = CHECKS)]
    pub no_count: bool,
    #[command(flatten)]
    pub connection: Connection,
}

#[derive(Args)]
pub struct Common {
    /// The organization's ID or label
    #[arg(help_heading = None, value_name = "ORG", value_parser = trimmed)]
    pub organization: String,
    /// Users with this status: active or disabled
    #[arg(long, help_heading = FILTERS, value_parser = status)]
    pub status: Option<Status>,
    /// table, csv, json or jsonl
    ///
    /// By default, the extension of --output chooses the format, and stdout gets a table.
    #[arg(long, help_heading = OUTPUT, value_enum, ignore_case = true, hide_possible_values = true)]
    format: Option<Format>,
    /// Replace this file, but only after a success
    #[arg(long, short, help_heading = OUTPUT, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Mark a CSV as UTF-8, which Excel needs
    #[arg(long, help_heading = OUTPUT)]
    pub bom: bool,
    /// Treat every warning as a failure
    #[arg(long, help_heading = CHECKS)]
    pub strict: bool,
    /// Print whoever can be read, and then fail
    ///
    /// This goes on past an unreadable user, and past an --email-file that may have been misread.
    #[arg(long, help_heading = CHECKS)]
    pub keep_going: bool,
    /// Stop after this many users
    ///
    /// A list that this truncates is not checked against the count, and replaces the --output file.
    #[arg(long, help_heading = PAGINATION, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    pub max: Option<u64>,
    /// Users in each request, from 1 to 100
    #[arg(long, help_heading = PAGINATION, value_name = "N", default_value_t = 100)]
    #[arg(value_parser = value_parser!(u32).range(1..=100))]
    page_size: u32,
    /// Start after this cursor, such as to resume
    #[arg(long, help_heading = PAGINATION, value_name = "CURSOR", conflicts_with = "before")]
    #[arg(allow_hyphen_values = true, value_parser = not_empty)]
    pub after: Option<String>,
    /// List backward from this cursor
    #[arg(long, help_heading = PAGINATION, value_name = "CURSOR")]
    #[arg(allow_hyphen_values = true, value_parser = not_empty)]
    pub before: Option<String>,
    #[command(flatten)]
    pub connection: Connection,
}

/// How to reach the server.
#[derive(Args)]
#[command(next_help_heading = "Connection")]
pub struct Connection {
    /// Send this as X-Client-Request-ID
    #[arg(long, value_name = "UUID", value_parser = trimmed)]
    pub request_id: Option<String>,
    /// Override KEYCARD_API_BASE_URL
    #[arg(long, value_name = "URL")]
    pub base_url: Option<String>,
    /// The limit for each attempt
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = positive_seconds)]
    pub timeout: Duration,
    /// Retries for each request
    #[arg(long, value_name = "N", default_value_t = 2)]
    pub max_retries: u32,
    /// The longest wait to accept
    ///
    /// If the server's Retry-After asks for more, the command fails.
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub max_retry_after: Duration,
    /// Report retries and totals, as on a terminal
    #[arg(long, short)]
    verbose: bool,
    /// List 250 made-up users from a fake server
    #[arg(long, conflicts_with = "base_url")]
    pub demo: bool,
}

impl Connection {
    pub fn is_verbose(&self) -> bool {
        self.verbose || io::stderr().is_terminal()
    }

    /// Whether to finish by saying how much was listed.
    pub fn shows_total(&self) -> bool {
        self.demo || self.is_verbose()
    }
}

impl Common {
    /// `None` for stdout.
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| path.as_os_str() != "-")
    }

    pub fn format(&self) -> Format {
        self.format.or_else(|| Format::of_file(self.file()?)).unwrap_or(Format::Table)
    }

    pub fn is_resumed(&self) -> bool {
        self.after.is_some() || self.before.is_some()
    }

    /// Returns the flag that resumes a listing in this one's direction.
    pub fn cursor_flag(&self) -> &'static str {
        if self.before.is_some() { "--before" } else { "--after" }
    }

    /// Limits the page size to `--max`, so that a small maximum ends at a page boundary and can be
    /// resumed exactly. That does not work with a local filter, which may drop any number of users.
    pub fn effective_page_size(&self, has_local_filter: bool) -> u32 {
        match self.max {
            Some(max) if !has_local_filter => {
                self.page_size.min(max.try_into().unwrap_or(u32::MAX))
            }
            _ => self.page_size,
        }
    }

    pub fn check(&self) -> Result<(), String> {
        if let Some(file) = self.file().filter(|file| is_workbook(file)) {
            return Err(format!(
                "{} names a workbook, which the command cannot write; end the name in .csv, and add \
                 --bom for Excel",
                file.display()
            ));
        }
        if self.bom && self.format() != Format::Csv {
            return Err("--bom is for CSV: add --format csv".to_owned());
        }
        Ok(())
    }

    /// Refuses to replace `file` with something that its name does not promise.
    pub fn check_replacing(&self, file: &Path) -> Result<(), String> {
        let (name, flag) = (file.display(), self.cursor_flag());
        if self.is_resumed() {
            return Err(format!(
                "--output would replace {name} with only the part of the list that follows the \
                 {flag} cursor; to add to a file, redirect stdout with >>"
            ));
        }
        if self.format.is_none() && Format::of_file(file).is_none() {
            return Err(format!(
                "the name {name} gives no format; end it in .csv, .json, .jsonl or .txt, or add --format"
            ));
        }
        Ok(())
    }
}
