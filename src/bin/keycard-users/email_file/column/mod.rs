//! The column of a sheet that has the addresses, and the two ways to find it.

pub mod guess;
pub mod named;

use super::cell::Cell;
use super::refusal::quoted;
use super::rows::Row;
use super::words::has_text;

const SEPARATORS: [u8; 3] = [b',', b';', b'\t'];

pub struct Column {
    pub separator: u8,
    pub header: Row,
    pub index: usize,
    /// Whether the command chose this column, because the user did not name one.
    pub is_guessed: bool,
}

impl Column {
    /// What messages call this column.
    pub fn name(&self) -> String {
        self.name_of(self.index)
    }

    /// What messages call another column of the same sheet.
    pub fn name_of(&self, index: usize) -> String {
        match self.header.cell(index) {
            name if has_text(name) => quoted(name),
            _ => format!("number {}", index + 1),
        }
    }
}

/// Whether a row is a line with one address and no separator, which belongs to no column.
pub fn is_added_by_hand(row: &Row) -> bool {
    row.cells.len() == 1 && Cell::read(row.cell(0)).is_one_person()
}

fn mentions_address(row: &Row) -> bool {
    let mut cells = row.cells_with_at_sign().map(|(_, text)| Cell::read(text));
    cells.any(|cell| !cell.addresses.is_empty() || cell.has_broken_address)
}
