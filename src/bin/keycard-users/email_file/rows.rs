//! Parses text as CSV, and adds what the `csv` crate does not report.

use std::iter;
use std::ops::Range;

use csv::{Position, Reader, ReaderBuilder, StringRecord};

use super::words::has_text;

/// A larger row grows its own buffers.
const TYPICAL_BYTES: usize = 256;
const TYPICAL_CELLS: usize = 16;

pub struct Row {
    /// The number of the line on which the row starts.
    pub line: usize,
    /// Where the row is in the text, with the line breaks around it.
    pub span: Range<usize>,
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
    let mut builder = ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true);
    let mut reader: Reader<&[u8]> = builder.from_reader(text.as_bytes());
    let all = iter::from_fn(move || {
        let start: Position = reader.position().clone();
        // The crate's iterators would make every row pay for the widest one so far.
        let mut cells = StringRecord::with_capacity(TYPICAL_BYTES, TYPICAL_CELLS);
        if !reader.read_record(&mut cells).expect("the text is in memory, and is valid UTF-8") {
            return None;
        }
        let span = start.byte() as usize..reader.position().byte() as usize;
        let source = &text[span.clone()];
        // The position is from before any empty lines that the reader skipped.
        let empty_lines = source.len() - source.trim_start_matches('\n').len();
        let has_open_quote = source.contains('"') && has_open_quote(&cells, source);
        Some(Row { line: start.line() as usize + empty_lines, span, cells, has_open_quote })
    });
    all.filter(|row| row.has_open_quote || row.cells.iter().any(has_text))
}

/// The `csv` crate lets a quoted cell end at the end of the file, or go on after its closing quote,
/// which may be the opening quote of a later row. So this requires each cell that has a line break
/// to stand in `source` as CSV would write it. Spaces on either side of its closing quote are harmless.
fn has_open_quote(cells: &StringRecord, mut source: &str) -> bool {
    for cell in cells.iter().filter(|cell| cell.contains('\n')) {
        let opened = format!("\"{}", cell.trim_end_matches(' ').replace('"', "\"\""));
        let Some((_, rest)) = source.split_once(&opened) else { return true };
        let Some(rest) = rest.trim_start_matches(' ').strip_prefix('"') else { return true };
        source = rest;
    }
    false
}
