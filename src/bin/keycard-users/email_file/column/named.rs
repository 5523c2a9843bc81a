//! Finds the column that `--email-column` names.

use std::cmp::Reverse;

use super::{Column, SEPARATORS, mentions_address};
use crate::email_file::refusal::{Refusal, quoted};
use crate::email_file::rows::{Row, rows};
use crate::pasted::trim;

/// Finds the first row that has a cell of this name. If several separators make it so, the one that
/// gives the most columns wins.
pub fn find(text: &str, name: &str) -> Result<Column, Refusal> {
    // The parses advance together, so that one with a wrong separator does not read the whole file.
    let parse = |separator: u8| rows(text, separator).map(move |row| (separator, row));
    let mut parses: Vec<_> = separators(text).map(parse).collect();
    let wanted: Vec<char> = folded(name).collect();
    loop {
        let next: Vec<(u8, Row)> = parses.iter_mut().filter_map(Iterator::next).collect();
        if next.is_empty() {
            return Err(why_not_found(text, name));
        }
        let headers = next.into_iter().filter(|(_, row)| positions(row, &wanted).next().is_some());
        if let Some((separator, header)) = headers.min_by_key(|(_, row)| Reverse(row.cells.len())) {
            let [index] = positions(&header, &wanted).collect::<Vec<usize>>()[..] else {
                return Err(Refusal::RepeatedColumn { line: header.line, column: quoted(name) });
            };
            return Ok(Column { separator, header, index, is_guessed: false });
        }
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

fn positions(row: &Row, wanted: &[char]) -> impl Iterator<Item = usize> {
    // Comparing the first letter alone saves a quarter of the time to find a header far down.
    let initial = |cell: &str| trim(cell).chars().next()?.to_lowercase().next();
    let is_wanted = move |cell: &str| {
        initial(cell) == wanted.first().copied() && folded(cell).eq(wanted.iter().copied())
    };
    (0..row.cells.len()).filter(move |index| is_wanted(row.cell(*index)))
}

/// Yields a name in lower case, with one space after each word. A header may have a line break in it.
pub fn folded(name: &str) -> impl Iterator<Item = char> {
    let spaced = trim(name).split_whitespace().flat_map(|word| word.chars().chain([' ']));
    spaced.flat_map(char::to_lowercase)
}

/// Takes the fullest row that has no address for the header. It may be below a line such as
/// `Run by: bo@example.com`.
fn why_not_found(text: &str, name: &str) -> Refusal {
    let candidates = separators(text).flat_map(|separator| {
        let without_address = rows(text, separator).filter(|row| !mentions_address(row));
        without_address.map(move |row| (separator, row))
    });
    let header: Option<(u8, Row)> = candidates.min_by_key(|(_, row)| Reverse(row.filled()));
    let separator: u8 = header.as_ref().map_or(b',', |(separator, _)| *separator);
    if let Some(row) = rows(text, separator).find(|row| row.has_open_quote) {
        return Refusal::OpenQuote { line: row.line };
    }
    Refusal::NoSuchColumn { column: quoted(name), header: header.map(|(_, row)| row.cells) }
}
