//! Tests whether a user matches a filter's value.

use keycard_client::{RoleAssignment, ZoneUser};

use crate::pasted::spellings;

/// A filter's value, which some user of a whole list should match.
pub struct Wanted<U> {
    pub flag: &'static str,
    pub value: String,
    pub matches: Test<U>,
}

/// Whether a user may be a match for a value. One who does not show the field may be.
pub type Test<U> = fn(&U, &str) -> bool;

impl<U> Wanted<U> {
    /// The one value of its filter, which any user who comes has matched.
    pub fn sole(flag: &'static str, value: impl ToString) -> Self {
        Self { flag, value: value.to_string(), matches: |_, _| true }
    }
}

/// In any case, since the API does not say whether that matters.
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
