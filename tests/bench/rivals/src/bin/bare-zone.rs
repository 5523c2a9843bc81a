//! The loop that a user would write by hand for the zone route. It has no timeout and no checks.

#[path = "../../../zone_job.rs"]
mod zone_job;

use std::collections::HashSet;
use std::env;
use std::hint::black_box;

use serde::Deserialize;
use zone_job::{Filter, ROLE};

#[derive(Deserialize)]
#[expect(dead_code, reason = "both clients read every field")]
struct User {
    id: String,
    identifier: String,
    email: String,
    email_verified: bool,
    organization_id: String,
    zone_id: String,
    status: Option<String>,
    external: Option<bool>,
    issuer: Option<String>,
    subject: Option<String>,
    provider_id: Option<String>,
    created_at: String,
    updated_at: String,
    authenticated_at: Option<String>,
    role_assignments: Option<Vec<Assignment>>,
}

#[derive(Deserialize)]
#[expect(dead_code, reason = "both clients read every field")]
struct Assignment {
    role_id: String,
    role_identifier: String,
    role_owner_type: String,
    source: String,
    group_id: Option<String>,
    scope: Option<Scope>,
}

#[derive(Deserialize)]
#[expect(dead_code, reason = "both clients read every field")]
struct Scope {
    id: String,
    r#type: String,
}

#[derive(Deserialize)]
struct Page {
    items: Vec<User>,
    pagination: Pagination,
}

#[derive(Deserialize)]
struct Pagination {
    after_cursor: Option<String>,
}

fn main() -> rivals::Result<()> {
    let (zone_id, filter) = zone_job::arguments();
    let (parameters, addresses): (&[(&str, &str)], HashSet<String>) = match &filter {
        Filter::None => (&[], HashSet::new()),
        Filter::Role => {
            (&[("expand[]", "role-assignments"), ("role_source", "all")], HashSet::new())
        }
        Filter::DirectRole => {
            (&[("expand[]", "role-assignments"), ("filter[role]", ROLE)], HashSet::new())
        }
        Filter::Addresses(file) => (&[], file.lines().map(comparable).collect()),
    };
    let matches = |user: &User| match filter {
        Filter::None => true,
        Filter::Role | Filter::DirectRole => {
            let mut held = user.role_assignments.iter().flatten();
            held.any(|role| role.role_identifier.eq_ignore_ascii_case(ROLE))
        }
        Filter::Addresses(_) => addresses.contains(&comparable(&user.email)),
    };

    let agent: ureq::Agent = rivals::agent(None)?;
    let path = format!("{}/zones/{zone_id}/users", env::var("KEYCARD_API_BASE_URL")?);
    let authorization = format!("Bearer {}", env::var("KEYCARD_API_API_KEY")?);
    let (mut users, mut cursor): (usize, Option<String>) = (0, None);
    loop {
        let query: String = form_urlencoded::Serializer::new(String::new())
            .extend_pairs(cursor.map(|cursor| ("after", cursor)))
            .append_pair("limit", "100")
            .extend_pairs(parameters)
            .finish();
        let request = agent.get(format!("{path}?{query}")).header("authorization", &authorization);
        let page: Page = serde_json::from_slice(&request.call()?.body_mut().read_to_vec()?)?;
        users += page.items.into_iter().filter(matches).map(black_box).count();
        cursor = page.pagination.after_cursor;
        if cursor.is_none() {
            rivals::report(users);
            return Ok(());
        }
    }
}

fn comparable(address: &str) -> String {
    address.trim().to_lowercase()
}
