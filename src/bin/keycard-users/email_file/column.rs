//! Finds the header of a sheet, and the column that has the addresses.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::cell::Cell;
use super::heading::{
    FLAG_TAKES_HEADING, is_usual, may_be_in_usual, name_or_number, name_test, quoted,
};
use super::rows::{Row, open_quote_on, rows};
use super::words::{has_text, words_with_at_sign};
use crate::messages::first_few;

const SEPARATORS: [u8; 3] = [b',', b';', b'\t'];

/// How many columns a message lists before it counts the rest.
const MAX_NAMES: usize = 30;

pub struct Column {
    pub separator: u8,
    pub header: Row,
    pub index: usize,
    /// Whether the user named this column, and so knows what the others hold.
    pub is_named: bool,
}

/// The likeliest header of a file whose column was not found.
struct Layout {
    separator: u8,
    header: Row,
    /// The columns that have addresses below it.
    columns: BTreeSet<usize>,
}

pub fn named(text: &str, name: &str) -> Result<Column, String> {
    if let Some(column) = with_heading(text, name_test(name), true)? {
        return Ok(column);
    }
    let layout: Option<Layout> = layout(text, 1)?;
    // An open quote may have swallowed the header.
    let separator: u8 = layout.as_ref().map_or(b',', |layout| layout.separator);
    if let Some(row) = rows(text, separator).map_while(Result::ok).find(|row| row.has_open_quote) {
        return Err(open_quote_on(row.line));
    }
    let name: String = quoted(name);
    Err(match layout {
        Some(layout) => format!(
            "it has no column {name}; {}; correct --email-column; {FLAG_TAKES_HEADING}",
            layout.describe()
        ),
        None => format!(
            "it has no column {name}, and no header above an address; add one as line 1, or remove \
             --email-column"
        ),
    })
}

/// Returns `None` if the text is a list.
pub fn usual(text: &str) -> Result<Option<Column>, String> {
    if !may_have_header(text) {
        return Ok(None);
    }
    if let Some(column) = with_heading(text, is_usual, false)? {
        return Ok(Some(column));
    }
    if let Some(layout) = layout(text, 2)? {
        return Err(format!(
            "no column has a usual heading such as 'Email'; {}; if those are the people to check, add \
             --email-column NAME; {FLAG_TAKES_HEADING}; if line {} is not a header, remove it",
            layout.describe(),
            layout.header.line
        ));
    }
    // A quote that runs past the end of its line may have swallowed the header.
    match text.lines().position(|line| line.matches('"').count() % 2 == 1) {
        Some(index) if !matches!(usual(&text.replace('"', "")), Ok(None)) => {
            Err(open_quote_on(index + 1))
        }
        _ => Ok(None),
    }
}

/// A header has a separator and no address, and it has a usual heading or is above an address. Other
/// text is not parsed as CSV, which would triple the cost of a list and limit the length of its lines.
fn may_have_header(text: &str) -> bool {
    let may_be_header = |line: &&str| {
        let has_address: bool = words_with_at_sign(line).any(|word| !word.starts_with('@'));
        !has_address && line.contains([',', ';', '\t', '|']) && has_text(line)
    };
    let mut rest = text.lines().skip_while(|line| !may_be_header(line));
    rest.any(|line| line.contains('@') || may_be_in_usual(line))
}

/// Finds the first row that has such a heading. If several separators make it so, the one that gives
/// the most columns wins.
fn with_heading(
    text: &str,
    is_heading: impl Fn(&str) -> bool,
    is_named: bool,
) -> Result<Option<Column>, String> {
    let column_of = |separator: u8, header: Row| {
        let index: usize = header.cells.iter().position(&is_heading)?;
        let is_header: bool =
            is_named || (header.filled() >= 2 && cells_with_address(&header).next().is_none());
        is_header.then_some(Column { separator, header, index, is_named })
    };
    // The parses advance together, so that one with a wrong separator does not read the whole file.
    let parse = |separator: u8| rows(text, separator).map(move |row| Ok((separator, row?)));
    let mut parses: Vec<_> = separators(text).map(parse).collect();
    loop {
        let next: Vec<(u8, Row)> =
            parses.iter_mut().filter_map(Iterator::next).collect::<Result<_, String>>()?;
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
    pub fn heading(&self) -> &str {
        self.header.cell(self.index)
    }

    /// Two ditto marks, each typed as a lone `"`, make one quoted cell of everything between them.
    /// Unlike a note, that cell starts where a cell or a row should have ended.
    pub fn follows_ditto_mark(&self, cell: &str) -> bool {
        cell.trim_start_matches(' ').starts_with([self.separator.into(), '\n'])
    }

    fn unless_repeated(self) -> Result<Self, String> {
        if self.header.cells.iter().skip(self.index + 1).any(name_test(self.heading())) {
            let (line, name): (usize, String) = (self.header.line, quoted(self.heading()));
            return Err(format!("line {line} has two columns named {name}; rename one of them"));
        }
        Ok(self)
    }
}

impl Layout {
    fn describe(&self) -> String {
        let Self { header, columns, .. } = self;
        let names =
            first_few(columns.iter(), MAX_NAMES, |at| name_or_number(header.cell(*at), *at));
        let mut text = format!("its header on line {} has addresses under {names}", header.line);
        if header.cells.as_slice().contains(char::REPLACEMENT_CHARACTER) {
            text += "; a name cannot be decoded, so save the file as UTF-8";
        }
        text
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

/// Chooses the separator that gives the fullest header, of at least `min_cells` names.
fn layout(text: &str, min_cells: usize) -> Result<Option<Layout>, String> {
    let mut layouts: Vec<Layout> = Vec::new();
    for separator in separators(text) {
        layouts.extend(layout_with(text, separator, min_cells)?);
    }
    Ok(layouts.into_iter().min_by_key(|layout| Reverse(layout.header.filled())))
}

/// The header is the fullest row that has no address, and is above one. It may be below a line such
/// as `Run by: bo@example.com`.
fn layout_with(text: &str, separator: u8, min_cells: usize) -> Result<Option<Layout>, String> {
    let (mut layout, mut fullest): (Option<Layout>, Option<Layout>) = (None, None);
    let mut names_to_beat: usize = min_cells - 1;
    for row in rows(text, separator) {
        let row: Row = row?;
        let columns: Vec<usize> = cells_with_address(&row).collect();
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
    Ok(layout)
}

/// Yields the index of each cell that has an address, even a broken one.
fn cells_with_address(row: &Row) -> impl Iterator<Item = usize> {
    let has_address = |cell: Cell| !cell.addresses.is_empty() || cell.has_broken_address;
    row.cells_with_at_sign().filter(move |(_, text)| has_address(Cell::read(text))).map(|it| it.0)
}
