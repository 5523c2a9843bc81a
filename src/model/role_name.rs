//! A role that a caller asks for, and which grants answer to that name.

use super::letter_case::same;
use crate::Error;

const OWNERS: [&str; 2] = ["platform", "customer"];

#[derive(Clone, Debug)]
pub(crate) struct RoleName {
    /// `None` stands for the role of any owner.
    owner: Option<&'static str>,
    pub(crate) identifier: String,
}

impl RoleName {
    /// An owner that does not exist is refused, because it would look like a role that nobody holds.
    pub(crate) fn parse(name: &str) -> Result<Self, Error> {
        let (owner, identifier): (Option<&str>, &str) = match name.split_once('/') {
            Some((owner, identifier)) => (Some(known_owner(owner)?), identifier),
            None => (None, name),
        };
        if identifier.is_empty() {
            let place: &str = if owner.is_some() { " after its owner" } else { "" };
            return Err(Error::invalid_input(format!("role must not be empty{place}")));
        }
        Ok(Self { owner, identifier: identifier.to_owned() })
    }

    pub(crate) fn matches(&self, owner: &str, identifier: &str) -> bool {
        same(identifier, &self.identifier) && self.owner.is_none_or(|asked| same(owner, asked))
    }
}

fn known_owner(name: &str) -> Result<&'static str, Error> {
    OWNERS.into_iter().find(|owner| same(owner, name)).ok_or_else(|| {
        Error::invalid_input("a role's owner, before its `/`, must be `platform` or `customer`")
    })
}
