//! Owns the filters that the command applies or watches itself, and what they have seen. It decides
//! which users are printed.

use keycard_client::{Status, User, ZoneUser};

use crate::args::{ListArgs, ZoneArgs};
use crate::email_file::EmailFile;
use crate::email_file::comparison::Comparison;
use crate::matching::{Addresses, Wanted};
use crate::verdict::{Facts, FilterKinds};

/// What the users of both routes have in common.
pub trait Account {
    fn address(&self) -> &str;
    fn stated_status(&self) -> Option<&Status>;
}

impl Account for User {
    fn address(&self) -> &str {
        self.email().unwrap_or_default()
    }

    fn stated_status(&self) -> Option<&Status> {
        Some(self.status())
    }
}

impl Account for ZoneUser {
    fn address(&self) -> &str {
        self.email()
    }

    fn stated_status(&self) -> Option<&Status> {
        self.status()
    }
}

pub struct Criteria<U> {
    kinds: FilterKinds,
    /// The filter values that no user has matched yet, which may be typos.
    unmatched: Vec<Wanted<U>>,
    addresses: Addresses,
    status: Option<Status>,
    email_file: Option<Comparison>,
}

pub enum Selection {
    Print,
    LeaveOut,
    /// Only `--status` could decide, and the user has none.
    NoStatus,
    /// Only `--status` could decide, and this release does not know the user's.
    UnknownStatus,
}

impl Criteria<User> {
    pub fn of_list(args: &ListArgs) -> Self {
        let status: Option<Status> = args.common.status.clone();
        Self {
            kinds: FilterKinds {
                by_server: args.role.is_some(),
                by_role: false,
                by_command: status.is_some(),
            },
            unmatched: args.role.iter().map(|role| Wanted::sole("--role", role)).collect(),
            addresses: Addresses::default(),
            status,
            email_file: None,
        }
    }
}

impl Criteria<ZoneUser> {
    /// Fails with a usage message if the file of `--email-file` is refused.
    pub fn of_zone(ZoneArgs { filters, common, .. }: &ZoneArgs) -> Result<Self, String> {
        let addresses: Addresses = filters.addresses();
        let kinds = FilterKinds {
            by_server: filters.has_server_filter(),
            by_role: filters.has_role_filter(),
            by_command: common.status.is_some() || !addresses.is_empty(),
        };
        let mut email_file: Option<Comparison> = None;
        if let Some(path) = &filters.email_file {
            let file = EmailFile::load(path, filters.email_column.as_deref(), common.file())?;
            let is_filtered: bool = kinds.by_server || kinds.by_role || !addresses.is_empty();
            email_file = Some(Comparison::new(file, is_filtered));
        }
        let status: Option<Status> = common.status.clone();
        Ok(Self { kinds, unmatched: filters.wanted(), addresses, status, email_file })
    }
}

impl<U: Account> Criteria<U> {
    /// The flags of the filters that the server's count does not reflect.
    pub fn local_flags(&self) -> Vec<&'static str> {
        let flags = [
            ("--status", self.status.is_some()),
            ("--has-role", self.kinds.by_role),
            ("--email", !self.addresses.is_empty()),
            ("--email-file", self.has_file()),
        ];
        flags.into_iter().filter(|(_, is_given)| *is_given).map(|(flag, _)| flag).collect()
    }

    pub fn has_file(&self) -> bool {
        self.email_file.is_some()
    }

    /// Call this for each user whom the library yields.
    pub fn select(&mut self, user: &U) -> Selection {
        self.unmatched.retain(|wanted| !(wanted.matches)(user, &wanted.value));
        let is_sought: bool = (self.addresses.is_empty() || self.addresses.find(user.address()))
            && self.email_file.as_mut().is_none_or(|file| file.add(user.address()));
        if !is_sought {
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

    /// Adds what the filters have seen so far.
    pub fn add_facts(&self, facts: Facts) -> Facts {
        let values = self.unmatched.iter().map(|wanted| (wanted.flag, wanted.value.clone()));
        let addresses = self.addresses.not_found().map(|address| ("--email", address.clone()));
        Facts {
            filters: self.kinds,
            unmatched: addresses.chain(values).collect(),
            file: self.email_file.as_ref().map(Comparison::facts),
            ..facts
        }
    }

    pub fn file_summary(&self) -> Option<String> {
        self.email_file.as_ref().map(Comparison::summary)
    }
}
