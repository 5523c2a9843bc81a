//! Recognizes the header of a second sheet that was joined to the first, as `cat` does.

use super::column::Column;
use super::column::named::folded;
use super::findings::Doubt;
use super::rows::Row;
use crate::pasted::trim;

/// What to look for. It is prepared once, because a header's cells may have any amount of padding.
pub struct SecondHeader<'a> {
    names: Vec<&'a str>,
    index: usize,
    folded_name: Vec<char>,
}

impl<'a> SecondHeader<'a> {
    pub fn like(column: &'a Column) -> Self {
        let names: Vec<&str> = column.header.cells.iter().map(trim).collect();
        Self { folded_name: folded(names[column.index]).collect(), names, index: column.index }
    }

    /// A header that is repeated in the same order, on a line of its own, only lacks an address.
    pub fn doubt(&self, row: &Row) -> Option<Doubt> {
        if self.touches_address(row) {
            Some(Doubt::TouchingHeader)
        } else if !row.cells.as_slice().contains('@') && self.has_name_elsewhere(row) {
            Some(Doubt::ReorderedHeader)
        } else {
            None
        }
    }

    /// Finds `ann@example.comEmail`, where the first sheet had no final line break.
    fn touches_address(&self, row: &Row) -> bool {
        let cell: &str = trim(row.cell(self.index));
        let follows_domain = |name: &&str| {
            !name.is_empty() && cell.strip_suffix(name).is_some_and(ends_like_a_domain)
        };
        if follows_domain(&self.names[self.index]) {
            return true;
        }
        // A header may start with another name. It then makes the row too long, and has the column's
        // name in another cell, unlike `2,al@city.madrid,` below `id,Email`.
        row.cells.len() > self.names.len()
            && self.names.iter().any(follows_domain)
            && self.has_name_elsewhere(row)
    }

    fn has_name_elsewhere(&self, row: &Row) -> bool {
        // After the second file's byte order mark, the parser keeps the quotes of its first cell.
        let is_name =
            |cell: &str| folded(trim(cell).trim_matches('"')).eq(self.folded_name.iter().copied());
        row.cells.iter().enumerate().any(|(at, cell)| at != self.index && is_name(cell))
    }
}

/// It takes two letters, so that `ann@firm.email` is an ordinary address below `email` or `mail`.
fn ends_like_a_domain(text: &str) -> bool {
    let text: &str = text.strip_suffix('\u{feff}').unwrap_or(text);
    // No part of a domain is longer than 63 characters.
    let ending = text.chars().rev().take(64).enumerate().find(|(_, c)| !c.is_alphabetic());
    matches!(ending, Some((2.., '.')))
}
