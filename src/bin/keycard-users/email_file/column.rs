//! Finds the header of a sheet, and the column that has the addresses.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::cell::Cell;
use super::refusal::{Refusal, quoted};
use super::rows::{Row, rows};
use super::words::has_text;
use crate::pasted::trim;

const SEPARATORS: [u8; 3] = [b',', b';', b'\t'];

/// The default for `--email-column`.
const USUAL_HEADINGS: [&str; 8] = [
    "Email",
    "E-mail",
    "Mail",
    "Email address",
    "E-mail address",
    "Work email",
    "Primary email",
    "userPrincipalName",
];

pub struct Column {
    pub separator: u8,
    pub header: Row,
    pub index: usize,
    /// Whether the user named this column, and so knows what the others hold.
    pub is_named: bool,
}

/// The likeliest header of a file whose column was not found.
pub struct Layout {
    separator: u8,
    pub header: Row,
    /// The columns that have addresses below it.
    pub columns: BTreeSet<usize>,
}

pub fn named(text: &str, name: &str) -> Result<Column, Refusal> {
    if let Some(column) = with_heading(text, &[name], true)? {
        return Ok(column);
    }
    let layout: Option<Layout> = layout(text, 1)?;
    // An open quote may have swallowed the header.
    let separator: u8 = layout.as_ref().map_or(b',', |layout| layout.separator);
    if let Some(row) = rows(text, separator).map_while(Result::ok).find(|row| row.has_open_quote) {
        return Err(Refusal::OpenQuote { line: row.line });
    }
    Err(Refusal::NoSuchColumn { column: quoted(name), layout })
}

/// Returns `None` if the text is a list.
pub fn usual(text: &str) -> Result<Option<Column>, Refusal> {
    // A sheet needs two lines and a separator. Without them, the text is not parsed as CSV, so a list
    // on one line may be as long as it likes.
    let has_two_lines: bool = text.lines().filter(|line| has_text(line)).nth(1).is_some();
    if !has_two_lines || !separators(text).any(|separator| text.as_bytes().contains(&separator)) {
        return Ok(None);
    }
    if let Some(column) = with_heading(text, &USUAL_HEADINGS, false)? {
        return Ok(Some(column));
    }
    if let Some(layout) = layout(text, 2)?.filter(|layout| !layout.columns.is_empty()) {
        return Err(Refusal::NoUsualHeading(layout));
    }
    // A quote that runs past the end of its line may have swallowed the header.
    match text.lines().position(|line| line.matches('"').count() % 2 == 1) {
        Some(index) if !matches!(usual(&text.replace('"', "")), Ok(None)) => {
            Err(Refusal::OpenQuote { line: index + 1 })
        }
        _ => Ok(None),
    }
}

/// Finds the first row that has one of these names. If several separators make it so, the one that
/// gives the most columns wins.
fn with_heading(text: &str, names: &[&str], is_named: bool) -> Result<Option<Column>, Refusal> {
    let names: Vec<Vec<char>> = names.iter().map(|name| folded(name).collect()).collect();
    let column_of = |separator: u8, header: Row| {
        let index: usize = header.cells.iter().position(|cell| is_one_of(cell, &names))?;
        let is_header: bool = is_named || (header.filled() >= 2 && !mentions_address(&header));
        is_header.then_some(Column { separator, header, index, is_named })
    };
    // The parses advance together, so that one with a wrong separator does not read the whole file.
    let parse = |separator: u8| rows(text, separator).map(move |row| Ok((separator, row?)));
    let mut parses: Vec<_> = separators(text).map(parse).collect();
    loop {
        let next: Vec<(u8, Row)> =
            parses.iter_mut().filter_map(Iterator::next).collect::<Result<_, Refusal>>()?;
        if next.is_empty() {
            return Ok(None);
        }
        let columns = next.into_iter().filter_map(|(separator, row)| column_of(separator, row));
        if let Some(column) = columns.min_by_key(|column| Reverse(column.header.cells.len())) {
            return column.unless_repeated().map(Some);
        }
    }
}

impl Column {
    /// Returns a test for this column's name. It is prepared once, because a header's cells may have
    /// any amount of padding.
    pub fn name_test(&self) -> impl Fn(&str) -> bool + use<> {
        let name: [Vec<char>; 1] = [folded(self.header.cell(self.index)).collect()];
        move |cell: &str| is_one_of(cell, &name)
    }

    fn unless_repeated(self) -> Result<Self, Refusal> {
        if self.header.cells.iter().skip(self.index + 1).any(self.name_test()) {
            let column: String = heading(&self.header, self.index);
            return Err(Refusal::RepeatedColumn { line: self.header.line, column });
        }
        Ok(self)
    }
}

/// What messages call a column.
pub fn heading(header: &Row, index: usize) -> String {
    match header.cell(index) {
        name if has_text(name) => quoted(name),
        _ => format!("number {}", index + 1),
    }
}

/// A bar that is never on a line with an address is punctuation, as in the title `Leavers | Email`.
fn separators(text: &str) -> impl Iterator<Item = u8> {
    let has_bars = text.lines().any(|line| line.contains('|') && line.contains('@'));
    // Those that the text lacks all give the same rows, so the first of them stands for the rest.
    let occurs = |separator: &u8| text.as_bytes().contains(separator);
    let first_absent: Option<u8> = SEPARATORS.into_iter().find(|separator| !occurs(separator));
    let distinct = SEPARATORS.into_iter().filter(move |it| occurs(it) || Some(*it) == first_absent);
    distinct.chain(has_bars.then_some(b'|'))
}

fn is_one_of(cell: &str, folded_names: &[Vec<char>]) -> bool {
    // Comparing the first letter alone saves a quarter of the time to find a header far down.
    let initial: Option<char> = bare(cell).chars().next().and_then(|c| c.to_lowercase().next());
    let is_name = |name: &Vec<char>| {
        initial == name.first().copied() && folded(cell).eq(name.iter().copied())
    };
    folded_names.iter().any(is_name)
}

/// Yields a name in lower case, with one space after each word. A header may have a line break in it.
fn folded(name: &str) -> impl Iterator<Item = char> {
    let spaced = bare(name).split_whitespace().flat_map(|word| word.chars().chain([' ']));
    spaced.flat_map(char::to_lowercase)
}

/// The parser keeps a cell's quotes if they follow a space, or a second file's byte order mark.
fn bare(name: &str) -> &str {
    trim(trim(name).trim_matches('"'))
}

/// Chooses the separator that gives the fullest header, of at least `min_cells` names.
fn layout(text: &str, min_cells: usize) -> Result<Option<Layout>, Refusal> {
    let mut layouts: Vec<Layout> = Vec::new();
    for separator in separators(text) {
        layouts.extend(layout_with(text, separator, min_cells)?);
    }
    Ok(layouts.into_iter().min_by_key(|layout| Reverse(layout.header.filled())))
}

/// The header is the fullest row that has no address, and is above one if the file has any. It may
/// be below a line such as `Run by: bo@example.com`.
fn layout_with(text: &str, separator: u8, min_cells: usize) -> Result<Option<Layout>, Refusal> {
    let (mut layout, mut fullest): (Option<Layout>, Option<Layout>) = (None, None);
    let (mut names_to_beat, mut has_address): (usize, bool) = (min_cells - 1, false);
    for row in rows(text, separator) {
        let row: Row = row?;
        let columns: Vec<usize> = cells_with_address(&row).collect();
        has_address |= !columns.is_empty();
        if columns.is_empty() && row.filled() > names_to_beat {
            names_to_beat = row.filled();
            fullest = Some(Layout { separator, header: row, columns: BTreeSet::new() });
        } else if !columns.is_empty() && row.cells.len() >= min_cells {
            layout = fullest.take().or(layout);
            if let Some(layout) = &mut layout {
                layout.columns.extend(columns);
            }
        }
    }
    Ok(if has_address { layout } else { fullest })
}

fn mentions_address(row: &Row) -> bool {
    cells_with_address(row).next().is_some()
}

/// Yields the index of each cell that has an address, even a broken one.
fn cells_with_address(row: &Row) -> impl Iterator<Item = usize> {
    let has_address = |cell: Cell| !cell.addresses.is_empty() || cell.has_broken_address;
    row.cells_with_at_sign().filter(move |(_, text)| has_address(Cell::read(text))).map(|it| it.0)
}
