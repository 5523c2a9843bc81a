//! Tracks which addresses of `--email-file` have an account, and doubts those that have none.

use std::collections::{HashMap, HashSet};
use std::hash::BuildHasher;

use keycard_client::EmailAddress;

use super::doubts::{Doubt, Doubts, Origin};
use super::findings::Findings;
use crate::messages::{count, excerpt};

/// The limit that mail servers put on the part before the `@`.
const MAX_LOCAL_BYTES: usize = 64;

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
    /// A hash of each of the file's [`tails`], until an account that is not in the file has it. A
    /// collision causes only a needless failure.
    unseen_tails: HashSet<u64>,
}

impl Comparison {
    pub fn new(origin: Origin, findings: Findings) -> Self {
        let mut unseen_tails: HashSet<u64> = HashSet::new();
        for tail in findings.addresses.keys().flat_map(tails) {
            unseen_tails.insert(unseen_tails.hasher().hash_one(tail));
        }
        let (domains, namesakes) = Default::default();
        Self {
            origin,
            findings,
            users: 0,
            users_without_address: 0,
            domains,
            namesakes,
            unseen_tails,
        }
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
        if let Some(place) = above_header.take(&account) {
            doubts.add(place.doubt, place.line as usize, account.as_ref());
        }
        self.unseen_tails.remove(&self.unseen_tails.hasher().hash_one(account.as_ref()));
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
        let (text, Parts { local, domain }): (&str, Parts<'_>) =
            (address.as_ref(), Parts::of(address));
        let beside = |account: &str| {
            format!("'{}', and the account has '{}'", excerpt(text), excerpt(account))
        };
        let is_seen =
            |tail: &&str| !self.unseen_tails.contains(&self.unseen_tails.hasher().hash_one(tail));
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
        } else if let Some(account) = tails(address).find(is_seen) {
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

/// Yields each address that is left if a list's number or a name was joined to this one, as in
/// `1.ann@example.com` or `Lee-ann@example.com`. Other dots do not count, because of `ann.lee@`.
fn tails(address: &EmailAddress) -> impl Iterator<Item = &str> {
    let local: &str = Parts::of(address).local;
    let digits: usize = local.bytes().take_while(u8::is_ascii_digit).count();
    let number_dot: Option<usize> =
        (digits > 0 && local[digits..].starts_with('.')).then_some(digits);
    let marks = number_dot.into_iter().chain(local.match_indices('-').map(|(at, _)| at));
    // Without the limit, a long run of hyphens would take quadratic time.
    let starts = marks.map(|at| at + 1).filter(|start| local.len() - start <= MAX_LOCAL_BYTES);
    starts.map(|start| &address.as_ref()[start..])
}

/// Rare punctuation is valid in an address, but more often joins other text to one, as in
/// `email=ann@example.com` or `-ann@example.com`. A guest's name in Microsoft Entra has `#EXT#`, and
/// is not the address of their account.
fn has_unusual_punctuation(address: &str) -> bool {
    let is_rare = |c: char| c.is_ascii_punctuation() && !"_@.-+'&".contains(c);
    !address.starts_with(|c: char| c.is_alphanumeric() || c == '_') || address.contains(is_rare)
}
