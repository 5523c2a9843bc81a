//! The filters that the client applies itself, because the server's own would miss people.

use std::collections::HashSet;

use crate::{EmailAddress, Error, RoleName};

/// An item must match each filter that has values, by any one of them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    pub(crate) roles: Vec<RoleName>,
    addresses: HashSet<EmailAddress>,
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
        self.addresses.insert(address.parse()?);
        Ok(())
    }

    pub(crate) fn has_role(&self, owner: &str, identifier: &str) -> bool {
        self.roles.iter().any(|role| role.matches(owner, identifier))
    }

    pub(crate) fn has_address(&self, address: &str) -> bool {
        address.parse().is_ok_and(|address: EmailAddress| self.addresses.contains(&address))
    }
}
