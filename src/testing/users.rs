//! The fake server's list of an organization's users.

use serde_json::Value;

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

    let mut body: Value = page.with_page_info();
    if permissions {
        body["permissions"] = caller_permissions();
    }
    Ok(body)
}
