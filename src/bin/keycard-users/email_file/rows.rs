//! Parses text as CSV, and adds what the `csv` crate does not report.

use std::io::{self, Read};
use std::iter;

use csv::{Position, Reader, ReaderBuilder, StringRecord};

use super::words::has_text;

/// This is far more than Excel's 16,384 columns, and keeps a row's index of cells under 4 MiB.
const MAX_CELLS: usize = 200_000;

/// How far the parser reads ahead.
const BUFFER_BYTES: usize = 8 * 1024;

/// A larger row grows its own buffers.
const TYPICAL_BYTES: usize = 256;
const TYPICAL_CELLS: usize = 16;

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

    pub fn has_at_sign(&self) -> bool {
        self.cells.as_slice().contains('@')
    }

    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| has_text(cell)).count()
    }
}

/// Yields the rows that are not blank. Every line of `text` must end in `\n`.
pub fn rows(text: &str, separator: u8) -> impl Iterator<Item = Result<Row, String>> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).buffer_capacity(BUFFER_BYTES);
    let mut reader = builder.from_reader(Rationed { text: text.as_bytes(), separator, left: 0 });
    let all = iter::from_fn(move || next_row(&mut reader, text).transpose());
    let is_blank = |row: &Row| !row.has_open_quote && !row.cells.iter().any(has_text);
    all.filter(move |row| !row.as_ref().is_ok_and(is_blank))
}

fn next_row(reader: &mut Reader<Rationed<'_>>, text: &str) -> Result<Option<Row>, String> {
    // The position is from before any empty lines that the reader will skip.
    let start: Position = reader.position().clone();
    let rest: &str = &text[start.byte() as usize..];
    let line = start.line() as usize + rest.len() - rest.trim_start_matches('\n').len();

    reader.get_mut().left = MAX_CELLS + BUFFER_BYTES;
    // The crate's iterators would make every row pay for the widest one so far.
    let mut cells = StringRecord::with_capacity(TYPICAL_BYTES, TYPICAL_CELLS);
    match reader.read_record(&mut cells) {
        Ok(false) => return Ok(None),
        Ok(true) if cells.len() <= MAX_CELLS => {}
        // The text is in memory and is valid UTF-8, so only the ration can fail.
        _ => {
            return Err(format!(
                "the row on line {line} has more than {MAX_CELLS} cells, or a quote that is never \
                 closed; remove the empty columns, or put each address on a line of its own"
            ));
        }
    }
    let source: &str = &rest[..(reader.position().byte() - start.byte()) as usize];
    let has_open_quote = source.contains('"') && has_open_quote(&cells, source);
    Ok(Some(Row { line, cells, has_open_quote }))
}

pub fn open_quote_on(line: usize) -> String {
    format!(
        "the row on line {line} has a quote that is never closed at the end of a cell, which would \
         hide any rows after it; close or remove that quote"
    )
}

/// Text that fails after a number of separators. The `csv` crate has no limit on a row's cells.
struct Rationed<'a> {
    text: &'a [u8],
    separator: u8,
    left: usize,
}

impl Read for Rationed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length: usize = self.text.read(buffer)?;
        let separators = buffer[..length].iter().filter(|byte| **byte == self.separator).count();
        self.left = self.left.checked_sub(separators).ok_or(io::ErrorKind::OutOfMemory)?;
        Ok(length)
    }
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
