//! Tracks which addresses of `--email-file` have an account, and reports what is left in doubt.

use std::collections::HashSet;
use std::rc::Rc;

use super::EmailFile;
use crate::messages::{count, excerpt};
use crate::pasted::comparable;

/// How many lines or addresses a warning names before it counts the rest.
const MAX_NAMED: usize = 5;

pub struct Comparison {
    file: Rc<EmailFile>,
    matched: HashSet<String>,
    /// How many users were compared with the file.
    users: u64,
}

impl Comparison {
    pub fn new(file: Rc<EmailFile>) -> Self {
        Self { file, matched: HashSet::new(), users: 0 }
    }

    /// Call this for every user whom the server returned. An account that another local filter
    /// hides still exists.
    pub fn add(&mut self, email: &str) {
        self.users += 1;
        let address: String = comparable(email);
        if self.file.sheet.addresses.contains_key(&address) {
            self.matched.insert(address);
        }
    }

    /// Call this only after a listing from the start to the end.
    pub fn summary(&self) -> String {
        let EmailFile { name, sheet } = &*self.file;
        let mut summary: String = format!(
            "{} of {} in {name} matched, among {}",
            self.matched.len(),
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
        let mut doubtful: Vec<(usize, &str)> = Vec::new();
        for (address, line) in &self.file.sheet.addresses {
            if is_unusual(address) && !self.matched.contains(address) {
                doubtful.push((*line, address));
            }
        }
        if doubtful.is_empty() {
            return None;
        }
        doubtful.sort_unstable();
        let addresses: String = first_few(&doubtful, |(line, address)| {
            format!("'{}' on line {line}", excerpt(address))
        });
        Some(format!(
            "no user matches {addresses}; check by hand, because an account may differ in the \
             characters outside ASCII or the unusual punctuation"
        ))
    }
}

/// Characters outside ASCII can be spelled in several ways. Rare punctuation is valid in an address,
/// but more often joins other text to one, as in `email=ann@example.com` or `-ann@example.com`.
fn is_unusual(address: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_';
    // A guest's address from Microsoft Entra contains `#EXT#`.
    let is_common = |c: char| is_plain(c) || matches!(c, '@' | '.' | '-' | '+' | '\'' | '&' | '#');
    !address.starts_with(is_plain) || !address.chars().all(is_common)
}

fn first_few<T>(all: &[T], describe: impl Fn(&T) -> String) -> String {
    let named: String =
        all.iter().take(MAX_NAMED).map(describe).collect::<Vec<String>>().join(", ");
    match all.len().saturating_sub(MAX_NAMED) {
        0 => named,
        rest => format!("{named} and {rest} more"),
    }
}
