//! Reads the addresses in one column of a sheet.

use std::collections::BTreeSet;

use keycard_client::EmailAddress;

use super::cell::Cell;
use super::column::Column;
use super::damage::ends_in_soft_break;
use super::doubts::Doubt;
use super::findings::Findings;
use super::heading::{FLAG_TAKES_HEADING, name_or_number, name_test, quoted};
use super::rows::{Row, open_quote_on, rows};
use super::words::{draws_a_rule, has_text};
use crate::spelling::trim;

/// What people, spreadsheets and databases write for a missing value.
const BLANKS: [&str; 6] = ["", "-", "n/a", "#n/a", "none", "null"];

pub fn read(text: &str, column: &Column) -> Result<Findings, String> {
    let mut findings = Findings::default();
    let is_name = name_test(column.heading());
    for row in rows(text, column.separator) {
        let row: Row = row?;
        if row.has_open_quote {
            return Err(open_quote_on(row.line));
        }
        if row.line == column.header.line || draws_a_rule(&row.cells) {
            continue;
        }
        if row.line < column.header.line {
            findings.above_header.read(&row, column);
            continue;
        }
        let cell = Cell::read(row.cell(column.index));
        if !column.is_named {
            check_other_cells(&row, &cell, column)?;
        }
        cell.check_decoded(row.line)?;
        if let Some(doubt) = doubt(&row, &cell, column, &is_name) {
            findings.doubts.add(doubt, row.line, row.cell(column.index));
        }
        cell.addresses.into_iter().for_each(|address| findings.add(address, row.line));
    }
    let (name, header_line) = (quoted(column.heading()), column.header.line);
    if findings.addresses.is_empty() {
        let refusal: String = format!(
            "the column {name} has no address, such as ann@example.com, below the header on line \
             {header_line}; check the column, and that the header is above the people to check"
        );
        return Err(if column.is_named {
            format!("{refusal}; {FLAG_TAKES_HEADING}")
        } else {
            refusal
        });
    }
    findings.method = Some(format!("read the column {name} below line {header_line}"));
    Ok(findings)
}

fn doubt(row: &Row, cell: &Cell, column: &Column, is_name: impl Fn(&str) -> bool) -> Option<Doubt> {
    if hides_rows(row, cell, column) {
        Some(Doubt::HiddenRows)
    } else if is_reordered_header(row, column, &is_name) {
        Some(Doubt::ReorderedHeader)
    } else if !row.has_at_sign() && is_name(row.cell(column.index)) {
        // This is the second row of a header, or the header of a second sheet.
        None
    } else if cell.addresses.is_empty() && is_left_blank(row, column) {
        Some(Doubt::LeftBlank)
    } else if row.cells.iter().skip(column.header.cells.len()).any(has_text) {
        Some(Doubt::ExtraCells)
    } else if cell.addresses.is_empty() {
        Some(Doubt::NoAddress)
    } else if may_have_shifted(row, cell, column) {
        Some(Doubt::ShiftedCells)
    } else if !cell.is_plain() || cell.has_broken_address {
        Some(Doubt::UnclearAddress)
    } else {
        None
    }
}

/// Finds the header of a second sheet that was joined to the first, if its order differs.
fn is_reordered_header(row: &Row, column: &Column, is_name: impl Fn(&str) -> bool) -> bool {
    let is_elsewhere = |(at, cell)| at != column.index && is_name(cell);
    !row.has_at_sign() && row.cells.iter().enumerate().any(is_elsewhere)
}

/// Whether the row is a person with no address, or a note such as a footer or a department's name.
fn is_left_blank(row: &Row, column: &Column) -> bool {
    let cell: &str = trim(row.cell(column.index));
    let is_blank: bool = BLANKS.iter().any(|blank| cell.eq_ignore_ascii_case(blank));
    let has_letters = |cell: &str| cell.contains(char::is_alphabetic);
    if is_blank && row.cells.len() == column.header.cells.len() {
        true
    } else if row.has_at_sign() {
        false
    } else if is_blank || !has_letters(cell) {
        true
    } else {
        // After a soft line break, the next row would have only the end of an address.
        let is_cut: bool = ends_in_soft_break(cell) && !cell.contains([' ', '/']);
        !is_cut && row.cells.iter().filter(|cell| has_letters(cell)).count() == 1
    }
}

fn hides_rows(row: &Row, own: &Cell, column: &Column) -> bool {
    if !row.cells.as_slice().contains('\n') {
        return false;
    }
    let holds_rows = |cell: &str| column.follows_ditto_mark(cell) && cell.contains('\n');
    // Marks in the column itself make any hidden address look like the row's own.
    let (own_text, separator) =
        (row.cell(column.index).trim_matches(' '), char::from(column.separator));
    if holds_rows(own_text) && (own_text.starts_with(separator) || own_text.ends_with(separator)) {
        return true;
    }
    other_address(row.cells_with_at_sign().filter(|(_, cell)| holds_rows(cell)), own).is_some()
}

/// Whether a different address stands where the row's length could have moved the right one.
fn may_have_shifted(row: &Row, own: &Cell, column: &Column) -> bool {
    let (length, width) = (row.cells.len(), column.header.cells.len());
    let farthest: usize = (column.index + length).saturating_sub(width);
    let reach = column.index.min(farthest)..=column.index.max(farthest);
    let cells = row.cells_with_at_sign().filter(|(index, _)| reach.contains(index));
    length != width && other_address(cells, own).is_some()
}

/// Refuses a row that has a different address outside the column. A column named `Email` may have
/// the private addresses.
fn check_other_cells(row: &Row, own: &Cell, column: &Column) -> Result<(), String> {
    let cells = row.cells_with_at_sign().filter(|(index, _)| *index != column.index);
    let Some(other) = other_address(cells, own) else { return Ok(()) };
    let [first, second] =
        [column.index, other].map(|index| name_or_number(column.header.cell(index), index));
    Err(format!(
        "the columns {first} and {second} may both have addresses, because line {} has one in the \
         second; remove the other addresses, or name the column to check with --email-column NAME; \
         {FLAG_TAKES_HEADING}",
        row.line
    ))
}

/// Returns the index of the first of `cells` that has an address which `own` lacks.
fn other_address<'a>(
    mut cells: impl Iterator<Item = (usize, &'a str)>,
    own: &Cell,
) -> Option<usize> {
    let known: BTreeSet<&EmailAddress> = own.addresses.iter().collect();
    let has_other = |cell: Cell| {
        cell.undecoded.is_some() || cell.addresses.iter().any(|it| !known.contains(it))
    };
    cells.find(|(_, text)| has_other(Cell::read(text))).map(|(index, _)| index)
}
