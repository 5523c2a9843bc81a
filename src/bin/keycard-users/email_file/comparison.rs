//! Tracks which addresses of `--email-file` have an account, and reports the outcome.

use std::collections::BTreeSet;
use std::ops::Bound;

use super::EmailFile;
use super::findings::{Entry, MAX_NAMED};
use super::words::address_in;
use crate::messages::{count, excerpt, first_few};
use crate::pasted::comparable;

pub struct Comparison<U> {
    file: EmailFile,
    email_of: fn(&U) -> &str,
    /// The lines above the header whose address has an account.
    matched_above_header: BTreeSet<usize>,
    /// Whether the request has filters, so that the server may have left accounts out.
    is_filtered: bool,
    /// How many users were compared with the file.
    users: u64,
    users_without_address: u64,
}

impl<U> Comparison<U> {
    pub fn new(file: EmailFile, email_of: fn(&U) -> &str, is_filtered: bool) -> Self {
        Self {
            file,
            email_of,
            matched_above_header: BTreeSet::new(),
            is_filtered,
            users: 0,
            users_without_address: 0,
        }
    }

    /// Returns a warning for each way in which a line of the file may have been misread.
    pub fn file_doubts(&self) -> Vec<String> {
        self.file.findings.warnings(&self.file.name)
    }

    /// Returns whether the file has this user's address. Call this for every user whom the server
    /// returned, because an account that another local filter hides still exists.
    pub fn add(&mut self, user: &U) -> bool {
        let address: String = comparable((self.email_of)(user));
        self.users += 1;
        self.users_without_address += u64::from(address.is_empty());
        if let Some(entry) = self.file.findings.addresses.get_mut(&address) {
            entry.matched_bytes = address.len() as u32;
            return true;
        }
        self.matched_above_header.extend(self.file.findings.above_header.line_of(&address));
        self.note_longer_addresses(&address);
        false
    }

    /// Finds `ann@example.comemail` for Ann's account. `cat` makes that from a sheet that has no final
    /// line break. After a dot it is an ordinary address, such as `ann@example.com.au`.
    fn note_longer_addresses(&mut self, account: &str) {
        let (later, bytes) = ((Bound::Excluded(account), Bound::Unbounded), account.len() as u32);
        for (address, entry) in self.file.findings.addresses.range_mut::<str, _>(later) {
            let Some(rest) = address.strip_prefix(account) else { return };
            // Accounts may share an address, or have a placeholder that starts many real ones.
            if entry.matched_bytes == bytes || address_in(account).is_none() {
                return;
            }
            if !rest.starts_with('.') {
                entry.matched_bytes = entry.matched_bytes.max(bytes);
            }
        }
    }

    pub fn accounts_above_header(&self) -> Option<String> {
        self.file.findings.above_header.warning(&self.file.name, &self.matched_above_header)
    }

    /// Call this only after a listing from the start to the end.
    pub fn summary(&self) -> String {
        let EmailFile { name, findings } = &self.file;
        let mut summary = format!(
            "{} of {} in {name} matched, among {}",
            findings.addresses.len() - self.unmatched().count(),
            count(findings.addresses.len() as u64, "address"),
            count(self.users, "user")
        );
        if self.is_filtered {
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

    /// An address that matched nobody is the good outcome, so it alone gets no warning.
    pub fn warnings(&self, is_whole_list: bool) -> Vec<String> {
        let name: &str = &self.file.name;
        if !is_whole_list {
            vec![format!(
                "{name} was compared with only part of the list, which cannot be checked against \
                 the count; an address with no match may still have an account"
            )]
        } else if self.users == 0 {
            vec![format!(
                "the server returned no users to compare {name} with; check any other filters, and \
                 that the credentials may list users"
            )]
        } else if self.users == self.users_without_address {
            vec![format!(
                "no user has an address to compare {name} with; check that the credentials may \
                 read addresses"
            )]
        } else {
            self.near_misses().into_iter().chain(self.unusual_addresses()).collect()
        }
    }

    fn near_misses(&self) -> Option<String> {
        let near = self.unmatched().filter(|(_, entry)| entry.matched_bytes > 0);
        let addresses: String = name_by_line(near, |address, entry| {
            let account: String = excerpt(&address[..entry.matched_bytes as usize]);
            format!(" (the account has '{account}')")
        })?;
        Some(format!(
            "{} has an address that matches nobody but starts with an account's address, so a leaver \
             may be missing from the result: {addresses}; separate the address from any text that \
             touches it, and check each sheet on its own if the file joins several",
            self.file.name
        ))
    }

    fn unusual_addresses(&self) -> Option<String> {
        let unusual = self.unmatched().filter(|(address, _)| is_unusual(address));
        let addresses: String = name_by_line(unusual, |_, _| String::new())?;
        Some(format!(
            "no user matches {addresses}; check by hand, because an account may differ in the \
             characters outside ASCII or the unusual punctuation"
        ))
    }

    fn unmatched(&self) -> impl Iterator<Item = (&String, &Entry)> {
        let addresses = self.file.findings.addresses.iter();
        addresses.filter(|(address, entry)| entry.matched_bytes as usize != address.len())
    }
}

/// Names the first few of these addresses in the file, if there are any, each with its `remark`.
fn name_by_line<'a>(
    addresses: impl Iterator<Item = (&'a String, &'a Entry)>,
    remark: fn(&str, &Entry) -> String,
) -> Option<String> {
    let mut addresses: Vec<(&String, &Entry)> = addresses.collect();
    if addresses.is_empty() {
        return None;
    }
    addresses.sort_by_key(|(_, entry)| entry.line);
    Some(first_few(addresses.into_iter(), MAX_NAMED, |(address, entry)| {
        format!("'{}' on line {}{}", excerpt(address), entry.line, remark(address, entry))
    }))
}

/// Characters outside ASCII can be spelled in several ways. Rare punctuation is valid in an address,
/// but more often joins other text to one, as in `email=ann@example.com` or `-ann@example.com`.
fn is_unusual(address: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_';
    // A guest's address from Microsoft Entra contains `#EXT#`.
    let is_common = |c: char| is_plain(c) || matches!(c, '@' | '.' | '-' | '+' | '\'' | '&' | '#');
    !address.starts_with(is_plain) || !address.chars().all(is_common)
}
