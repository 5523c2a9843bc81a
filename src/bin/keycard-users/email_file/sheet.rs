//! Reads the addresses in one column of a sheet.

use std::collections::BTreeSet;

use super::cell::Cell;
use super::column::{Column, is_added_by_hand};
use super::findings::{Doubt, Findings};
use super::refusal::Refusal;
use super::rows::{Row, rows};
use super::words::has_text;

pub fn read(text: &str, column: &Column) -> Result<Findings, Refusal> {
    let mut findings = Findings::default();
    for row in rows(text, column.separator) {
        if row.has_open_quote {
            return Err(Refusal::OpenQuote { line: row.line });
        }
        if row.line <= column.header.line {
            continue;
        }
        let index: usize =
            if column.is_guessed && is_added_by_hand(&row) { 0 } else { column.index };
        let cell = Cell::read(row.cell(index));
        if column.is_guessed {
            check_other_cells(&row, index, &cell, column)?;
        }
        if let Some(doubt) = doubt(&row, &cell, column) {
            findings.doubt(doubt, row.line, &text[row.span]);
        }
        findings.add(cell.addresses, row.line)?;
    }
    if findings.addresses.is_empty() {
        return Err(Refusal::EmptyColumn { column: column.name() });
    }
    findings.method =
        Some(format!("read the column {} below line {}", column.name(), column.header.line));
    Ok(findings)
}

fn doubt(row: &Row, cell: &Cell, column: &Column) -> Option<Doubt> {
    // A gained or lost separator can shift another person's address into the column. A guessed
    // column is safe from that, because the sheet has no other addresses.
    if !column.is_guessed && row.cells.iter().skip(column.header.cells.len()).any(has_text) {
        Some(Doubt::ExtraCells)
    } else if cell.addresses.is_empty() {
        Some(Doubt::NoAddress)
    } else if !column.is_guessed && may_have_shifted(row, cell, column) {
        Some(Doubt::ShiftedCells)
    } else if !cell.is_plain() || cell.has_broken_address {
        Some(Doubt::UnclearAddress)
    } else {
        None
    }
}

/// Whether a different address stands where the row's length could have moved the right one.
fn may_have_shifted(row: &Row, own: &Cell, column: &Column) -> bool {
    let (length, width) = (row.cells.len(), column.header.cells.len());
    let farthest: usize = (column.index + length).saturating_sub(width);
    let reach = column.index.min(farthest)..=column.index.max(farthest);
    let cells = row.cells_with_at_sign().filter(|(index, _)| reach.contains(index));
    length != width && other_address(cells, own).is_some()
}

/// Refuses a row that has a different address outside `own`, the cell at `own_index`. Either of the
/// two columns could be the managers'.
fn check_other_cells(
    row: &Row,
    own_index: usize,
    own: &Cell,
    column: &Column,
) -> Result<(), Refusal> {
    let cells = row.cells_with_at_sign().filter(|(index, _)| *index != own_index);
    let Some((index, other)) = other_address(cells, own) else { return Ok(()) };
    Err(Refusal::TwoColumns {
        line: row.line,
        columns: [column.name(), column.name_of(index)],
        own: own.addresses.first().cloned(),
        other,
    })
}

/// Finds the first address in `cells` that `own` does not have, and the index of its cell.
fn other_address<'a>(
    cells: impl Iterator<Item = (usize, &'a str)>,
    own: &Cell,
) -> Option<(usize, String)> {
    let known: BTreeSet<&String> = own.addresses.iter().collect();
    for (index, text) in cells {
        let mut addresses = Cell::read(text).addresses.into_iter();
        if let Some(other) = addresses.find(|address| !known.contains(address)) {
            return Some((index, other));
        }
    }
    None
}
