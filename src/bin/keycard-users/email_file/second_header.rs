//! Recognizes the header of a second sheet that was joined to the first, if its order differs.

use super::column::Column;
use super::column::named::folded;
use super::rows::Row;
use crate::pasted::trim;

/// What to look for. It is prepared once, because a header's cells may have any amount of padding.
pub struct SecondHeader {
    index: usize,
    folded_name: Vec<char>,
}

impl SecondHeader {
    pub fn like(column: &Column) -> Self {
        Self {
            index: column.index,
            folded_name: folded(column.header.cell(column.index)).collect(),
        }
    }

    /// A header that is repeated in the same order only lacks an address.
    pub fn is_reordered(&self, row: &Row) -> bool {
        // After the second file's byte order mark, the parser keeps the quotes of its first cell.
        let is_name =
            |cell: &str| folded(trim(cell).trim_matches('"')).eq(self.folded_name.iter().copied());
        !row.cells.as_slice().contains('@')
            && row.cells.iter().enumerate().any(|(at, cell)| at != self.index && is_name(cell))
    }
}
