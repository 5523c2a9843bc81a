//! The users that the server lists on the zone route, in each shape.

use crate::users::{self, LONG_ISSUER, noise};

/// A `directory` has longer IDs, addresses with capitals, sorted keys, and up to four roles each.
pub const SHAPES: [&str; 2] = ["zone", "directory"];

/// This share of a zone's users are admins by a direct grant, and as many through a group.
pub const ONE_HOLDER_IN: usize = 100;

/// One page of every `step`th user of a zone.
pub fn items(shape: &str, page: usize, step: usize, with_roles: bool) -> String {
    let numbers = (0..100).map(|n: usize| ((page * 100 + n) * step) as u64);
    numbers.map(|number| user(shape, number, with_roles)).collect::<Vec<String>>().join(",")
}

pub fn email(shape: &str, number: u64) -> String {
    if shape == "zone" {
        return users::email(number);
    }
    let name: &str =
        ["Ann.Lee", "bo", "Maria.Garcia-Lopez", "jkowalski"][noise(number) as usize % 4];
    format!(
        "{name}{number}@{}",
        if number.is_multiple_of(7) { "partner.example" } else { "Corp.Example.com" }
    )
}

fn user(shape: &str, number: u64, with_roles: bool) -> String {
    let roles: String = if with_roles { role_assignments(shape, number) } else { String::new() };
    let email: String = email(shape, number);
    if shape == "zone" {
        let id = format!("{:016x}{number:010}", noise(number));
        return format!(
            r#"{{"id":"{id}","identifier":"{id}","email":"{email}","email_verified":true,"organization_id":"o","zone_id":"z","status":"active","external":false,"issuer":"{LONG_ISSUER}","subject":"{number}","created_at":"2019-01-02T18:11:19.117Z","updated_at":"2024-01-02T09:30:05.842Z","authenticated_at":"2025-01-02T09:30:05.842Z"{roles}}}"#
        );
    }
    let [id, subject, organization, zone, provider] = [number + 9, !number, 1, 2, 3].map(uuid);
    let sign_in: &str =
        if number.is_multiple_of(5) { "" } else { r#""authenticated_at":"2026-03-04T05:06:07Z","# };
    let status: &str = if number.is_multiple_of(13) { "disabled" } else { "active" };
    format!(
        r#"{{{sign_in}"created_at":"2021-07-08T10:11:12.131415Z","email":"{email}","email_verified":false,"external":true,"id":"{id}","identifier":"{email}","issuer":"https://sso.example.com","organization_id":"{organization}","provider_id":"{provider}"{roles},"status":"{status}","subject":"{subject}","updated_at":"2026-01-02T03:04:05.060708Z","zone_id":"{zone}"}}"#
    )
}

fn uuid(number: u64) -> String {
    format!("{:08x}-4d6e-4a21-9c7d-{:012x}", number as u32, noise(number) >> 8)
}

fn role_assignments(shape: &str, number: u64) -> String {
    let (role, source) = match number % ONE_HOLDER_IN as u64 {
        0 => ("admin", "user"),
        1 => ("admin", "group"),
        _ => ("viewer", "user"),
    };
    let mut all = format!(
        r#"{{"role_id":"id-of-{role}","role_identifier":"{role}","role_owner_type":"platform","source":"{source}","scope":null}}"#
    );
    let further: u64 = if shape == "zone" { 0 } else { noise(number) % 4 };
    for team in 0..further {
        let [role, group, zone] = [4, 5, 6].map(|kind: u64| uuid(kind << team));
        all += &format!(
            r#",{{"group_id":"{group}","role_id":"{role}","role_identifier":"team-{team}-editor","role_owner_type":"customer","scope":{{"id":"{zone}","type":"zone"}},"source":"group"}}"#
        );
    }
    format!(r#","role_assignments":[{all}]"#)
}
