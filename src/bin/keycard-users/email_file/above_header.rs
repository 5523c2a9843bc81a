//! Remembers the addresses above a sheet's header, in case they have an account.
//!
//! Sorting a whole sheet moves its header among the leavers, and people add a late leaver at the top.
//! But a title can have an address too, so none of these is taken for a leaver's.

use std::collections::HashMap;
use std::hash::BuildHasher;

use keycard_client::EmailAddress;

use super::cell::{Cell, has_words};
use super::column::Column;
use super::doubts::Doubt;
use super::rows::Row;
use super::words::first_address;
use crate::spelling::trim;

const COLONS: [char; 2] = [':', '：'];

/// The key is an address's hash. Copies of the addresses would double the memory for a large sheet,
/// and a collision causes only a needless doubt.
#[derive(Default)]
pub struct AboveHeader(HashMap<u64, Place>);

#[derive(Clone, Copy)]
pub struct Place {
    /// The limit on a file's size makes this fit.
    pub line: u32,
    /// What it means if the address has an account.
    pub doubt: Doubt,
}

impl AboveHeader {
    pub fn read(&mut self, row: &Row, column: &Column) {
        // Ditto marks can move a leaver's address into any cell.
        let has_marks: bool = row.cells.iter().any(|cell| column.follows_ditto_mark(cell));
        let label: Option<usize> = row.cells.iter().position(|cell| trim(cell).ends_with(COLONS));
        // Unless the user has chosen a column, these rows may be a list or a sheet of another shape.
        // A lone cell is a line of text, and belongs to no column.
        let is_any_cell: bool = has_marks || !column.is_named || row.filled() == 1;
        let mut in_title: Vec<EmailAddress> = Vec::new();
        let mut has_other_address: bool = false;
        for (at, text) in row.cells_with_at_sign() {
            let title_start: usize = if has_marks && text.contains(char::from(column.separator)) {
                // These are hidden rows, and a label in one of them says nothing about the others.
                text.len()
            } else if label.is_some_and(|label| label < at) || !(is_any_cell || at == column.index)
            {
                0
            } else {
                end_of_label(text).unwrap_or(text.len())
            };
            for address in Cell::read(&text[..title_start]).addresses {
                self.add(&address, row, Doubt::AboveHeader);
                has_other_address = true;
            }
            in_title.extend(Cell::read(&text[title_start..]).addresses);
        }
        let Some(first) = in_title.first() else { return };
        let is_alone: bool = !has_other_address && in_title.iter().all(|address| address == first);
        if !(is_alone && names_its_author(row)) {
            in_title.iter().for_each(|address| self.add(address, row, Doubt::InTitle));
        }
    }

    /// Keeps the first line that has the address, unless a later one is graver.
    fn add(&mut self, address: &EmailAddress, row: &Row, doubt: Doubt) {
        let place = Place { line: row.line as u32, doubt };
        let kept: &mut Place = self.0.entry(self.0.hasher().hash_one(address)).or_insert(place);
        if kept.doubt == Doubt::InTitle && doubt == Doubt::AboveHeader {
            *kept = place;
        }
    }

    /// Returns the place of this address, but only once.
    pub fn take(&mut self, address: &EmailAddress) -> Option<Place> {
        if self.0.is_empty() {
            return None;
        }
        self.0.remove(&self.0.hasher().hash_one(address))
    }
}

/// Finds the colon of a label, as in `Prepared by: Jo`. `09:00` and `mailto:` are no labels.
fn end_of_label(text: &str) -> Option<usize> {
    let mut start: usize = 0;
    for (at, colon) in text.match_indices(COLONS) {
        let end: usize = at + colon.len();
        if has_words(&text[start..at]) && text[end..].starts_with(char::is_whitespace) {
            return Some(at);
        }
        start = end;
    }
    None
}

/// Whether the word `by` stands before the row's first address.
fn names_its_author(row: &Row) -> bool {
    for cell in &row.cells {
        let address: Option<&str> = first_address(cell);
        let before: &str = address.and_then(|it| cell.split(it).next()).unwrap_or(cell);
        if before.split(|c: char| !c.is_alphanumeric()).any(|word| word.eq_ignore_ascii_case("by"))
        {
            return true;
        }
        if address.is_some() {
            return false;
        }
    }
    false
}
