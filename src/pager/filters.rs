//! Compares items with the server's filters, to detect that it ignored one. It does no I/O.

use std::collections::BTreeSet;

use super::flaw::Flaw;
use super::selection::lacks_roles;
use crate::Role;
use crate::decode::{CheckedFields, HeldRole, ZoneFields};
use crate::message::query::{Query, Window, key};
use crate::spelling::same;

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
    let zone: &ZoneFields = item.zone.as_ref()?;
    if let Some(external) = zone.external {
        if rules_out(query, key::EXTERNAL, |asked| asked.parse() == Ok(!external)) {
            return ignored("external", format!("has external: {external}"));
        }
    }
    // On another route, a field or a filter of the same name may mean something else.
    if !query.lists_zone_users() {
        return None;
    }
    ignored(contradicted_by_user(query, zone)?, "does not match it".to_owned())
}

/// Names the first filter that a zone's user contradicts.
fn contradicted_by_user(query: &Query, user: &ZoneFields) -> Option<&'static str> {
    for (filter, key, field) in [
        ("email", key::EMAIL, &user.email),
        ("identifier", key::IDENTIFIER, &user.identifier),
        ("issuer", key::ISSUER, &user.issuer),
        ("subject", key::SUBJECT, &user.subject),
    ] {
        if field.as_ref().is_some_and(|own| rules_out(query, key, |asked| !same(own, asked))) {
            return Some(filter);
        }
    }
    if let Some(ids) = &user.group_ids {
        if rules_out(query, key::GROUP, |asked| !ids.iter().any(|id| same(id, asked))) {
            return Some("group");
        }
    }
    let roles: &[HeldRole] = user.roles.as_ref()?;
    let is_not_held = |asked: &str| !roles.iter().any(|held| same(&held.identifier, asked));
    let shows_direct_grants: bool = query.values(key::ROLE_SOURCE).all(|source| source != "group");
    (shows_direct_grants && rules_out(query, key::DIRECT_ROLE, is_not_held)).then_some("role")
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
    if items.iter().any(|item| lacks_roles(&query.selection, item)) {
        return Some("filter");
    }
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

fn is_seen_to_match(query: &Query, filter: &str, item: &CheckedFields) -> bool {
    let Some(zone) = &item.zone else { return false };
    let field = match filter {
        key::EMAIL => &zone.email,
        key::IDENTIFIER => &zone.identifier,
        _ => return false,
    };
    field.as_ref().is_some_and(|own| query.values(filter).any(|asked| same(own, asked)))
}
