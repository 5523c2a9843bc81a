//! The filters that the client applies itself, because the server's own would miss people.

use std::collections::HashSet;

use crate::model::email_address::comparable;
use crate::{EmailAddress, Error, RoleName};

/// An item must match each filter that has values, by any one of them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    pub(crate) roles: Vec<RoleName>,
    /// The text of each [`EmailAddress`].
    addresses: HashSet<Box<str>>,
}

impl Selection {
    pub(crate) fn is_empty(&self) -> bool {
        !self.is_by_role() && !self.is_by_address()
    }

    pub(crate) fn is_by_role(&self) -> bool {
        !self.roles.is_empty()
    }

    pub(crate) fn is_by_address(&self) -> bool {
        !self.addresses.is_empty()
    }

    pub(crate) fn add_role(&mut self, name: &str) -> Result<(), Error> {
        self.roles.push(name.parse()?);
        Ok(())
    }

    pub(crate) fn add_address(&mut self, address: &str) -> Result<(), Error> {
        self.addresses.insert(address.parse::<EmailAddress>()?.into_text());
        Ok(())
    }

    pub(crate) fn has_role(&self, owner: &str, identifier: &str) -> bool {
        self.roles.iter().any(|role| role.matches(owner, identifier))
    }

    /// Text that is no address cannot equal one, so this skips the rest of parsing. That would add
    /// 5% to the CPU time of a listing.
    pub(crate) fn has_address(&self, address: &str) -> bool {
        self.addresses.contains(comparable(address).as_str())
    }
}
