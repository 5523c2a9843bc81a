//! Decides whether a file is a sheet, and guesses its column. It does not interpret the header's
//! names, so it works in any language.
//!
//! The header is the first of the fullest rows above the first address. The file is a sheet only if
//! that header has two or more names, no row has more filled cells than the header has columns, and
//! some cell can be read. A line with no separator that is only an address, or `Name <address>`, counts
//! as added by hand.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::{Column, SEPARATORS, is_added_by_hand, mentions_address};
use crate::email_file::cell::Cell;
use crate::email_file::rows::{Row, rows};

/// The file, seen as a sheet with one of the separators.
struct Layout {
    separator: u8,
    header: Row,
    /// How many rows are as long as the header, which shows how well the separator fits.
    regular_rows: usize,
    columns_with_at_sign: BTreeSet<usize>,
}

#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    cells_with_address: usize,
    plain_cells: usize,
}

/// Returns `None` if the text is not a sheet.
pub fn find(text: &str) -> Option<Column> {
    let layouts = SEPARATORS.into_iter().filter_map(|separator| layout(text, separator));
    // A tie goes to the later separator, which is less likely to be mere punctuation.
    let best: Layout =
        layouts.max_by_key(|layout| (layout.regular_rows, layout.header.filled()))?;
    // Scoring is about a fifth of the time to read a sheet, and most sheets leave no choice.
    let index: Option<usize> = match best.columns_with_at_sign.len() {
        0 | 1 => best.columns_with_at_sign.first().copied(),
        _ => column_with_most_addresses(text, &best),
    };
    let Layout { separator, header, .. } = best;
    Some(Column { separator, header, index: index.unwrap_or(0), is_guessed: true })
}

fn layout(text: &str, separator: u8) -> Option<Layout> {
    let above_addresses = rows(text, separator).take_while(|row| !mentions_address(row));
    let header: Row = above_addresses.min_by_key(|row| Reverse(row.filled()))?;
    if header.filled() < 2 {
        return None;
    }
    let width = header.cells.len();
    let (mut regular_rows, mut is_sheet): (usize, bool) = (0, false);
    let mut columns_with_at_sign: BTreeSet<usize> = BTreeSet::new();
    for row in rows_below(header.line, text, separator) {
        if row.cells.len() > width && row.filled() > width {
            return None;
        }
        regular_rows += usize::from(row.cells.len() == width);
        // An open quote may have swallowed every plain cell. Reading the sheet reports it.
        if row.has_open_quote || is_added_by_hand(&row) {
            is_sheet = true;
            continue;
        }
        for (index, cell) in row.cells_with_at_sign() {
            columns_with_at_sign.insert(index);
            is_sheet = is_sheet || Cell::read(cell).is_plain();
        }
    }
    is_sheet.then_some(Layout { separator, header, regular_rows, columns_with_at_sign })
}

fn column_with_most_addresses(text: &str, layout: &Layout) -> Option<usize> {
    let mut scores: BTreeMap<usize, Score> = BTreeMap::new();
    let below_header = rows_below(layout.header.line, text, layout.separator);
    for row in below_header.filter(|row| !is_added_by_hand(row)) {
        for (index, text) in row.cells_with_at_sign() {
            let cell = Cell::read(text);
            let score: &mut Score = scores.entry(index).or_default();
            score.cells_with_address += usize::from(!cell.addresses.is_empty());
            score.plain_cells += usize::from(cell.is_plain());
        }
    }
    scores.iter().min_by_key(|(_, score)| Reverse(*score)).map(|(index, _)| *index)
}

fn rows_below(line: usize, text: &str, separator: u8) -> impl Iterator<Item = Row> {
    rows(text, separator).skip_while(move |row| row.line <= line)
}
