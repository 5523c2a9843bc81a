//! Tracks which addresses of `--email-file` have an account, and doubts those that have none.

use std::collections::{HashMap, HashSet};

use keycard_client::EmailAddress;

use super::doubts::{Doubt, Doubts, Origin};
use super::findings::Findings;
use super::words::Parts;
use crate::messages::{count, excerpt};

#[derive(Clone, Default)]
pub struct FileFacts {
    pub name: String,
    /// How many users had an address to compare with the file.
    pub accounts: u64,
    pub doubts: Vec<(Doubt, String)>,
}

pub struct Comparison {
    origin: Origin,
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
    pub fn new(origin: Origin, findings: Findings) -> Self {
        let (domains, namesakes) = Default::default();
        Self { origin, findings, users: 0, users_without_address: 0, domains, namesakes }
    }

    pub fn is_of_file(&self) -> bool {
        matches!(self.origin, Origin::File(_))
    }

    /// Returns whether the file has this user's address.
    pub fn add(&mut self, address: &str) -> bool {
        self.users += 1;
        let Ok(account) = address.parse::<EmailAddress>() else {
            self.users_without_address += 1;
            return false;
        };
        let parts @ Parts { text, local, domain } = Parts::of(&account);
        if !self.domains.contains(domain) {
            self.domains.insert(domain.to_owned());
        }
        let Findings { addresses, tails, above_header, doubts, .. } = &mut self.findings;
        let is_namesake =
            |listed: &EmailAddress| listed.as_ref().starts_with(&text[..=local.len()]);
        let is_next_a_namesake: bool = match addresses.range_mut(&account..).next() {
            Some((listed, entry)) if *listed == account => {
                entry.has_account = true;
                return true;
            }
            next => next.is_some_and(|(listed, _)| is_namesake(listed)),
        };
        if let Some(place) = above_header.take(&account) {
            doubts.add(place.doubt, place.line as usize, text);
        }
        tails.compare(parts);
        let mut earlier = addresses.range(..&account).map(|(listed, _)| listed);
        if is_next_a_namesake || earlier.next_back().is_some_and(is_namesake) {
            self.namesakes.insert(local.into(), account);
        }
        false
    }

    pub fn facts(&self) -> FileFacts {
        let accounts: u64 = self.users - self.users_without_address;
        let mut doubts: Doubts = self.findings.doubts.clone();
        let unmatched = self.findings.addresses.iter().filter(|(_, entry)| !entry.has_account);
        for (address, entry) in unmatched.take_while(|_| accounts > 0) {
            self.doubt_unmatched(address, entry.line as usize, &mut doubts);
        }
        let name: String = self.origin.name().to_owned();
        FileFacts { name, accounts, doubts: doubts.messages(&self.origin) }
    }

    /// An address that matches nobody is the good outcome, so it needs a further reason for doubt.
    fn doubt_unmatched(&self, address: &EmailAddress, line: usize, doubts: &mut Doubts) {
        let parts @ Parts { text, local, domain } = Parts::of(address);
        let beside = |account: &str| {
            format!("'{}', and the account has '{}'", excerpt(text), excerpt(account))
        };
        let is_domain_known: bool = self.domains.contains(domain);
        // Such an address was cut off, mistyped, joined to a heading by `cat`, or written with the
        // company's other domain.
        let namesake: Option<&EmailAddress> =
            if is_domain_known { None } else { self.namesakes.get(local) };
        if let Some(account) = namesake {
            doubts.add_quoting(Doubt::NearMiss, line, || beside(account.as_ref()));
        } else if has_unusual_punctuation(text) {
            doubts.add(Doubt::Punctuation, line, text);
        } else if !is_domain_known {
            doubts.add(Doubt::UnknownDomain, line, text);
        } else if let Some(account) = self.findings.tails.account_in(parts) {
            doubts.add_quoting(Doubt::JoinedText, line, || beside(account));
        } else if !text.is_ascii() {
            doubts.add(Doubt::NotAscii, line, text);
        }
    }

    pub fn summary(&self, has_server_filter: bool) -> String {
        let (name, findings): (&str, &Findings) = (self.origin.name(), &self.findings);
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

/// Rare punctuation is valid in an address, but more often joins other text to one, as in
/// `email=ann@example.com` or `-ann@example.com`. A guest's name in Microsoft Entra has `#EXT#`, and
/// is not the address of their account.
fn has_unusual_punctuation(address: &str) -> bool {
    let is_rare = |c: char| {
        c.is_ascii_punctuation() && !matches!(c, '_' | '@' | '.' | '-' | '+' | '\'' | '&')
    };
    !address.starts_with(|c: char| c.is_alphanumeric() || c == '_') || address.contains(is_rare)
}
