//! The fake server's cursors, and how they cut a page from a list.

use serde_json::{Value, json};

use super::RecordedRequest;
use super::response::Response;

/// The real default is not published. A small one exposes code that relies on it.
const DEFAULT_LIMIT: usize = 20;

pub(super) struct Page {
    pub(super) items: Vec<Value>,
    pub(super) start_cursor: Option<String>,
    pub(super) end_cursor: Option<String>,
    pub(super) has_prev: bool,
    pub(super) has_next: bool,
}

impl Page {
    /// Returns the page's body in the format of `/organizations` and the routes under it.
    pub(super) fn with_page_info(self) -> Value {
        let mut body: Value = json!({ "page_info": { "has_next_page": self.has_next, "has_prev_page": self.has_prev } });
        body["items"] = self.items.into();
        if let (Some(start), Some(end)) = (self.start_cursor, self.end_cursor) {
            body["page_info"]["start_cursor"] = start.into();
            body["page_info"]["end_cursor"] = end.into();
        }
        body
    }
}

pub(super) fn is_backward(request: &RecordedRequest) -> bool {
    request.query("after").is_empty() && !request.query("before").is_empty()
}

/// Selects the requested page from a list of `len` users. `at` returns the user at an index if they
/// pass the filters. The page starts `overlap` users before its cursor.
pub(super) fn cut(
    request: &RecordedRequest,
    route: &str,
    len: usize,
    overlap: usize,
    at: impl Fn(usize) -> Option<Value>,
) -> Result<Page, Response> {
    // `+`, `/` and `=` expose a client that does not encode them.
    let cursor = |index: usize| format!("{route}+{index}/==");
    let place = |key: &str| -> Result<Option<usize>, Response> {
        let Some(given) = request.query(key).pop() else { return Ok(None) };
        let index = given.trim_matches(|c: char| !c.is_ascii_digit()).parse().ok();
        let known = index.filter(|index| *index < len && cursor(*index) == given);
        known
            .map(Some)
            .ok_or_else(|| Response::bad_request(&format!("{key} is not a cursor of this list")))
    };
    let (after, before) = (place("after")?, place("before")?);
    let limit = match request.query("limit").pop().map(|limit| limit.parse()) {
        None => DEFAULT_LIMIT,
        Some(Ok(limit @ 1..=100)) => limit,
        Some(_) => return Err(Response::bad_request("limit must be 1 to 100")),
    };

    let (start, end) = (after.map_or(0, |index| index + 1), before.unwrap_or(len));
    let passes = |index: &usize| at(*index).is_some();
    let window = (0..start).rev().filter(passes).take(overlap).last().unwrap_or(start)
        ..(end..len).filter(passes).take(overlap).last().map_or(end, |index| index + 1);
    let matches = window.clone().filter_map(|index| Some((index, at(index)?)));
    let backward = is_backward(request);
    let mut found: Vec<(usize, Value)> =
        if backward { matches.rev().take(limit).collect() } else { matches.take(limit).collect() };
    found.sort_by_key(|(index, _)| *index);

    let (first, last) = (found.first().map(|item| item.0), found.last().map(|item| item.0));
    Ok(Page {
        has_prev: (0..first.unwrap_or(window.start)).rev().any(|index| at(index).is_some()),
        has_next: (last.map_or(window.end, |index| index + 1)..len)
            .any(|index| at(index).is_some()),
        start_cursor: first.map(cursor),
        end_cursor: last.map(cursor),
        items: found.into_iter().map(|(_, item)| item).collect(),
    })
}
