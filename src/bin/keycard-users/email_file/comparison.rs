//! Tracks which addresses of `--email-file` have an account, and reports what is left in doubt.

use std::rc::Rc;

use super::EmailFile;
use super::sheet::Sheet;
use crate::messages::{count, excerpt};

/// How many lines or addresses a warning names before it counts the rest.
const MAX_NAMED: usize = 5;

pub struct Comparison<U> {
    file: Rc<EmailFile>,
    email_of: fn(&U) -> &str,
    /// Whether the address at each position has an account.
    is_matched: Vec<bool>,
    /// How many users were compared with the file.
    users: u64,
}

impl<U> Comparison<U> {
    pub fn new(file: Rc<EmailFile>, email_of: fn(&U) -> &str) -> Self {
        let is_matched: Vec<bool> = vec![false; file.sheet.addresses.len()];
        Self { file, email_of, is_matched, users: 0 }
    }

    /// Call this for every user whom the server returned. An account that another local filter
    /// hides still exists.
    pub fn add(&mut self, user: &U) {
        self.users += 1;
        if let Some(position) = self.file.position((self.email_of)(user)) {
            self.is_matched[position] = true;
        }
    }

    /// Call this only after a listing from the start to the end.
    pub fn summary(&self) -> String {
        let EmailFile { name, sheet } = &*self.file;
        let mut summary: String = format!(
            "{} of {} in {name} matched, among {}",
            self.is_matched.iter().filter(|is_matched| **is_matched).count(),
            count(sheet.addresses.len() as u64, "address"),
            count(self.users, "user")
        );
        if sheet.header_lines > 0 {
            let lines: String = count(sheet.header_lines as u64, "line");
            summary += &format!("; skipped {lines} before the first address");
        }
        summary
    }

    /// An address that matched nobody is the good outcome, so it alone gets no warning.
    pub fn warnings(&self, is_whole_list: bool) -> Vec<String> {
        let EmailFile { name, sheet } = &*self.file;
        let mut warnings: Vec<String> = Vec::new();
        if !sheet.lines_without_address.is_empty() {
            let lines: String =
                first_few(&sheet.lines_without_address, |line| format!("line {line}"));
            warnings.push(format!("{name} has no address on {lines}, so nobody there was checked"));
        }
        if !is_whole_list {
            warnings.push(format!(
                "{name} was compared with only part of the list, which cannot be checked against \
                 the count; an address with no match may still have an account"
            ));
        } else if self.users == 0 {
            warnings.push(format!(
                "the server returned no users to compare {name} with; check any other filters, and \
                 that the credentials may list users"
            ));
        } else {
            warnings.extend(self.unusual_addresses());
        }
        warnings
    }

    fn unusual_addresses(&self) -> Option<String> {
        let Sheet { addresses, unusual, .. } = &self.file.sheet;
        let doubtful: Vec<&(String, usize)> =
            unusual.iter().filter(|(address, _)| !self.is_matched[addresses[address]]).collect();
        if doubtful.is_empty() {
            return None;
        }
        let addresses: String = first_few(&doubtful, |(address, line)| {
            format!("'{}' on line {line}", excerpt(address))
        });
        Some(format!(
            "no user matches {addresses}; check by hand, because an account may differ in the \
             characters outside ASCII or the unusual punctuation"
        ))
    }
}

fn first_few<T>(all: &[T], describe: impl Fn(&T) -> String) -> String {
    let named: String =
        all.iter().take(MAX_NAMED).map(describe).collect::<Vec<String>>().join(", ");
    match all.len().saturating_sub(MAX_NAMED) {
        0 => named,
        rest => format!("{named} and {rest} more"),
    }
}
