//! Applies the client's own filters to a page that has passed its checks. It does no I/O.

use super::flaw::Flaw;
use crate::decode::CheckedFields;
use crate::message::query::Query;
use crate::message::selection::Selection;

/// Returns a flaw if the item lacks a field that a filter needs. Nothing then shows whether it matches.
pub(super) fn missing_field(query: &Query, item: &CheckedFields) -> Option<Flaw> {
    if lacks_roles(&query.selection, item) {
        Some(Flaw::NoRoles { id: item.id_text() })
    } else if query.selection.is_by_address() && item.email().is_none() {
        Some(Flaw::NoAddress { id: item.id_text() })
    } else if query.needs_groups && item.group_ids().is_none() {
        Some(Flaw::NoGroups { id: item.id_text() })
    } else {
        None
    }
}

pub(super) fn lacks_roles(selection: &Selection, item: &CheckedFields) -> bool {
    selection.is_by_role() && item.roles().is_none()
}

pub(super) fn keep_matches<T>(
    selection: &Selection,
    items: &mut Vec<T>,
    checked: &[CheckedFields],
) {
    let mut checked = checked.iter();
    items.retain(|_| checked.next().is_some_and(|item| matches(selection, item)));
}

fn matches(selection: &Selection, item: &CheckedFields) -> bool {
    let mut roles = item.roles().unwrap_or_default().iter();
    if selection.is_by_role() && !roles.any(|it| selection.has_role(&it.owner, &it.identifier)) {
        return false;
    }
    !selection.is_by_address() || item.email().is_some_and(|own| selection.has_address(own))
}
