//! Tracks which addresses of `--email-file` have an account.

use std::collections::{HashMap, HashSet};

use keycard_client::EmailAddress;

use super::findings::{Doubt, Doubts, Findings};
use crate::messages::{count, excerpt};

#[derive(Clone, Default)]
pub struct FileFacts {
    pub name: String,
    /// How many users had an address to compare with the file.
    pub accounts: u64,
    /// Whether any address in the file has the domain of an account.
    pub shares_a_domain: bool,
    pub doubts: Vec<(Doubt, String)>,
}

pub struct Comparison {
    /// What messages call the file.
    name: String,
    findings: Findings,
    /// How many users were compared with the file.
    users: u64,
    users_without_address: u64,
    /// The domain of every account.
    domains: HashSet<String>,
    /// For a part before the `@` that the file has, an account that shares it but is not in the file.
    namesakes: HashMap<Box<str>, EmailAddress>,
}

impl Comparison {
    pub fn new(name: String, findings: Findings) -> Self {
        let (domains, namesakes) = Default::default();
        Self { name, findings, users: 0, users_without_address: 0, domains, namesakes }
    }

    /// Returns whether the file has this user's address.
    pub fn add(&mut self, address: &str) -> bool {
        self.users += 1;
        let Ok(account) = address.parse::<EmailAddress>() else {
            self.users_without_address += 1;
            return false;
        };
        let Parts { local, domain } = Parts::of(&account);
        if !self.domains.contains(domain) {
            self.domains.insert(domain.to_owned());
        }
        let Findings { addresses, above_header, doubts, .. } = &mut self.findings;
        let is_namesake = |listed: &EmailAddress| Parts::of(listed).local == local;
        let is_next_a_namesake: bool = match addresses.range_mut(&account..).next() {
            Some((listed, entry)) if *listed == account => {
                entry.has_account = true;
                return true;
            }
            next => next.is_some_and(|(listed, _)| is_namesake(listed)),
        };
        if let Some(line) = above_header.take(&account) {
            doubts.add(Doubt::AboveHeader, line, account.as_ref());
        }
        let mut earlier = addresses.range(..&account).map(|(listed, _)| listed);
        if is_next_a_namesake || earlier.next_back().is_some_and(is_namesake) {
            self.namesakes.insert(local.into(), account);
        }
        false
    }

    /// An address that matches nobody is the good outcome, so it needs a further reason for doubt.
    pub fn facts(&self) -> FileFacts {
        let Self { name, findings, .. } = self;
        let accounts: u64 = self.users - self.users_without_address;
        let mut doubts: Doubts = findings.doubts.clone();
        let unmatched = findings.addresses.iter().filter(|(_, entry)| !entry.has_account);
        for (address, entry) in unmatched.take_while(|_| accounts > 0) {
            let (line, near_miss) = (entry.line as usize, self.near_miss(address));
            let address: &str = address.as_ref();
            if let Some(account) = near_miss {
                doubts.add_quoting(Doubt::NearMiss, line, || {
                    format!(
                        "'{}', and the account has '{}'",
                        excerpt(address),
                        excerpt(account.as_ref())
                    )
                });
            } else if has_unusual_punctuation(address) {
                doubts.add(Doubt::Punctuation, line, address);
            } else if !address.is_ascii() {
                doubts.add(Doubt::NotAscii, line, address);
            }
        }
        let shares_a_domain: bool = findings.addresses.keys().any(|it| self.has_known_domain(it));
        FileFacts { name: name.clone(), accounts, shares_a_domain, doubts: doubts.messages(name) }
    }

    fn has_known_domain(&self, address: &EmailAddress) -> bool {
        self.domains.contains(Parts::of(address).domain)
    }

    /// Finds Ann's account for an address that was cut off, mistyped, joined to a heading by `cat`, or
    /// written with the company's other domain.
    fn near_miss(&self, address: &EmailAddress) -> Option<&EmailAddress> {
        self.namesakes.get(Parts::of(address).local).filter(|_| !self.has_known_domain(address))
    }

    pub fn summary(&self, has_server_filter: bool) -> String {
        let Self { name, findings, .. } = self;
        let mut summary = format!(
            "{} of {} in {name} matched, among {}",
            findings.addresses.values().filter(|entry| entry.has_account).count(),
            count(findings.addresses.len() as u64, "address"),
            count(self.users, "user")
        );
        if has_server_filter {
            summary += "; these are only the users who match the other filters";
        }
        if self.users_without_address > 0 {
            let users: String = count(self.users_without_address, "user");
            summary += &format!("; {users} had no address to compare");
        }
        if let Some(method) = &findings.method {
            summary += &format!("; {method}");
        }
        summary
    }
}

/// What stands on either side of an address's `@`.
struct Parts<'a> {
    local: &'a str,
    domain: &'a str,
}

impl<'a> Parts<'a> {
    fn of(address: &'a EmailAddress) -> Self {
        let (local, domain) = address.as_ref().rsplit_once('@').unwrap_or_default();
        Self { local, domain }
    }
}

/// Rare punctuation is valid in an address, but more often joins other text to one, as in
/// `email=ann@example.com` or `-ann@example.com`. A guest's name in Microsoft Entra has `#EXT#`, and
/// is not the address of their account.
fn has_unusual_punctuation(address: &str) -> bool {
    let is_rare = |c: char| c.is_ascii_punctuation() && !"_@.-+'&".contains(c);
    !address.starts_with(|c: char| c.is_alphanumeric() || c == '_') || address.contains(is_rare)
}
