//! Detects that the server ignored part of the request. It does no I/O.

use std::collections::BTreeSet;

use super::flaw::Flaw;
use crate::Role;
use crate::decode::CheckedFields;
use crate::message::query::{Query, Window, key};

/// Returns a flaw if one of the request's filters should have excluded this item.
pub(super) fn contradiction(query: &Query, item: &CheckedFields) -> Option<Flaw> {
    let ignored = |filter: &'static str, found: String| {
        Some(Flaw::FilterIgnored { filter, id: item.id_text(), found })
    };
    if let Some(role) = &item.role {
        if rules_out(query, key::ROLE, |asked| are_known_to_differ(&asked.into(), role)) {
            return ignored("role", format!("is an {role}"));
        }
    }
    if let Some(id) = &item.id {
        if rules_out(query, key::ID, |asked| !asked.eq_ignore_ascii_case(id.as_str())) {
            return ignored("id", "was not asked for".to_owned());
        }
    }
    if let Some(external) = item.zone.as_ref().and_then(|zone| zone.external) {
        if rules_out(query, key::EXTERNAL, |asked| asked.parse() == Ok(!external)) {
            return ignored("external", format!("has external: {external}"));
        }
    }
    None
}

/// A filter matches if any of its values does, so it excludes an item only if all of them differ.
fn rules_out(query: &Query, filter: &str, contradicts: impl Fn(&str) -> bool) -> bool {
    query.has(filter) && query.values(filter).all(contradicts)
}

/// An unknown role may be an alias or a subtype of a known one, so it never counts as different.
fn are_known_to_differ(a: &Role, b: &Role) -> bool {
    a != b && !matches!(a, Role::Other(_)) && !matches!(b, Role::Other(_))
}

/// Names the part of the request that a zone with pagination disabled has ignored. Such a zone
/// ignores the entire query, except that newer ones apply the email and identifier filters.
pub(super) fn ignored_without_pagination(
    query: &Query,
    window: &Window,
    items: &[CheckedFields],
) -> Option<&'static str> {
    let keys: BTreeSet<&str> = query.keys().collect();
    for key in keys {
        if is_under(key, "filter") && !items.iter().all(|item| is_seen_to_match(query, key, item)) {
            return Some("filter");
        }
        if is_under(key, "query") {
            return Some("search");
        }
        if is_under(key, key::SORT) {
            return Some("sort");
        }
    }
    if window.cursor().is_some() {
        return Some("cursor");
    }
    None
}

/// Whether `key` is `name` or `name[…]`.
fn is_under(key: &str, name: &str) -> bool {
    key.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with('['))
}

/// Ignores letter case, because the API does not say whether case matters.
fn is_seen_to_match(query: &Query, filter: &str, item: &CheckedFields) -> bool {
    let Some(zone) = &item.zone else { return false };
    let field = match filter {
        key::EMAIL => &zone.email,
        key::IDENTIFIER => &zone.identifier,
        _ => return false,
    };
    let Some(own) = field.as_deref().map(str::to_lowercase) else { return false };
    query.values(filter).any(|asked| asked.to_lowercase() == own)
}
