//! The columns of the table and of the CSV.

use clap::ValueEnum;
use keycard_client::{Credential, Group, RoleAssignment, Status, User, ZoneUser};

use crate::args::values::Expansion;

/// Shown for a requested field that the server left out. An empty cell would read as "none".
const NOT_STATED: &str = "?";

pub struct Column<T> {
    pub name: &'static str,
    pub cell: fn(&T) -> String,
    pub shown: Shown,
    /// For a field that has to be asked for, whether a user has it.
    pub is_stated: Option<fn(&T) -> bool>,
}

/// Where a column appears.
#[derive(Clone, Copy, PartialEq)]
pub enum Shown {
    Always,
    /// In the table too, unless the terminal is too narrow.
    IfRoom,
    CsvOnly,
    TableOnly,
}

fn column<T>(name: &'static str, shown: Shown, cell: fn(&T) -> String) -> Column<T> {
    Column { name, cell, shown, is_stated: None }
}

impl<T> Column<T> {
    fn stated_if(self, is_stated: fn(&T) -> bool) -> Self {
        Self { is_stated: Some(is_stated), ..self }
    }
}

/// The columns whose width varies most come last, so that a long cell does not push others aside.
pub fn of_users(with_permissions: bool) -> Vec<Column<User>> {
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
        let permissions = column("caller_permissions", Shown::Always, |user: &User| {
            let stated = user.permissions().into_iter().flat_map(|permissions| permissions.iter());
            let granted = stated.filter(|(.., granted)| *granted);
            let words = granted.map(|(resource, action, _)| format!("{resource}:{action}"));
            words.collect::<Vec<String>>().join(" ")
        });
        columns.push(permissions.stated_if(|user| user.permissions().is_some()));
    }
    columns
}

pub fn of_zone_users(with_roles: bool, expand: &[Expansion]) -> Vec<Column<ZoneUser>> {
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
        let in_full = |user: &ZoneUser| list(user.role_assignments(), grant);
        columns.extend([
            column("role_grants", Shown::CsvOnly, in_full),
            column("roles", Shown::TableOnly, in_full)
                .stated_if(|user| user.role_assignments().is_some()),
        ]);
    }
    // The columns have a fixed order, whatever the order of the flag's values.
    let expansions = Expansion::value_variants().iter().filter(|each| expand.contains(each));
    columns.extend(expansions.copied().map(expansion_column));
    columns
}

fn expansion_column(expansion: Expansion) -> Column<ZoneUser> {
    let always =
        |name: &'static str, cell: fn(&ZoneUser) -> String| column(name, Shown::Always, cell);
    match expansion {
        Expansion::Groups => always("groups", |user| list(user.groups(), group))
            .stated_if(|user| user.groups().is_some()),
        Expansion::Sessions => always("session_count", |user| number(user.session_count()))
            .stated_if(|user| user.session_count().is_some()),
        Expansion::Grants => always("grant_count", |user| number(user.grant_count()))
            .stated_if(|user| user.grant_count().is_some()),
        Expansion::Credentials => {
            always("credentials", |user| list(user.credentials(), credential))
                .stated_if(|user| user.credentials().is_some())
        }
    }
}

/// Two owners may each have a role of one name, and a user may hold a role in several ways. Without
/// its scope, a narrow grant would read as a wide one.
fn grant(assignment: &RoleAssignment) -> String {
    let mut role = format!("{}/{}", assignment.role_owner_type(), assignment.role_identifier());
    if let Some(scope) = assignment.scope() {
        role += &format!("@{}:{}", scope.kind(), scope.id());
    }
    match (assignment.group_id(), assignment.source()) {
        (None, "user") => role,
        (group, source) => format!("{role} via {}", group.unwrap_or(source)),
    }
}

fn group(group: &Group) -> String {
    format!("{} ({})", group.name(), group.id())
}

fn credential(credential: &Credential) -> String {
    match credential.issuer().or(credential.provider_id()) {
        Some(provider) => format!("{} ({provider})", credential.kind()),
        None => credential.kind().to_owned(),
    }
}

fn number(number: Option<u64>) -> String {
    number.map_or_else(|| NOT_STATED.to_owned(), |number| number.to_string())
}

/// A `;` inside an item is escaped, so that a name such as `x; platform/admin` cannot pass for two.
/// The items are sorted, so that two exports do not differ by the server's order.
fn list<T>(items: Option<&[T]>, show: fn(&T) -> String) -> String {
    let Some(items) = items else { return NOT_STATED.to_owned() };
    let mut shown: Vec<String> = items.iter().map(|it| show(it).replace(';', r"\u003b")).collect();
    shown.sort();
    shown.join("; ")
}
