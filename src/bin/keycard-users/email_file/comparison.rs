//! Tracks which addresses of `--email-file` have an account, and reports the outcome.

use std::collections::BTreeSet;

use super::EmailFile;
use super::findings::{Findings, MAX_NAMED};
use crate::messages::{count, excerpt, first_few};
use crate::pasted::comparable;

pub struct Comparison<U> {
    file: EmailFile,
    email_of: fn(&U) -> &str,
    /// Whether the address at each position has an account.
    is_matched: Vec<bool>,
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
        let is_matched = vec![false; file.findings.addresses.len()];
        Self {
            file,
            email_of,
            is_matched,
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
        let Some(position) = self.file.findings.addresses.get(&address) else {
            self.matched_above_header.extend(self.file.findings.above_header.line_of(&address));
            return false;
        };
        self.is_matched[*position] = true;
        true
    }

    pub fn accounts_above_header(&self) -> Option<String> {
        self.file.findings.above_header.warning(&self.file.name, &self.matched_above_header)
    }

    /// Call this only after a listing from the start to the end.
    pub fn summary(&self) -> String {
        let EmailFile { name, findings } = &self.file;
        let mut summary = format!(
            "{} of {} in {name} matched, among {}",
            self.is_matched.iter().filter(|is_matched| **is_matched).count(),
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
    pub fn warning(&self, is_whole_list: bool) -> Option<String> {
        let name: &str = &self.file.name;
        if !is_whole_list {
            Some(format!(
                "{name} was compared with only part of the list, which cannot be checked against \
                 the count; an address with no match may still have an account"
            ))
        } else if self.users == 0 {
            Some(format!(
                "the server returned no users to compare {name} with; check any other filters, and \
                 that the credentials may list users"
            ))
        } else if self.users == self.users_without_address {
            Some(format!(
                "no user has an address to compare {name} with; check that the credentials may \
                 read addresses"
            ))
        } else {
            self.unusual_addresses()
        }
    }

    fn unusual_addresses(&self) -> Option<String> {
        let Findings { addresses, unusual, .. } = &self.file.findings;
        let doubtful: Vec<&(String, usize)> =
            unusual.iter().filter(|(address, _)| !self.is_matched[addresses[address]]).collect();
        if doubtful.is_empty() {
            return None;
        }
        let addresses: String = first_few(doubtful.into_iter(), MAX_NAMED, |(address, line)| {
            format!("'{}' on line {line}", excerpt(address))
        });
        Some(format!(
            "no user matches {addresses}; check by hand, because an account may differ in the \
             characters outside ASCII or the unusual punctuation"
        ))
    }
}
