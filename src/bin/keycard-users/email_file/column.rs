//! Finds the separator, the header and the column of addresses in a sheet.

use std::cmp::Reverse;

use super::cell::Cell;
use super::refusal::{Refusal, quoted};
use super::rows::{Row, rows};
use super::words::has_text;
use crate::pasted::trim;

const SEPARATORS: [u8; 3] = [b',', b';', b'\t'];

pub struct Column {
    pub separator: u8,
    pub header: Row,
    pub index: usize,
    /// Whether the command chose this column, because the user did not name one.
    pub is_guessed: bool,
}

impl Column {
    /// Finds the first cell that has this name, ignoring letter case and differences in spacing.
    pub fn named(text: &str, name: &str) -> Result<Self, Refusal> {
        let wanted: String = name.to_lowercase();
        let is_wanted =
            |cell: &str| trim(cell).to_lowercase().split_whitespace().eq(wanted.split_whitespace());
        let find = |separator: u8| {
            rows(text, separator).find_map(|header| {
                let index: usize = header.cells.iter().position(is_wanted)?;
                Some(Self { separator, header, index, is_guessed: false })
            })
        };
        let column: Self = SEPARATORS
            .into_iter()
            .filter_map(find)
            .min_by_key(|column| (column.header.line, Reverse(column.header.cells.len())))
            .ok_or_else(|| why_not_found(text, name))?;
        if column.header.cells.iter().skip(column.index + 1).any(is_wanted) {
            return Err(Refusal::RepeatedColumn {
                line: column.header.line,
                column: column.name(),
            });
        }
        Ok(column)
    }

    /// Finds the column with the most addresses, or returns `None` if the text is not a sheet.
    pub fn guess(text: &str) -> Option<Self> {
        // A tie goes to the later separator, which is less likely to be mere punctuation.
        let guesses = SEPARATORS.into_iter().filter_map(|separator| guess_with(text, separator));
        let best = guesses.max_by_key(|(column, fit)| (*fit, column.header.filled()));
        best.map(|(column, _)| column)
    }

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

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    cells_with_address: usize,
    plain_cells: usize,
}

/// Also returns how well the separator fits, as the number of rows that are as long as the header.
fn guess_with(text: &str, separator: u8) -> Option<(Column, usize)> {
    let above_addresses = rows(text, separator).take_while(|row| !mentions_address(row));
    let header: Row = above_addresses.min_by_key(|row| Reverse(row.filled()))?;
    if header.filled() < 2 {
        return None;
    }
    let width: usize = header.cells.len();
    let mut scores: Vec<Score> = vec![Score::default(); width];
    let (mut fit, mut is_sheet): (usize, bool) = (0, false);
    for row in rows(text, separator).skip_while(|row| row.line <= header.line) {
        if row.cells.len() > width && row.filled() > width {
            return None;
        }
        fit += usize::from(row.cells.len() == width);
        // An open quote may have swallowed every plain cell. Reading the sheet reports it.
        if row.has_open_quote || is_added_by_hand(&row) {
            is_sheet = true;
            continue;
        }
        for (score, cell) in scores.iter_mut().zip(row.cells.iter().map(Cell::read)) {
            score.cells_with_address += usize::from(!cell.addresses.is_empty());
            score.plain_cells += usize::from(cell.is_plain());
            is_sheet |= cell.is_plain();
        }
    }
    let index: usize = (0..width).min_by_key(|index| Reverse(scores[*index]))?;
    is_sheet.then_some((Column { separator, header, index, is_guessed: true }, fit))
}

fn mentions_address(row: &Row) -> bool {
    let mut cells = row.cells.iter().map(Cell::read);
    cells.any(|cell| !cell.addresses.is_empty() || cell.has_broken_address)
}

/// Takes the fullest row that has no address for the header. It may be below a line such as
/// `Run by: bo@example.com`.
fn why_not_found(text: &str, name: &str) -> Refusal {
    let candidates = SEPARATORS.into_iter().flat_map(|separator| {
        let without_address = rows(text, separator).filter(|row| !mentions_address(row));
        without_address.map(move |row| (separator, row))
    });
    let header: Option<(u8, Row)> = candidates.min_by_key(|(_, row)| Reverse(row.filled()));
    let separator: u8 = header.as_ref().map_or(b',', |(separator, _)| *separator);
    if let Some(row) = rows(text, separator).find(|row| row.has_open_quote) {
        return Refusal::OpenQuote { line: row.line };
    }
    Refusal::NoSuchColumn { column: quoted(name), header: header.map(|(_, row)| row.cells) }
}
