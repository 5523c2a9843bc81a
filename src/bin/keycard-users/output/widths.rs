//! How wide a column's cells have been, and so how wide to make it.

use std::collections::BTreeMap;

/// This limit keeps one very long cell from padding every other row.
const MAX_WIDTH: usize = 256;

pub struct Widths {
    least: usize,
    /// How many cells there were of each width.
    cells: BTreeMap<usize, u64>,
}

impl Widths {
    pub fn at_least(least: usize) -> Self {
        Self { least, cells: BTreeMap::new() }
    }

    pub fn add(&mut self, width: usize) {
        *self.cells.entry(width.clamp(self.least, MAX_WIDTH)).or_default() += 1;
    }

    /// Returns a width that fits every cell.
    pub fn widest(&self) -> usize {
        self.widest_up_to(MAX_WIDTH)
    }

    /// Returns a width that fits nine cells in ten.
    pub fn usual(&self) -> usize {
        let all: u64 = self.cells.values().sum();
        let mut fitting: u64 = 0;
        for (&width, cells) in &self.cells {
            fitting += cells;
            if fitting * 10 >= all * 9 {
                return width;
            }
        }
        self.least
    }

    /// Returns a width that also fits the cells that are up to a quarter wider than usual.
    pub fn roomy(&self) -> usize {
        self.widest_up_to(self.usual() * 5 / 4)
    }

    fn widest_up_to(&self, most: usize) -> usize {
        self.cells.range(..=most).next_back().map_or(self.least, |(&width, _)| width)
    }
}
