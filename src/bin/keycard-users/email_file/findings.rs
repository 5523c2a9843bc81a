//! The addresses that were read from a file, and the lines that are in doubt.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::BuildHasher;

use super::refusal::Refusal;
use crate::messages::{excerpt, first_few};

/// How many lines or addresses a warning names before it counts the rest.
pub const MAX_NAMED: usize = 5;

#[derive(Default)]
pub struct Findings {
    /// Each address in its comparable form. They are sorted, so that those which start alike are
    /// together.
    pub addresses: BTreeMap<String, Entry>,
    /// For the summary, which column was read or which lines were skipped.
    pub method: Option<String>,
    pub above_header: AboveHeader,
    doubted_lines: BTreeMap<Doubt, Lines>,
}

/// The numbers are small to save memory, and the limit on a file's size makes them fit.
pub struct Entry {
    /// The first line that has the address.
    pub line: u32,
    /// How many of its first bytes are the whole address of an account. This is 0 before the listing,
    /// and all of them if the address has an account.
    pub matched_bytes: u32,
}

/// The addresses above a sheet's header, which are a doubt only if they have an account.
#[derive(Default)]
pub struct AboveHeader {
    /// The file's text up to the header.
    pub text: String,
    /// The first line of each address, by its hash. Copies of the addresses would double the memory
    /// for a large sheet, and a collision causes only a needless warning.
    lines: HashMap<u64, usize>,
}

#[derive(Default)]
struct Lines {
    count: usize,
    /// The number and an excerpt of each line that the warning names.
    named: Vec<(usize, String)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    NoAddress,
    UnclearAddress,
    ExtraCells,
    ShiftedCells,
    HiddenRows,
    ReorderedHeader,
    AboveHeader,
}

impl Findings {
    pub fn add(&mut self, addresses: Vec<String>, line: usize) -> Result<(), Refusal> {
        for address in addresses {
            if address.contains(char::REPLACEMENT_CHARACTER) {
                return Err(Refusal::Undecodable { line, address });
            }
            self.addresses.entry(address).or_insert(Entry { line: line as u32, matched_bytes: 0 });
        }
        Ok(())
    }

    /// The lines that have the same doubt must come in order, and once each.
    pub fn doubt(&mut self, doubt: Doubt, line: usize, text: &str) {
        self.doubted_lines.entry(doubt).or_default().add(line, text);
    }

    pub fn warnings(&self, file: &str) -> Vec<String> {
        self.doubted_lines.iter().map(|(doubt, lines)| warning(file, *doubt, lines)).collect()
    }
}

impl AboveHeader {
    pub fn add(&mut self, addresses: &[String], line: usize) {
        for address in addresses {
            self.lines.entry(self.lines.hasher().hash_one(address)).or_insert(line);
        }
    }

    pub fn line_of(&self, address: &str) -> Option<usize> {
        self.lines.get(&self.lines.hasher().hash_one(address)).copied()
    }

    pub fn warning(&self, file: &str, lines_with_account: &BTreeSet<usize>) -> Option<String> {
        let last: usize = *lines_with_account.last()?;
        let mut lines = Lines::default();
        for (text, line) in self.text.lines().zip(1..=last) {
            if lines_with_account.contains(&line) {
                lines.add(line, text);
            }
        }
        Some(warning(file, Doubt::AboveHeader, &lines))
    }
}

impl Lines {
    fn add(&mut self, line: usize, text: &str) {
        self.count += 1;
        if self.count <= MAX_NAMED {
            // A tab at either end stays, because it may be the separator that is one too many.
            self.named.push((line, excerpt(text.trim_matches(['\n', ' ']))));
        }
    }
}

fn warning(file: &str, doubt: Doubt, Lines { count, named }: &Lines) -> String {
    let lines: String = first_few(0..*count, MAX_NAMED, |index| format!("line {}", named[index].0));
    let mut warning = match doubt {
        Doubt::NoAddress => format!(
            "{file} has no address on {lines}, so nobody there was checked; add the address, or \
             remove the line if it is not a person"
        ),
        Doubt::UnclearAddress => format!(
            "{file} has an unclear address on {lines}, which may be mistyped, cut off, masked or \
             someone else's; write the address in full, with no other text"
        ),
        Doubt::ExtraCells => format!(
            "{file} has more cells than its header on {lines}, so the wrong cell may have been read; \
             put quotes around any cell that contains the separator, or check each sheet on its own \
             if the file joins several"
        ),
        Doubt::ShiftedCells => format!(
            "{file} has more or fewer cells than its header on {lines}, so someone else's address \
             may have been read; give the row one cell for each column, with quotes around any cell \
             that contains the separator"
        ),
        Doubt::HiddenRows => format!(
            "{file} has a quoted cell that seems to hide other rows on {lines}, so the wrong people \
             may have been checked; replace each \" that is a ditto mark with the text that it \
             stands for, or remove the line break or separator that starts the cell"
        ),
        Doubt::ReorderedHeader => format!(
            "{file} seems to have a second header on {lines}, so the wrong people may have been \
             checked; check each sheet on its own, or add the address if the line is a person"
        ),
        Doubt::AboveHeader => format!(
            "{file} has an address above its header on {lines}, which has an account but is not in \
             the result; move the header to the top, or remove the line if it is not a leaver's"
        ),
    };
    for (line, text) in named {
        warning += &format!("; line {line} is '{text}'");
    }
    warning
}
