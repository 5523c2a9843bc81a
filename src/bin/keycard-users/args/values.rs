//! The values that flags take.

use std::convert::Infallible;
use std::path::Path;
use std::time::Duration;

use clap::ValueEnum;
use keycard_client::{Role, SortKey, Status};

use crate::spelling::trim;

/// The usual spellings of what [`role`], [`status`] and [`sort`] accept.
pub const ROLES: [&str; 3] = ["admin", "member", "viewer"];
pub const STATUSES: [&str; 2] = ["active", "disabled"];
pub const SORT_KEYS: [&str; 3] = ["created_at", "email", "authenticated_at"];

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Table,
    Json,
    Jsonl,
    Csv,
}

impl Format {
    pub fn of_file(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "json" => Some(Self::Json),
            "jsonl" | "ndjson" => Some(Self::Jsonl),
            "csv" => Some(Self::Csv),
            "txt" => Some(Self::Table),
            _ => None,
        }
    }
}

pub fn is_workbook(path: &Path) -> bool {
    let has =
        |extension: &str| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension));
    ["xlsx", "xlsm", "xlsb", "xls", "ods"].into_iter().any(has)
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Expansion {
    Groups,
    Sessions,
    Grants,
    Credentials,
}

#[derive(Clone)]
pub struct Sort {
    pub key: SortKey,
    pub descending: bool,
}

fn normalized(text: &str) -> String {
    trim(text).to_ascii_lowercase().replace(['-', ' '], "_")
}

pub fn role(text: &str) -> Result<Role, &'static str> {
    let name = normalized(text);
    match name.strip_prefix("org_").unwrap_or(&name) {
        "admin" | "admins" => Ok(Role::Admin),
        "member" | "members" => Ok(Role::Member),
        "viewer" | "viewers" => Ok(Role::Viewer),
        _ => Err("choose admin, member or viewer (also spelled org_admin, org_member, org_viewer)"),
    }
}

pub fn status(text: &str) -> Result<Status, &'static str> {
    match normalized(text).as_str() {
        "active" => Ok(Status::Active),
        "disabled" => Ok(Status::Disabled),
        _ => Err("choose active or disabled"),
    }
}

pub fn sort(text: &str) -> Result<Sort, &'static str> {
    let descending = trim(text).strip_prefix('-');
    let key = match normalized(descending.unwrap_or(text)).as_str() {
        "created_at" => SortKey::CreatedAt,
        "email" => SortKey::Email,
        "authenticated_at" => SortKey::AuthenticatedAt,
        _ => return Err("choose created_at, email or authenticated_at"),
    };
    Ok(Sort { key, descending: descending.is_some() })
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds: Option<f64> = trim(text).parse().ok();
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("give a number of seconds")
}

pub fn positive_seconds(text: &str) -> Result<Duration, &'static str> {
    seconds(text)
        .ok()
        .filter(|duration| !duration.is_zero())
        .ok_or("give a number of seconds above zero")
}

pub fn trimmed(text: &str) -> Result<String, Infallible> {
    Ok(trim(text).to_owned())
}

pub fn not_blank(text: &str) -> Result<String, &'static str> {
    not_empty(trim(text))
}

pub fn not_empty(text: &str) -> Result<String, &'static str> {
    if text.is_empty() { Err("it must not be empty") } else { Ok(text.to_owned()) }
}
