//! The faults that make a page of users wrong, while the exchange itself succeeds.

use serde_json::{Value, json};

use super::RecordedRequest;
use super::response::Response;

#[derive(Clone, Debug, Default)]
pub(super) enum Edit {
    #[default]
    None,
    PaginationDisabled,
    IgnoreFilters,
    RepeatUsers(usize),
    EndEarly,
    Cursor(String),
    TotalCount(u64),
    UserField {
        index: usize,
        name: String,
        json: String,
    },
}

/// A placeholder that is replaced after the page is serialized, so that the value can be invalid
/// JSON.
const PLACEHOLDER: &str = "\0scripted value";

impl Edit {
    /// The request as the faulty server understands it.
    pub(super) fn misread(&self, request: &RecordedRequest) -> RecordedRequest {
        let is_filter =
            |key: &str| key == "role" || key.starts_with("filter[") || key.starts_with("query[");
        match self {
            Self::PaginationDisabled if request.path().starts_with("/zones/") => {
                let still_work = ["filter[email]", "filter[identifier]"];
                let kept = request.params().filter(|(key, _)| still_work.contains(&&**key));
                request.with_params(kept.chain([("limit".into(), "100".into())]))
            }
            Self::IgnoreFilters => {
                request.with_params(request.params().filter(|(key, _)| !is_filter(key)))
            }
            _ => request.clone(),
        }
    }

    /// How many users from behind the cursor the page starts with.
    pub(super) fn overlap(&self) -> usize {
        if let Self::RepeatUsers(users) = self { *users } else { 0 }
    }

    pub(super) fn apply(&self, mut page: Value, backward: bool) -> Response {
        let is_zone = page.get("pagination").is_some();
        let mut lead_to = |cursor: Option<&str>| {
            let (zone_cursor, has_more, edge) = match backward {
                false => ("after_cursor", "has_next_page", "end_cursor"),
                true => ("before_cursor", "has_prev_page", "start_cursor"),
            };
            if is_zone {
                page["pagination"][zone_cursor] = cursor.into();
            } else {
                page["page_info"][has_more] = cursor.is_some().into();
                page["page_info"][edge] = cursor.into();
            }
        };
        match self {
            Self::EndEarly => lead_to(None),
            Self::Cursor(cursor) => lead_to(Some(cursor)),
            Self::PaginationDisabled if is_zone => {
                page["pagination"] =
                    json!({ "after_cursor": null, "before_cursor": null, "total_count": 0 });
            }
            Self::TotalCount(count) if is_zone => page["pagination"]["total_count"] = json!(count),
            Self::UserField { index, name, json } => {
                if let Some(user) = page["items"].get_mut(index) {
                    user[name] = PLACEHOLDER.into();
                }
                let body = page.to_string().replace(&json!(PLACEHOLDER).to_string(), json);
                return Response { status: 200, body: body.into_bytes() };
            }
            _ => {}
        }
        Response::json(200, &page)
    }
}
