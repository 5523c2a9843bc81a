//! The command line.

use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum, value_parser};
use keycard_client::{Role, SortKey};

const AFTER_HELP: &str = "\
Examples:
  keycard-users list acme --demo
  keycard-users list acme --role admin --format csv > admins.csv
  keycard-users zone acme --search @example.com --sort -created_at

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
    List(ListArgs),
    /// List the users of an organization's zone: the newer route
    #[command(after_help = AFTER_HELP)]
    Zone(ZoneArgs),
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
    /// Only users granted this exact zone role directly, not through a group; repeatable
    #[arg(long, value_name = "IDENTIFIER", value_parser = not_empty)]
    pub role: Vec<String>,
    /// Only users with exactly this address; repeatable
    #[arg(long, value_name = "ADDRESS", value_parser = not_empty)]
    pub email: Vec<String>,
    /// Only users whose email or subject contains this; repeatable
    #[arg(long, value_name = "TEXT", value_parser = not_empty)]
    pub search: Vec<String>,
    /// created_at, email or authenticated_at; comma-separated, `-` for descending
    #[arg(long, value_name = "FIELDS", value_delimiter = ',', allow_hyphen_values = true, value_parser = sort)]
    pub sort: Vec<Sort>,
    /// Add each user's directly granted roles
    #[arg(long)]
    pub role_assignments: bool,
    /// Add each user's roles, with those that come through groups
    #[arg(long)]
    pub group_roles: bool,
    /// Print the server's count of matching users on stderr
    #[arg(long)]
    pub total_count: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Common {
    /// The organization's ID or label
    #[arg(value_name = "ORG")]
    pub organization: String,
    /// How to print the users
    #[arg(long, value_enum, default_value_t = Format::Table, ignore_case = true)]
    pub format: Format,
    /// Stop after this many users
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    pub max: Option<u64>,
    /// Users in each request, 1 to 100
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = value_parser!(u32).range(1..=100))]
    page_size: u32,
    /// Start after this cursor
    #[arg(long, value_name = "CURSOR", allow_hyphen_values = true, value_parser = not_empty, conflicts_with = "before")]
    pub after: Option<String>,
    /// Walk backward from this cursor, nearest user first
    #[arg(long, value_name = "CURSOR", allow_hyphen_values = true, value_parser = not_empty)]
    pub before: Option<String>,
    /// Send this as X-Client-Request-ID
    #[arg(long, value_name = "UUID")]
    pub request_id: Option<String>,
    /// Where the API is
    #[arg(long, value_name = "URL")]
    pub base_url: Option<String>,
    /// The longest that one attempt may take
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub timeout: Duration,
    /// Retries of each request after a passing fault
    #[arg(long, value_name = "N", default_value_t = 2)]
    pub max_retries: u32,
    /// List 250 made-up users from a built-in fake server
    #[arg(long, conflicts_with = "base_url")]
    pub demo: bool,
}

impl Common {
    /// No more than `--max`, so that a small one ends on a page's edge and resumes exactly.
    pub fn effective_page_size(&self) -> u32 {
        self.max
            .and_then(|max| u32::try_from(max).ok())
            .map_or(self.page_size, |max| max.min(self.page_size))
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Table,
    Json,
    Jsonl,
    Csv,
}

#[derive(Clone)]
pub struct Sort {
    pub key: SortKey,
    pub descending: bool,
}

fn normalized(text: &str) -> String {
    text.trim().to_ascii_lowercase().replace(['-', ' '], "_")
}

fn role(text: &str) -> Result<Role, &'static str> {
    let name = normalized(text);
    match name.strip_prefix("org_").unwrap_or(&name) {
        "admin" | "admins" => Ok(Role::Admin),
        "member" | "members" => Ok(Role::Member),
        "viewer" | "viewers" => Ok(Role::Viewer),
        _ => Err("choose admin, member or viewer (also spelled org_admin, org_member, org_viewer)"),
    }
}

fn sort(text: &str) -> Result<Sort, &'static str> {
    let descending = text.trim().strip_prefix('-');
    let key = match normalized(descending.unwrap_or(text)).as_str() {
        "created_at" => SortKey::CreatedAt,
        "email" => SortKey::Email,
        "authenticated_at" => SortKey::AuthenticatedAt,
        _ => return Err("choose created_at, email or authenticated_at"),
    };
    Ok(Sort { key, descending: descending.is_some() })
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration =
        text.trim().parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("give a number of seconds above zero")
}

fn not_empty(text: &str) -> Result<String, &'static str> {
    if text.is_empty() { Err("it must not be empty") } else { Ok(text.to_owned()) }
}
