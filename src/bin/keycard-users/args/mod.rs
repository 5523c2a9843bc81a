//! The command line.

mod addresses;
mod filters;
mod lists;
mod target;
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
  keycard-users zone acme --has-role admin --output admins.csv
  keycard-users zone acme --group-roles --expand groups,sessions --strict --output review.csv
  keycard-users zone acme --search @example.com --sort -created_at
  keycard-users items /organizations/acme/invitations

Environment:
  KEYCARD_API_API_KEY         an API key
  KEYCARD_API_CLIENT_ID       a service account, which wins over a key,
  KEYCARD_API_CLIENT_SECRET   and its secret
  KEYCARD_API_BASE_URL        where the API is [https://api.keycard.ai]
  KEYCARD_API_CUSTOM_HEADERS  extra headers, one `Name: value` a line
  HTTPS_PROXY, NO_PROXY       a proxy, and the hosts that skip it
  SSL_CERT_FILE               the certificates to trust

Exit status:
  0 the whole result, 1 a failure, 2 wrong usage, 141 a closed pipe";

/// Lists the users of a Keycard organization (unofficial)
#[derive(Parser)]
#[command(name = "keycard-users", version, after_help = AFTER_HELP, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// List an organization's users, with their organization roles
    #[command(after_help = AFTER_HELP)]
    List(Box<ListArgs>),
    /// List the users of an organization's zone: the newer route
    #[command(after_help = AFTER_HELP)]
    Zone(Box<ZoneArgs>),
    /// Print every item of any list route as JSON Lines: invitations, service accounts, zones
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
    /// Only users with this role: admin, member or viewer
    #[arg(long, value_parser = role)]
    pub role: Option<Role>,
    /// Add what your credentials (not the user) may do
    #[arg(long)]
    pub permissions: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct ZoneArgs {
    #[command(flatten)]
    pub filters: Filters,
    /// created_at, email or authenticated_at; comma-separated, `-` for descending. Users who
    /// change or sign in meanwhile move, and may be missed: for an audit, sort afterwards
    #[arg(long, value_name = "FIELDS", value_delimiter = ',', allow_hyphen_values = true, value_parser = sort)]
    pub sort: Vec<Sort>,
    /// Add each user's directly granted roles
    #[arg(long)]
    pub role_assignments: bool,
    /// Add each user's roles, with those that come through groups
    #[arg(long)]
    group_roles: bool,
    /// Add these to each user; comma-separated
    #[arg(long, value_name = "FIELDS", value_enum, value_delimiter = ',', ignore_case = true)]
    pub expand: Vec<Expansion>,
    /// Print the server's count of matching users on stderr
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
    /// A percent-encoded path with an optional query, such as 'zones?expand[]=total_count'
    #[arg(value_name = "PATH", value_parser = Target::parse)]
    pub target: Target,
    #[command(flatten)]
    pub connection: Connection,
}

#[derive(Args)]
pub struct Common {
    /// The organization's ID or label
    #[arg(value_name = "ORG", value_parser = trimmed)]
    pub organization: String,
    /// Only users who are active, or disabled; one whose status is not known is kept
    #[arg(long, value_parser = status)]
    pub status: Option<Status>,
    /// How to print the users [default: by the extension of --output, or else table]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    /// Write to this file, which a failure leaves as it was
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Fail on any warning: exit 1, and leave the file as it was
    #[arg(long)]
    pub strict: bool,
    /// Start a CSV with a byte order mark, so that Excel reads it as UTF-8
    #[arg(long)]
    pub bom: bool,
    /// Pass over users who cannot be read, name them on stderr, and exit 1
    #[arg(long)]
    pub keep_going: bool,
    /// Stop after this many users
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    pub max: Option<u64>,
    /// Users in each request, 1 to 100
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = value_parser!(u32).range(1..=100))]
    page_size: u32,
    /// Start after this cursor
    #[arg(long, value_name = "CURSOR", allow_hyphen_values = true, value_parser = not_empty, conflicts_with = "before")]
    pub after: Option<String>,
    /// List backward from this cursor, nearest user first
    #[arg(long, value_name = "CURSOR", allow_hyphen_values = true, value_parser = not_empty)]
    pub before: Option<String>,
    #[command(flatten)]
    pub connection: Connection,
}

/// How to reach the server.
#[derive(Args)]
pub struct Connection {
    /// Send this as X-Client-Request-ID
    #[arg(long, value_name = "UUID", value_parser = trimmed)]
    pub request_id: Option<String>,
    /// Where the API is
    #[arg(long, value_name = "URL")]
    pub base_url: Option<String>,
    /// The longest that one attempt may take
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = positive_seconds)]
    pub timeout: Duration,
    /// Retries of each request after a transient failure
    #[arg(long, value_name = "N", default_value_t = 2)]
    pub max_retries: u32,
    /// The longest wait to accept from the server; a longer one is a failure
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub max_retry_after: Duration,
    /// Report retries and the closing count, as on a terminal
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

    /// Whether to close with how much was listed.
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
