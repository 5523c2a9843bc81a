//! Tests whether a user matches a filter's value.

use keycard_client::{RoleAssignment, ZoneUser};

use crate::pasted::spellings;

/// One value of a filter. The command warns if no user in a complete list matches it.
pub struct Wanted<U> {
    pub flag: &'static str,
    pub value: String,
    pub matches: Test<U>,
}

/// Whether a user may match a value. This is true for a user who lacks the field.
pub type Test<U> = fn(&U, &str) -> bool;

impl<U> Wanted<U> {
    /// For a filter that has only one value, so that every user whom the server returns matches it.
    pub fn sole(flag: &'static str, value: impl ToString) -> Self {
        Self { flag, value: value.to_string(), matches: |_, _| true }
    }
}

/// Ignores letter case, because the API does not say whether case matters.
fn same(field: &str, value: &str) -> bool {
    field.to_lowercase() == value.to_lowercase()
}

/// `None` if the server does not state the user's roles. `role` may start with its owner.
pub fn holds(user: &ZoneUser, role: &str) -> Option<bool> {
    let is_of_role = |grant: &RoleAssignment| {
        let (owner, identifier) = (grant.role_owner_type(), grant.role_identifier());
        same(identifier, role) || same(&format!("{owner}/{identifier}"), role)
    };
    Some(user.role_assignments()?.iter().any(is_of_role))
}

pub fn has_role(user: &ZoneUser, role: &str) -> bool {
    holds(user, role) != Some(false)
}

pub fn has_email(user: &ZoneUser, address: &str) -> bool {
    spellings(address).iter().any(|spelling| same(user.email(), spelling))
}

pub fn has_id(user: &ZoneUser, id: &str) -> bool {
    same(user.id(), id)
}

pub fn has_identifier(user: &ZoneUser, identifier: &str) -> bool {
    same(user.identifier(), identifier)
}

pub fn has_issuer(user: &ZoneUser, issuer: &str) -> bool {
    user.issuer().is_none_or(|own| same(own, issuer))
}

pub fn has_subject(user: &ZoneUser, subject: &str) -> bool {
    user.subject().is_none_or(|own| same(own, subject))
}

pub fn is_in_group(user: &ZoneUser, id: &str) -> bool {
    user.groups().is_none_or(|groups| groups.iter().any(|group| same(group.id(), id)))
}

pub fn is_found(user: &ZoneUser, text: &str) -> bool {
    let texts: Vec<String> = spellings(&text.to_lowercase());
    let mut fields = [user.email()].into_iter().chain(user.subject());
    fields.any(|field| texts.iter().any(|text| field.to_lowercase().contains(text)))
}
