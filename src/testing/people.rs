//! The users that the fake server lists, as the JSON that it sends.

use std::io;

use serde::Serialize;
use serde_json::{Value, json};

use super::FakeServer;

pub(super) const ORGANIZATION_ID: &str = "fake-organization";
const ISSUER: &str = "https://id.example.com";
const NAMES: [&str; 12] = [
    "ada", "bo", "chidi", "dara", "emil", "farah", "goran", "hana", "ines", "jun", "kofi", "leila",
];

pub(super) enum People {
    /// Made one at a time from their number, so that a million take no memory.
    MadeUp(usize, fn(usize) -> Value),
    Given(Vec<Value>),
}

impl People {
    pub(super) fn given(users: &[impl Serialize]) -> io::Result<Self> {
        Ok(Self::Given(users.iter().map(serde_json::to_value).collect::<Result<_, _>>()?))
    }

    pub(super) fn len(&self) -> usize {
        match self {
            Self::MadeUp(count, _) => *count,
            Self::Given(users) => users.len(),
        }
    }

    pub(super) fn get(&self, index: usize) -> Value {
        match self {
            Self::MadeUp(_, make) => make(index + 1),
            Self::Given(users) => users[index].clone(),
        }
    }
}

pub(super) fn remove(user: &mut Value, field: &str) {
    if let Some(fields) = user.as_object_mut() {
        fields.remove(field);
    }
}

pub(super) fn caller_permissions() -> Value {
    json!({
        "organizations": { "read": true, "update": false },
        "users": { "list": true, "read": true },
    })
}

pub(super) fn user(number: usize) -> Value {
    let mut user = common_fields(number);
    user["source"] = ISSUER.into();
    user["permissions"] = caller_permissions();
    user["role"] = match number % 10 {
        1 => "org_admin",
        0 | 5 => "org_viewer",
        _ => "org_member",
    }
    .into();
    if number % 25 != 0 {
        user["email"] = email(number).into();
    }
    user
}

pub(super) fn zone_user(number: usize) -> Value {
    let mut user = common_fields(number);
    user["identifier"] = user["id"].clone();
    user["email"] = email(number).into();
    user["email_verified"] = (number % 25 != 0).into();
    user["external"] = (number % 3 == 0).into();
    user["organization_id"] = ORGANIZATION_ID.into();
    user["zone_id"] = FakeServer::ZONE_ID.into();
    user["issuer"] = ISSUER.into();
    user["subject"] = format!("subject-{number}").into();
    user["role_assignments"] = grants(number).into();
    user["groups"] = groups(number).into();
    user["session_count"] = (if number % 7 == 0 { 0 } else { 1 + number % 3 }).into();
    user["grant_count"] = (number % 5).into();
    user["credentials"] = credentials(number).into();
    if number % 7 != 0 {
        user["authenticated_at"] = day(number + 30 + number % 11).into();
    }
    user
}

fn grants(number: usize) -> Vec<Value> {
    let direct = |owner: &str, role: &str| json!({ "role_id": format!("id-of-{role}"), "role_identifier": role, "role_owner_type": owner, "source": "user" });
    let through = |group: &str, mut grant: Value| {
        grant["source"] = "group".into();
        grant["group_id"] = group.into();
        grant
    };
    let within = |zone: &str, mut grant: Value| {
        grant["scope"] = json!({ "id": zone, "type": "zone" });
        grant
    };
    let mut grants =
        vec![direct("customer", if number % 10 == 1 { "fake-operator" } else { "fake-reader" })];
    if number % 4 == 0 {
        let auditor: Value = within(FakeServer::ZONE_ID, direct("customer", "fake-auditor"));
        grants.push(through("fake-group", auditor));
    }
    if number % 100 == 21 {
        grants.push(direct("platform", "admin"));
    } else if is_in_admins_group(number) {
        grants.push(through("fake-admins", direct("platform", "admin")));
    } else if number == 61 {
        grants.push(within("fake-custom-zone", direct("platform", "admin")));
    }
    grants
}

fn is_in_admins_group(number: usize) -> bool {
    number % 100 == 41
}

fn groups(number: usize) -> Vec<Value> {
    let group = |id: &str, identifier: &str, name: &str, issuer: Option<&str>| {
        json!({
            "id": id, "identifier": identifier, "name": name,
            "external": issuer.is_some(), "external_issuer": issuer,
        })
    };
    let auditors = (number % 4 == 0).then(|| group("fake-group", "auditors", "Auditors", None));
    let staff = (number % 3 == 0).then(|| group("fake-directory", "staff", "Staff", Some(ISSUER)));
    let admins = is_in_admins_group(number).then(|| group("fake-admins", "admins", "Admins", None));
    auditors.into_iter().chain(staff).chain(admins).collect()
}

fn credentials(number: usize) -> Vec<Value> {
    let federation = json!({
        "type": "federation", "created_at": day(number), "updated_at": day(number),
        "provider_id": "fake-provider", "issuer": ISSUER, "subject": format!("subject-{number}"),
        "provider": {
            "id": "fake-provider", "identifier": ISSUER, "name": "Example ID", "slug": "example-id",
            "owner_type": "customer", "organization_id": ORGANIZATION_ID,
            "zone_id": FakeServer::ZONE_ID, "created_at": day(0), "updated_at": day(0),
        },
    });
    let password = (number % 5 == 0).then(
        || json!({ "type": "password", "created_at": day(number), "updated_at": day(number + 3) }),
    );
    [federation].into_iter().chain(password).collect()
}

fn common_fields(number: usize) -> Value {
    json!({
        "id": format!("user-{number:07}"),
        "status": if number % 17 == 0 { "disabled" } else { "active" },
        "created_at": day(number),
        "updated_at": day(number + 3),
    })
}

fn email(number: usize) -> String {
    format!("{}.{number}@example.com", NAMES[(number - 1) % NAMES.len()])
}

/// Later for each number, on a calendar of 28-day months.
pub(super) fn day(number: usize) -> String {
    format!(
        "{}-{:02}-{:02}T09:30:00.000Z",
        2024 + number / 336 % 7000,
        number / 28 % 12 + 1,
        number % 28 + 1
    )
}
