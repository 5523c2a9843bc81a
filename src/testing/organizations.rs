//! The fake server's organizations.

use serde_json::{Value, json};

use super::params::{check_params, expands};
use super::people::{ORGANIZATION_ID, caller_permissions, day};
use super::response::Response;
use super::{FakeServer, RecordedRequest, paging};

pub(super) fn get(request: &RecordedRequest, label: &str) -> Result<Value, Response> {
    check_params(request, &[], &["expand[]", "expand"])?;
    organization(request, label)
}

/// The caller has one organization, with the label that the manual's examples use.
pub(super) fn list(request: &RecordedRequest) -> Result<Value, Response> {
    check_params(request, &["after", "before", "limit"], &["expand[]", "expand"])?;
    let acme: Value = organization(request, "acme")?;
    Ok(paging::cut(request, "organizations", 1, 0, |_| Some(acme.clone()))?.with_page_info())
}

fn organization(request: &RecordedRequest, label: &str) -> Result<Value, Response> {
    let [permissions, _] = expands(request, ["permissions", "total_count"])?;
    let mut body = json!({
        "id": ORGANIZATION_ID,
        "label": label,
        "name": label,
        "sso_enabled": false,
        "zone_id": FakeServer::ZONE_ID,
        "created_at": day(0),
        "updated_at": day(0),
    });
    if permissions {
        body["permissions"] = caller_permissions();
    }
    Ok(body)
}
