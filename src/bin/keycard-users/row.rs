//! The columns of the table and of the CSV.

use keycard_client::{RoleAssignment, Status, User, ZoneUser};

pub struct Column<T> {
    pub name: &'static str,
    pub cell: fn(&T) -> String,
    pub shown: Shown,
}

/// Where a column appears. The CSV has them all.
#[derive(Clone, Copy, PartialEq)]
pub enum Shown {
    Always,
    /// In the table too, unless the terminal is too narrow.
    IfRoom,
    CsvOnly,
}

fn column<T>(name: &'static str, shown: Shown, cell: fn(&T) -> String) -> Column<T> {
    Column { name, cell, shown }
}

/// The table's most ragged columns come last, where a long cell moves no other.
pub fn user_columns(with_permissions: bool) -> Vec<Column<User>> {
    let mut columns: Vec<Column<User>> = vec![
        column("id", Shown::Always, |user| user.id().into()),
        column("role", Shown::Always, |user| user.role().to_string()),
        column("status", Shown::Always, |user| user.status().to_string()),
        column("created_at", Shown::IfRoom, |user| user.created_at().to_string()),
        column("updated_at", Shown::CsvOnly, |user| user.updated_at().to_string()),
        column("source", Shown::IfRoom, |user| user.source().into()),
        column("email", Shown::Always, |user| user.email().unwrap_or_default().into()),
    ];
    if with_permissions {
        columns.push(column("caller_permissions", Shown::Always, |user| {
            let stated = user.permissions().into_iter().flat_map(|permissions| permissions.iter());
            words(
                stated
                    .filter(|(.., granted)| *granted)
                    .map(|(resource, action, _)| format!("{resource}:{action}")),
            )
        }));
    }
    columns
}

pub fn zone_user_columns(with_roles: bool) -> Vec<Column<ZoneUser>> {
    let mut columns: Vec<Column<ZoneUser>> = vec![
        column("id", Shown::Always, |user| user.id().into()),
        column("identifier", Shown::CsvOnly, |user| user.identifier().into()),
        column("status", Shown::Always, |user| {
            user.status().map(Status::to_string).unwrap_or_default()
        }),
        column("external", Shown::CsvOnly, |user| {
            user.external().map(|external| external.to_string()).unwrap_or_default()
        }),
        column("authenticated_at", Shown::IfRoom, |user| {
            user.authenticated_at().unwrap_or_default().into()
        }),
        column("created_at", Shown::IfRoom, |user| user.created_at().to_string()),
        column("updated_at", Shown::CsvOnly, |user| user.updated_at().to_string()),
        column("organization_id", Shown::CsvOnly, |user| user.organization_id().into()),
        column("zone_id", Shown::CsvOnly, |user| user.zone_id().into()),
        column("issuer", Shown::CsvOnly, |user| user.issuer().unwrap_or_default().into()),
        column("subject", Shown::CsvOnly, |user| user.subject().unwrap_or_default().into()),
        column("provider_id", Shown::CsvOnly, |user| user.provider_id().unwrap_or_default().into()),
        column("email", Shown::Always, |user| user.email().into()),
        column("email_verified", Shown::CsvOnly, |user| user.email_verified().to_string()),
    ];
    if with_roles {
        columns.push(column("roles", Shown::Always, |user| {
            words(user.role_assignments().unwrap_or_default().iter().map(grant))
        }));
    }
    columns
}

/// Keeps the scope, without which a narrow grant would read as a wide one.
fn grant(assignment: &RoleAssignment) -> String {
    match assignment.scope() {
        Some(scope) => format!("{}@{}:{}", assignment.role_identifier(), scope.kind(), scope.id()),
        None => assignment.role_identifier().to_owned(),
    }
}

fn words(words: impl Iterator<Item = String>) -> String {
    words.collect::<Vec<_>>().join(" ")
}
