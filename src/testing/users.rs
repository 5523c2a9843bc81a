//! The fake server's list of an organization's users.

use serde_json::{Value, json};

use super::params::{check_params, choices, expands};
use super::people::{People, caller_permissions, remove};
use super::response::Response;
use super::{RecordedRequest, paging};

pub(super) fn list(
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
