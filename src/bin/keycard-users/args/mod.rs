//! The command line.

pub mod addresses;
mod filters;
mod lists;
pub mod target;
pub mod values;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, Parser, Subcommand, value_parser};
use clap_complete::Shell;
use keycard_client::{Role, Status};

use self::filters::Filters;
use self::target::Target;
use self::values::{
    Expansion, Format, Sort, not_empty, positive_seconds, role, seconds, sort, status, trimmed,
};

const AFTER_HELP: &str = "\
Examples:
  keycard-users list acme --demo
  keycard-users zone acme --demo --has-role fake-auditor --output roles.csv
  keycard-users zone acme --group-roles --expand groups,sessions --strict --output review.csv
  keycard-users zone acme --email-file leavers.csv --email-column 'Work Email' --strict
  keycard-users zone acme --search @example.com --sort -created_at
  keycard-users items organizations/acme/invitations
  keycard-users items 'zones/ZONE_ID/applications?expand[]=total_count' --strict

The command follows pagination for you, and fails if the server's replies show that the list is
incomplete. Truncated output can look complete, so always check the exit status.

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
  141  The reader closed the pipe, so the output is truncated";

/// Lists the users of a Keycard organization (unofficial)
#[derive(Parser)]
#[command(name = "keycard-users", version, after_help = AFTER_HELP, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// List an organization's users and their organization roles (the older route)
    #[command(after_help = AFTER_HELP)]
    List(Box<ListArgs>),
    /// List the users in an organization's zone, checked against the server's count (the newer
    /// route)
    #[command(after_help = AFTER_HELP)]
    Zone(Box<ZoneArgs>),
    /// Print any paginated list as JSON Lines, such as invitations, service accounts or zones
    #[command(after_help = AFTER_HELP)]
    Items(ItemsArgs),
    /// Print a completion script for a shell
    Completions {
        #[arg(ignore_case = true)]
        shell: Shell,
    },
}

#[derive(Args)]
pub struct ListArgs {
    /// List only users with this role: admin, member or viewer
    #[arg(long, value_parser = role)]
    pub role: Option<Role>,
    /// Add the permissions that your credentials have. These are not the listed user's permissions
    #[arg(long)]
    pub permissions: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct ZoneArgs {
    #[command(flatten)]
    pub filters: Filters,
    /// Sort by created_at, email or authenticated_at. Separate fields with commas, and put `-`
    /// before one for descending order. A user who changes or signs in during the listing may be
    /// missed, so for an audit, sort afterwards instead
    #[arg(long, value_name = "FIELDS", value_delimiter = ',', allow_hyphen_values = true, value_parser = sort)]
    pub sort: Vec<Sort>,
    /// Add the roles that were granted to each user directly
    #[arg(long)]
    pub role_assignments: bool,
    /// Add all of each user's roles, including those held through a group
    #[arg(long)]
    group_roles: bool,
    /// Add these fields to each user. Separate them with commas
    #[arg(long, value_name = "FIELDS", value_enum, value_delimiter = ',', ignore_case = true)]
    pub expand: Vec<Expansion>,
    /// Print the server's count of matching users on stderr. If the pages disagree, it is the lowest
    #[arg(long)]
    pub total_count: bool,
    #[command(flatten)]
    pub common: Common,
}

impl ZoneArgs {
    pub fn wants_group_roles(&self) -> bool {
        self.group_roles || !self.filters.held_roles().is_empty()
    }
}

#[derive(Args)]
pub struct ItemsArgs {
    /// The path of the list, such as organizations/acme/invitations. It may have a query. For a list
    /// under a zone, add '?expand[]=total_count' to check it against the server's count.
    /// Percent-encode special characters, including `+` in a query as %2B
    #[arg(value_name = "PATH", value_parser = Target::parse)]
    pub target: Target,
    /// Treat every warning as a failure, and exit with status 1. A list is checked against the
    /// server's count only if PATH asks for it
    #[arg(long)]
    pub strict: bool,
    #[command(flatten)]
    pub connection: Connection,
}

#[derive(Args)]
pub struct Common {
    /// The organization's ID or label
    #[arg(value_name = "ORG", value_parser = trimmed)]
    pub organization: String,
    /// List only users with this status: active or disabled. Users whose status is unknown are kept
    #[arg(long, value_parser = status)]
    pub status: Option<Status>,
    /// The output format [default: chosen by the extension of --output, otherwise table]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    /// Write to this file instead of stdout. If the listing fails, the file is not changed
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Treat every warning as a failure: exit with status 1, and do not change the --output file
    #[arg(long)]
    pub strict: bool,
    /// Start a CSV with a byte order mark, so that Excel reads it as UTF-8
    #[arg(long)]
    pub bom: bool,
    /// Skip users who cannot be read, name them on stderr, and exit with status 1 at the end
    #[arg(long)]
    pub keep_going: bool,
    /// Stop after this many users. A list that this truncates is not checked against the server's
    /// count, and replaces the --output file even with --strict
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    pub max: Option<u64>,
    /// How many users to request at a time, from 1 to 100
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = value_parser!(u32).range(1..=100))]
    page_size: u32,
    /// Start after this pagination cursor, for example to resume after a failed request
    #[arg(long, value_name = "CURSOR", allow_hyphen_values = true, value_parser = not_empty, conflicts_with = "before")]
    pub after: Option<String>,
    /// List backward from this pagination cursor, starting with the nearest user
    #[arg(long, value_name = "CURSOR", allow_hyphen_values = true, value_parser = not_empty)]
    pub before: Option<String>,
    #[command(flatten)]
    pub connection: Connection,
}

/// How to reach the server.
#[derive(Args)]
pub struct Connection {
    /// Send this UUID in the X-Client-Request-ID header
    #[arg(long, value_name = "UUID", value_parser = trimmed)]
    pub request_id: Option<String>,
    /// The API's base URL. This overrides KEYCARD_API_BASE_URL
    #[arg(long, value_name = "URL")]
    pub base_url: Option<String>,
    /// The time limit for each attempt at a request
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = positive_seconds)]
    pub timeout: Duration,
    /// How many times to retry each request after a temporary failure
    #[arg(long, value_name = "N", default_value_t = 2)]
    pub max_retries: u32,
    /// The longest Retry-After to wait for. If the server asks for more, the command fails
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub max_retry_after: Duration,
    /// Report retries and the final count on stderr, even when it is not a terminal
    #[arg(long, short)]
    verbose: bool,
    /// List 250 made-up users from a built-in fake server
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

    /// Whether the format is a table only because nothing names another.
    pub fn is_format_a_guess(&self) -> bool {
        self.format.is_none() && self.file().and_then(Format::of_file).is_none()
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
        if self.bom && self.format() != Format::Csv {
            return Err("--bom is for CSV: add --format csv".to_owned());
        }
        Ok(())
    }
}
