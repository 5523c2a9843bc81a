//! The addresses that were read from a file, and the lines that are in doubt.

use std::collections::{BTreeMap, btree_map};

use keycard_client::EmailAddress;

use super::above_header::AboveHeader;
use super::doubts::Doubts;
use super::tails::Tails;
use super::words::Parts;

#[derive(Default)]
pub struct Findings {
    /// These are sorted, so that those with the same part before the `@` are together.
    pub addresses: BTreeMap<EmailAddress, Entry>,
    pub tails: Tails,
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
        if let btree_map::Entry::Vacant(place) = self.addresses.entry(address) {
            self.tails.add(Parts::of(place.key()));
            place.insert(Entry { line: line as u32, has_account: false });
        }
    }
}
