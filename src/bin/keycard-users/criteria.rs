//! Applies the filters that the request does not carry, and remembers which values matched nobody.

use std::collections::BTreeMap;

use keycard_client::{EmailAddress, RoleName, Status, User, ZoneUser};

use crate::addresses::Pasted;
use crate::args::lists::{all, distinct};
use crate::args::{ListArgs, ZoneArgs};
use crate::email_file::{self, comparison::Comparison};
use crate::server_filters::{self, Wanted};
use crate::verdict::{Facts, FlagValue};

/// What the users of both routes have in common.
pub trait Account {
    fn id(&self) -> &str;
    fn address(&self) -> &str;
    fn stated_status(&self) -> Option<&Status>;
    fn holds(&self, role: &RoleName) -> Option<bool>;
}

impl Account for User {
    fn id(&self) -> &str {
        self.id()
    }

    fn address(&self) -> &str {
        self.email().unwrap_or_default()
    }

    fn stated_status(&self) -> Option<&Status> {
        Some(self.status())
    }

    fn holds(&self, _: &RoleName) -> Option<bool> {
        None
    }
}

impl Account for ZoneUser {
    fn id(&self) -> &str {
        self.id()
    }

    fn address(&self) -> &str {
        self.email()
    }

    fn stated_status(&self) -> Option<&Status> {
        self.status()
    }

    fn holds(&self, role: &RoleName) -> Option<bool> {
        self.has_role(role)
    }
}

pub struct Criteria<U> {
    has_server_filter: bool,
    /// The values of the server's filters that no user has matched yet, which may be typos.
    unmatched: Vec<Wanted<U>>,
    roles: Vec<SoughtRole>,
    /// The addresses of `--email`.
    addresses: BTreeMap<EmailAddress, SoughtAddress>,
    /// The addresses of `--email-file`. Under `--fail-if-found`, those of `--email` are here instead.
    leavers: Option<Comparison>,
    status: Option<Status>,
    fails_if_found: bool,
}

struct SoughtRole {
    name: RoleName,
    is_held: bool,
}

struct SoughtAddress {
    typed: String,
    has_account: bool,
}

pub enum Selection {
    Print,
    LeaveOut,
    /// `--has-role` cannot decide, because the user came without role assignments.
    NoRoles,
    /// Only `--status` could decide, and the user has none.
    NoStatus,
    /// Only `--status` could decide, and this release does not know the user's.
    UnknownStatus,
}

impl Criteria<User> {
    pub fn of_list(args: &ListArgs) -> Self {
        let wanted = args.role.iter().map(|role| Wanted::sole("--role", role));
        Self::new(wanted.collect(), args.common.status.clone())
    }
}

impl Criteria<ZoneUser> {
    /// Fails with a usage message if the file of `--email-file` is refused.
    pub fn of_zone(args: &ZoneArgs) -> Result<Self, String> {
        let ZoneArgs { filters, common, .. } = args;
        let mut criteria = Self::new(server_filters::wanted(filters), common.status.clone());
        criteria.roles =
            distinct(&filters.has_role).map(|name| SoughtRole { name, is_held: false }).collect();
        criteria.fails_if_found = args.fail_if_found;
        if let Some(path) = &filters.email_file {
            let column: Option<&str> = filters.email_column.as_deref();
            criteria.leavers = Some(email_file::load(path, column, common.file())?);
        } else if args.fail_if_found && !filters.email.is_empty() {
            let addresses = all(&filters.email).map(|pasted| pasted.address.clone());
            criteria.leavers = Some(email_file::of_flag(addresses));
        } else {
            for Pasted { address, typed } in all(&filters.email).cloned() {
                criteria.addresses.insert(address, SoughtAddress { typed, has_account: false });
            }
        }
        Ok(criteria)
    }
}

impl<U: Account> Criteria<U> {
    fn new(wanted: Vec<Wanted<U>>, status: Option<Status>) -> Self {
        let (roles, addresses, leavers, fails_if_found) = Default::default();
        let has_server_filter: bool = !wanted.is_empty();
        Self {
            has_server_filter,
            unmatched: wanted,
            roles,
            addresses,
            leavers,
            status,
            fails_if_found,
        }
    }

    /// The flags of the filters that the server's count does not reflect.
    pub fn local_flags(&self) -> Vec<&'static str> {
        let flags = [
            ("--status", self.status.is_some()),
            ("--has-role", !self.roles.is_empty()),
            ("--email", !self.addresses.is_empty() || (self.leavers.is_some() && !self.has_file())),
            ("--email-file", self.has_file()),
        ];
        flags.into_iter().filter(|(_, is_given)| *is_given).map(|(flag, _)| flag).collect()
    }

    pub fn has_file(&self) -> bool {
        self.leavers.as_ref().is_some_and(Comparison::is_of_file)
    }

    /// Call this for each user that the server sent. Every filter sees every user, so that one filter
    /// cannot make another's value look as if it matched nobody.
    pub fn select(&mut self, user: &U) -> Selection {
        self.unmatched.retain(|wanted| !(wanted.matches)(user, &wanted.value));
        let mut has_role: bool = self.roles.is_empty();
        for role in &mut self.roles {
            let Some(holds) = user.holds(&role.name) else { return Selection::NoRoles };
            role.is_held |= holds;
            has_role |= holds;
        }
        let has_address: bool = self.addresses.is_empty() || self.find(user.address());
        let is_leaver: bool =
            self.leavers.as_mut().is_none_or(|leavers| leavers.add(user.address()));
        if !(has_role && has_address && is_leaver) {
            return Selection::LeaveOut;
        }
        let Some(wanted) = &self.status else { return Selection::Print };
        match user.stated_status() {
            Some(status) if status == wanted => Selection::Print,
            Some(Status::Active | Status::Disabled) => Selection::LeaveOut,
            Some(_) => Selection::UnknownStatus,
            None => Selection::NoStatus,
        }
    }

    /// Returns whether `--email` has this address, and remembers that.
    fn find(&mut self, address: &str) -> bool {
        let Ok(address) = address.parse::<EmailAddress>() else { return false };
        let Some(sought) = self.addresses.get_mut(&address) else { return false };
        sought.has_account = true;
        true
    }

    /// Adds what the filters have seen so far.
    pub fn add_facts(&self, facts: Facts) -> Facts {
        let addresses = self.addresses.values().filter(|sought| !sought.has_account);
        let addresses =
            addresses.map(|sought| FlagValue { flag: "--email", value: sought.typed.clone() });
        let values = self
            .unmatched
            .iter()
            .map(|wanted| FlagValue { flag: wanted.flag, value: wanted.value.clone() });
        let unheld = self.roles.iter().filter(|role| !role.is_held);
        Facts {
            fails_if_found: self.fails_if_found,
            has_server_filter: self.has_server_filter,
            unmatched: addresses.chain(values).collect(),
            unheld_roles: unheld.map(|role| role.name.to_string()).collect(),
            file: self.leavers.as_ref().map(Comparison::facts),
            ..facts
        }
    }

    pub fn file_summary(&self) -> Option<String> {
        self.leavers.as_ref().map(|leavers| leavers.summary(self.has_server_filter))
    }
}
