//! The addresses that were read from a file, and the lines that are in doubt.

use std::collections::BTreeMap;

use keycard_client::EmailAddress;

use super::above_header::AboveHeader;
use super::doubts::Doubts;

#[derive(Default)]
pub struct Findings {
    /// These are sorted, so that those with the same part before the `@` are together.
    pub addresses: BTreeMap<EmailAddress, Entry>,
    /// For the summary, which column was read.
    pub method: Option<String>,
    pub above_header: AboveHeader,
    pub doubts: Doubts,
}

pub struct Entry {
    /// The first line that has the address. The limit on a file's size makes it fit.
    pub line: u32,
    pub has_account: bool,
}

impl Findings {
    pub fn add(&mut self, address: EmailAddress, line: usize) {
        self.addresses.entry(address).or_insert(Entry { line: line as u32, has_account: false });
    }
}
