//! The fake server's two list routes.

use serde_json::{Value, json};

use super::params::{check_params, choices, expands};
use super::people::{People, caller_permissions};
use super::response::Response;
use super::{RecordedRequest, paging};

pub(super) fn users(
    request: &RecordedRequest,
    people: &People,
    overlap: usize,
) -> Result<Value, Response> {
    check_params(request, &["after", "before", "limit", "role"], &["expand[]", "expand"])?;
    let role = choices(request, "role", &["org_admin", "org_member", "org_viewer"])?.pop();
    let [permissions, _] = expands(request, ["permissions", "total_count"])?;

    let matching = |index: usize| {
        Some(people.get(index))
            .filter(|user| role.as_ref().is_none_or(|role| user["role"] == *role))
    };
    let mut page = paging::cut(request, "users", people.len(), overlap, matching)?;
    if !permissions {
        page.items.iter_mut().for_each(|user| remove(user, "permissions"));
    }

    let mut body =
        json!({ "page_info": { "has_next_page": page.has_next, "has_prev_page": page.has_prev } });
    body["items"] = page.items.into();
    if let (Some(start), Some(end)) = (page.start_cursor, page.end_cursor) {
        body["page_info"]["start_cursor"] = start.into();
        body["page_info"]["end_cursor"] = end.into();
    }
    if permissions {
        body["permissions"] = caller_permissions();
    }
    Ok(body)
}

pub(super) fn zone_users(
    request: &RecordedRequest,
    people: &People,
    overlap: usize,
) -> Result<Value, Response> {
    let repeatable = ["expand[]", "filter[email]", "filter[role]", "query[]"];
    check_params(request, &["after", "before", "limit", "sort", "role_source"], &repeatable)?;
    let [total_count, role_assignments, ..] = expands(
        request,
        [
            "total_count",
            "role-assignments",
            "session_count",
            "grant_count",
            "groups",
            "credentials",
        ],
    )?;
    let role_source = choices(request, "role_source", &["user", "group", "all"])?.pop();
    if role_source.is_some() && !role_assignments {
        return Err(Response::bad_request("role_source needs expand[]=role-assignments"));
    }
    let role_source = role_source.as_deref().unwrap_or("user");

    let matches = zone_filter(request);
    let sorted = sorted(request, people)?;
    let matching = |place: usize| {
        Some(people.get(sorted.as_ref().map_or(place, |order| order[place]))).filter(&matches)
    };
    let mut page = paging::cut(request, "zone", people.len(), overlap, matching)?;
    for user in &mut page.items {
        match user["role_assignments"].as_array_mut() {
            Some(grants) if role_assignments => {
                grants.retain(|grant| role_source == "all" || grant["source"] == role_source)
            }
            _ => remove(user, "role_assignments"),
        }
    }

    let mut body = json!({ "pagination": {
        "after_cursor": page.end_cursor.filter(|_| page.has_next),
        "before_cursor": page.start_cursor.filter(|_| page.has_prev),
    } });
    body["items"] = page.items.into();
    if total_count {
        body["pagination"]["total_count"] = (0..people.len()).filter_map(matching).count().into();
    }
    Ok(body)
}

/// A user has to match each kind of filter, by any one of its values.
fn zone_filter(request: &RecordedRequest) -> impl Fn(&Value) -> bool {
    let [emails, roles, searches] =
        ["filter[email]", "filter[role]", "query[]"].map(|key| request.query(key));
    move |user| {
        let passes = |values: &[String], test: &dyn Fn(&str) -> bool| {
            values.is_empty() || values.iter().any(|value| test(value))
        };
        let grants = user["role_assignments"].as_array().map(Vec::as_slice).unwrap_or_default();
        let contains = |field: &str, text: &str| {
            user[field].as_str().is_some_and(|value| value.contains(text))
        };
        passes(&emails, &|email| user["email"] == email)
            && passes(&roles, &|role| {
                grants
                    .iter()
                    .any(|grant| grant["source"] == "user" && grant["role_identifier"] == role)
            })
            && passes(&searches, &|text| contains("email", text) || contains("subject", text))
    }
}

/// The users' indexes in the requested order, if one was requested.
fn sorted(request: &RecordedRequest, people: &People) -> Result<Option<Vec<usize>>, Response> {
    let Some(keys) = request.query("sort").pop() else { return Ok(None) };
    let users: Vec<Value> = (0..people.len()).map(|index| people.get(index)).collect();
    let mut order: Vec<usize> = (0..users.len()).collect();
    // Stable sorts, from the last key to the first.
    for key in keys.rsplit(',') {
        let field = key.strip_prefix('-').unwrap_or(key);
        if !matches!(field, "created_at" | "email" | "authenticated_at") {
            return Err(Response::bad_request("sort takes created_at, email and authenticated_at"));
        }
        order.sort_by(|a, b| {
            let ascending = users[*a][field].as_str().cmp(&users[*b][field].as_str());
            if key == field { ascending } else { ascending.reverse() }
        });
    }
    Ok(Some(order))
}

fn remove(user: &mut Value, field: &str) {
    if let Some(fields) = user.as_object_mut() {
        fields.remove(field);
    }
}
