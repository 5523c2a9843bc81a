//! Parses text as CSV, and adds what the `csv` crate does not report.

use std::iter;

use csv::{Position, ReaderBuilder, StringRecord, StringRecordsIntoIter};

use super::words::has_text;

pub struct Row {
    /// The number of the line on which the row starts.
    pub line: usize,
    pub cells: StringRecord,
    /// Whether a stray quote has swallowed the end of a line, and perhaps the rows after it.
    pub has_open_quote: bool,
}

impl Row {
    /// The text of a cell, which is empty if the row is too short to have it.
    pub fn cell(&self, index: usize) -> &str {
        self.cells.get(index).unwrap_or_default()
    }

    /// Yields each cell that has an `@`, with its index. No other cell can have an address.
    pub fn cells_with_at_sign(&self) -> impl Iterator<Item = (usize, &str)> {
        self.cells.iter().enumerate().filter(|(_, cell)| cell.contains('@'))
    }

    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| has_text(cell)).count()
    }
}

/// Yields the rows that are not blank. Every line of `text` must end in `\n`.
pub fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let mut builder: ReaderBuilder = ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true);
    let mut records: StringRecordsIntoIter<&[u8]> =
        builder.from_reader(text.as_bytes()).into_records();
    let all = iter::from_fn(move || {
        let start: Position = records.reader().position().clone();
        let cells: StringRecord =
            records.next()?.expect("the text is in memory, and a row may have any length");
        let end: u64 = records.reader().position().byte();
        let source: &str = &text[start.byte() as usize..end as usize];
        // The position is from before any empty lines that the reader skipped.
        let empty_lines: usize = source.len() - source.trim_start_matches('\n').len();
        let has_open_quote: bool = source.contains('"') && has_open_quote(&cells, source);
        Some(Row { line: start.line() as usize + empty_lines, cells, has_open_quote })
    });
    all.filter(|row| row.has_open_quote || row.cells.iter().any(has_text))
}

/// The `csv` crate lets a quoted cell end at the end of the file, or go on after its closing quote,
/// which may be the opening quote of a later row. So this requires each cell that has a line break
/// to stand in `source` exactly as CSV would write it.
fn has_open_quote(cells: &StringRecord, mut source: &str) -> bool {
    for cell in cells.iter().filter(|cell| cell.contains('\n')) {
        match source.split_once(&format!("\"{}\"", cell.replace('"', "\"\""))) {
            Some((_, rest)) => source = rest,
            None => return true,
        }
    }
    false
}
