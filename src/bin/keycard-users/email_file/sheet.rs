//! Reads the addresses in one column of a sheet.

use std::collections::BTreeSet;

use super::cell::{Cell, has_words};
use super::column::{Column, is_added_by_hand};
use super::findings::{AboveHeader, Doubt, Findings};
use super::refusal::Refusal;
use super::rows::{Row, rows};
use super::second_header::SecondHeader;
use super::words::has_text;
use crate::pasted::trim;

const COLONS: [char; 2] = [':', '：'];

pub fn read(mut text: String, column: &Column) -> Result<Findings, Refusal> {
    let mut findings = Findings::default();
    let second_header = (!column.is_guessed).then(|| SecondHeader::like(column));
    for row in rows(&text, column.separator) {
        if row.has_open_quote {
            return Err(Refusal::OpenQuote { line: row.line });
        }
        if row.line == column.header.line || (!column.is_guessed && draws_a_line(&row)) {
            continue;
        }
        if row.line < column.header.line {
            if !column.is_guessed {
                read_above_header(&row, column, &mut findings.above_header);
            }
            continue;
        }
        let index: usize =
            if column.is_guessed && is_added_by_hand(&row) { 0 } else { column.index };
        let cell = Cell::read(row.cell(index));
        if column.is_guessed {
            check_other_cells(&row, index, &cell, column)?;
        }
        if let Some(doubt) = doubt(&row, &cell, column, second_header.as_ref()) {
            findings.doubt(doubt, row.line, &text[row.span]);
        }
        findings.add(cell.addresses, row.line)?;
    }
    if findings.addresses.is_empty() {
        return Err(Refusal::EmptyColumn {
            column: column.name(),
            header_line: column.header.line,
        });
    }
    findings.method =
        Some(format!("read the column {} below line {}", column.name(), column.header.line));
    text.truncate(column.header.span.start);
    text.shrink_to_fit();
    findings.above_header.text = text;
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
    for (at, text) in row.cells_with_at_sign().filter(|(at, _)| has_marks || *at == column.index) {
        let cell: Cell = if has_marks && text.contains(char::from(column.separator)) {
            // These are hidden rows, and a label in one of them says nothing about the others.
            Cell::read(text)
        } else if label.is_some_and(|label| label < at) {
            continue;
        } else {
            Cell::read(before_label(text))
        };
        if has_marks || cell.is_plain() {
            above_header.add(&cell.addresses, row.line);
        }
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

fn doubt(
    row: &Row,
    cell: &Cell,
    column: &Column,
    second_header: Option<&SecondHeader>,
) -> Option<Doubt> {
    // A cell can hide a row, and a gained or lost separator can shift another person's address into
    // the column. A guessed column is safe from both, because the sheet has no other addresses.
    if !column.is_guessed && hides_rows(row, cell, column) {
        Some(Doubt::HiddenRows)
    } else if second_header.is_some_and(|header| header.is_reordered(row)) {
        Some(Doubt::ReorderedHeader)
    } else if !column.is_guessed && row.cells.iter().skip(column.header.cells.len()).any(has_text) {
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
