//! Reads the addresses in one column of a sheet.

use std::collections::BTreeSet;

use super::cell::Cell;
use super::column::{Column, is_added_by_hand};
use super::findings::{Doubt, Findings};
use super::refusal::Refusal;
use super::rows::{Row, rows};
use super::words::has_text;

pub fn read(text: &str, column: &Column) -> Result<Findings, Refusal> {
    let mut findings: Findings = Findings::default();
    for row in rows(text, column.separator) {
        if row.has_open_quote {
            return Err(Refusal::OpenQuote { line: row.line });
        }
        if row.line <= column.header.line {
            continue;
        }
        let index: usize =
            if column.is_guessed && is_added_by_hand(&row) { 0 } else { column.index };
        let cell: Cell = Cell::read(row.cell(index));
        if column.is_guessed {
            check_other_cells(&row, index, &cell, column)?;
        }
        if let Some(doubt) = doubt(&row, &cell, column) {
            findings.doubt(doubt, row.line);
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
    // An unquoted separator can shift another person's address into the column. A guessed column is
    // safe from that, because the sheet has no other addresses.
    if !column.is_guessed && row.cells.iter().skip(column.header.cells.len()).any(has_text) {
        Some(Doubt::ExtraCells)
    } else if cell.addresses.is_empty() {
        Some(Doubt::NoAddress)
    } else if !cell.is_plain() || cell.has_broken_address {
        Some(Doubt::UnclearAddress)
    } else {
        None
    }
}

/// Refuses a row that has a different address outside `own`, the cell at `own_index`. Either of the
/// two columns could be the managers'.
fn check_other_cells(
    row: &Row,
    own_index: usize,
    own: &Cell,
    column: &Column,
) -> Result<(), Refusal> {
    let known: BTreeSet<&String> = own.addresses.iter().collect();
    for (index, text) in row.cells_with_at_sign().filter(|(index, _)| *index != own_index) {
        let mut addresses = Cell::read(text).addresses.into_iter();
        if let Some(other) = addresses.find(|address| !known.contains(address)) {
            return Err(Refusal::TwoColumns {
                line: row.line,
                columns: [column.name(), column.name_of(index)],
                own: own.addresses.first().cloned(),
                other,
            });
        }
    }
    Ok(())
}
