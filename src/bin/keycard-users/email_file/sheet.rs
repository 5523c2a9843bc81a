//! Reads the addresses in one column of a sheet.

use std::collections::BTreeSet;

use keycard_client::EmailAddress;

use super::cell::{Cell, has_words};
use super::column::Column;
use super::damage::is_remains_of_address;
use super::findings::{AboveHeader, Doubt, Findings};
use super::heading::{name_or_number, name_test, quoted};
use super::rows::{Row, open_quote_on, rows};
use super::words::has_text;
use crate::spelling::trim;

const COLONS: [char; 2] = [':', '：'];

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
        if row.line == column.header.line || draws_a_line(&row) {
            continue;
        }
        if row.line < column.header.line {
            read_above_header(&row, column, &mut findings.above_header);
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
        findings.add(cell.addresses, row.line);
    }
    let (name, header_line) = (quoted(column.heading()), column.header.line);
    if findings.addresses.is_empty() {
        return Err(format!(
            "the column {name} has no address, such as ann@example.com, below the header on line \
             {header_line}; check the column, and that the header is above the people to check"
        ));
    }
    findings.method = Some(format!("read the column {name} below line {header_line}"));
    Ok(findings)
}

/// Finds the lines of a table from Markdown, MySQL or psql. A lone `-` may be a missing address.
fn draws_a_line(row: &Row) -> bool {
    row.cells.as_slice().chars().all(|c: char| "-=+:| ".contains(c))
        && row.cells.iter().any(|cell| cell.contains("--") || cell.contains("=="))
}

/// Sorting a whole sheet moves its header among the leavers. But a title can have an address too,
/// so these addresses are only remembered, and not even that after a label such as `Run by:`.
fn read_above_header(row: &Row, column: &Column, above_header: &mut AboveHeader) {
    // Ditto marks can move a leaver's address into any cell.
    let has_marks: bool = row.cells.iter().any(|cell| follows_ditto_mark(cell, column));
    let label: Option<usize> = row.cells.iter().position(|cell| trim(cell).ends_with(COLONS));
    // Unless the user has chosen a column, these rows may be a list or a sheet of another shape.
    // A lone cell is a line of text, and belongs to no column.
    let is_any_cell: bool = has_marks || !column.is_named || row.filled() == 1;
    for (at, text) in row.cells_with_at_sign().filter(|(at, _)| is_any_cell || *at == column.index)
    {
        let cell: Cell = if has_marks && text.contains(char::from(column.separator)) {
            // These are hidden rows, and a label in one of them says nothing about the others.
            Cell::read(text)
        } else if label.is_some_and(|label| label < at) {
            continue;
        } else {
            Cell::read(before_label(text))
        };
        above_header.add(&cell.addresses, row.line);
    }
}

/// Leaves out what a label introduces, as in `Prepared by: Jo`. `09:00` and `mailto:` are no labels.
fn before_label(text: &str) -> &str {
    let mut start: usize = 0;
    for (at, colon) in text.match_indices(COLONS) {
        let end: usize = at + colon.len();
        if has_words(&text[start..at]) && text[end..].starts_with(char::is_whitespace) {
            return &text[..at];
        }
        start = end;
    }
    text
}

fn doubt(row: &Row, cell: &Cell, column: &Column, is_name: impl Fn(&str) -> bool) -> Option<Doubt> {
    if hides_rows(row, cell, column) {
        Some(Doubt::HiddenRows)
    } else if is_reordered_header(row, column, is_name) {
        Some(Doubt::ReorderedHeader)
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
    if is_blank && row.cells.len() == column.header.cells.len() {
        true
    } else if row.has_at_sign() {
        false
    } else if row.filled() == 1 {
        !row.cells.iter().any(is_remains_of_address)
    } else {
        is_blank || !cell.contains(char::is_alphabetic)
    }
}

/// Two ditto marks, each typed as a lone `"`, make one quoted cell of everything between them. Unlike
/// a note, that cell starts where a cell or a row should have ended.
fn follows_ditto_mark(cell: &str, column: &Column) -> bool {
    cell.trim_start_matches(' ').starts_with([column.separator.into(), '\n'])
}

fn hides_rows(row: &Row, own: &Cell, column: &Column) -> bool {
    if !row.cells.as_slice().contains('\n') {
        return false;
    }
    let holds_rows = |cell: &str| follows_ditto_mark(cell, column) && cell.contains('\n');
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
         second; name the column to check with --email-column NAME, or remove the other addresses",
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
