//! Tests whether a user matches a filter's value.

use std::collections::HashMap;

use keycard_client::{RoleAssignment, ZoneUser};

use crate::pasted::{comparable, spellings};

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

/// The addresses of `--email`, which match as those in a file do.
#[derive(Default)]
pub struct Addresses {
    pub typed: Vec<String>,
    /// Whether each was found, by its comparable form.
    is_found: HashMap<String, bool>,
}

impl Addresses {
    pub fn new(typed: Vec<String>) -> Self {
        let is_found = typed.iter().map(|address| (comparable(address), false)).collect();
        Self { typed, is_found }
    }

    pub fn is_empty(&self) -> bool {
        self.typed.is_empty()
    }

    /// Returns whether a user's address is one of these, and remembers that.
    pub fn find(&mut self, address: &str) -> bool {
        self.is_found.get_mut(&comparable(address)).map(|is_found| *is_found = true).is_some()
    }

    pub fn not_found(&self) -> impl Iterator<Item = &String> {
        self.typed.iter().filter(|address| !self.is_found[&comparable(address)])
    }
}

/// Ignores letter case, because the API does not say whether case matters.
fn same(field: &str, value: &str) -> bool {
    field.to_lowercase() == value.to_lowercase()
}

/// The library selects the holders. This only tells which of several names one of them answers to.
pub fn has_role(user: &ZoneUser, name: &str) -> bool {
    let is_named = |grant: &RoleAssignment| {
        let (owner, identifier) = (grant.role_owner_type(), grant.role_identifier());
        same(identifier, name) || same(&format!("{owner}/{identifier}"), name)
    };
    user.role_assignments().unwrap_or_default().iter().any(is_named)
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
