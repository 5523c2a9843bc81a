//! The addresses that were read from a file, and the lines that are in doubt.

use std::collections::{BTreeMap, HashMap};
use std::hash::BuildHasher;

use keycard_client::EmailAddress;

use super::words::words_with_at_sign;
use crate::messages::{excerpt, first_few};

/// How many lines a message names before it counts the rest.
const MAX_NAMED: usize = 5;

#[derive(Default)]
pub struct Findings {
    /// These are sorted, so that those with the same part before the `@` are together.
    pub addresses: BTreeMap<EmailAddress, Entry>,
    /// For the summary, which column was read or which lines were skipped.
    pub method: Option<String>,
    pub above_header: AboveHeader,
    pub doubts: Doubts,
}

pub struct Entry {
    /// The first line that has the address. The limit on a file's size makes it fit.
    pub line: u32,
    pub has_account: bool,
}

/// The first line of each address above a sheet's header, by its hash. Copies of the addresses would
/// double the memory for a large sheet, and a collision causes only a needless failure.
#[derive(Default)]
pub struct AboveHeader(HashMap<u64, usize>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    /// A row plainly has no address, so nothing in it can have been misread.
    LeftBlank,
    NoAddress,
    UnclearAddress,
    ExtraCells,
    ShiftedCells,
    HiddenRows,
    ReorderedHeader,
    /// An address above the header has an account. This and the rest need the list of users.
    AboveHeader,
    NearMiss,
    Punctuation,
    NotAscii,
}

#[derive(Clone, Default)]
pub struct Doubts(BTreeMap<Doubt, Lines>);

#[derive(Clone, Default)]
struct Lines {
    count: usize,
    /// The first few, each with what a message may quote of it.
    named: Vec<(usize, String)>,
}

impl Findings {
    pub fn add(&mut self, addresses: Vec<EmailAddress>, line: usize) {
        for address in addresses {
            self.addresses
                .entry(address)
                .or_insert(Entry { line: line as u32, has_account: false });
        }
    }
}

impl AboveHeader {
    pub fn add(&mut self, addresses: &[EmailAddress], line: usize) {
        for address in addresses {
            self.0.entry(self.0.hasher().hash_one(address)).or_insert(line);
        }
    }

    /// Returns the line of this address, but only once.
    pub fn take(&mut self, address: &EmailAddress) -> Option<usize> {
        self.0.remove(&self.0.hasher().hash_one(address))
    }
}

impl Doubts {
    /// Only the words of `text` that have an `@` are quoted. HR's sheets hold salaries and reasons
    /// for dismissal, which a shifted row can move into any cell, and stderr ends up in logs.
    pub fn add(&mut self, doubt: Doubt, line: usize, text: &str) {
        self.add_quoting(doubt, line, || {
            let words: Vec<&str> = words_with_at_sign(text).take(MAX_NAMED).collect();
            if words.is_empty() {
                String::new()
            } else {
                format!("'{}'", excerpt(&words.join(" ")))
            }
        });
    }

    pub fn add_quoting(&mut self, doubt: Doubt, line: usize, quote: impl FnOnce() -> String) {
        let Lines { count, named } = self.0.entry(doubt).or_default();
        *count += 1;
        let place: usize = named.partition_point(|(earlier, _)| *earlier <= line);
        if place < MAX_NAMED {
            named.insert(place, (line, quote()));
            named.truncate(MAX_NAMED);
        }
    }

    pub fn messages(&self, file: &str) -> Vec<(Doubt, String)> {
        self.0.iter().map(|(doubt, lines)| (*doubt, message(file, *doubt, lines))).collect()
    }
}

fn message(file: &str, doubt: Doubt, Lines { count, named }: &Lines) -> String {
    let (problem, meaning): (&str, &str) = match doubt {
        Doubt::LeftBlank | Doubt::NoAddress => (
            "has no address",
            "so nobody there was checked; add the address, or remove the line if it is not a person",
        ),
        Doubt::UnclearAddress => (
            "has an unclear address",
            "which may be mistyped, cut off, masked or someone else's; write the address in full, \
             with no other text",
        ),
        Doubt::ExtraCells => (
            "has more cells than its header",
            "so the wrong cell may have been read; put quotes around any cell that contains the \
             separator, or check each sheet on its own if the file joins several",
        ),
        Doubt::ShiftedCells => (
            "has more or fewer cells than its header",
            "so someone else's address may have been read; give the row one cell for each column, \
             with quotes around any cell that contains the separator",
        ),
        Doubt::HiddenRows => (
            "has a quoted cell that seems to hide other rows",
            "so the wrong people may have been checked; replace each \" that is a ditto mark with \
             the text that it stands for, or remove the line break or separator that starts the cell",
        ),
        Doubt::ReorderedHeader => (
            "seems to have a second header",
            "so the wrong people may have been checked; check each sheet on its own, or add the \
             address if the line is a person",
        ),
        Doubt::AboveHeader => (
            "has an address above its header",
            "which has an account but is not in the result; move the header to the top, or remove \
             the line if it is not a leaver's",
        ),
        Doubt::NearMiss => (
            "has an address that differs from an account's only after the @",
            "so a leaver may be missing from the result; correct the address, remove it if it is \
             another person's, or check each sheet on its own if the file joins several",
        ),
        Doubt::Punctuation => (
            "has an unmatched address with unusual punctuation",
            "which may belong to other text; separate the address from that text, or look it up \
             with --email instead; for a guest with #EXT#, use the column of mail addresses",
        ),
        Doubt::NotAscii => (
            "has an unmatched address with characters outside ASCII",
            "which an account may spell differently; look for the person with --search",
        ),
    };
    let lines: String = first_few(0..*count, MAX_NAMED, |index| format!("line {}", named[index].0));
    let mut message: String = format!("{file} {problem} on {lines}, {meaning}");
    for (line, quote) in named.iter().filter(|(_, quote)| !quote.is_empty()) {
        message += &format!("; line {line} has {quote}");
    }
    message
}
