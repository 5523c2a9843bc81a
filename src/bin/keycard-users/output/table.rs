//! Lays users out in columns, without waiting for the whole list, and never cuts a cell.

use unicode_width::UnicodeWidthStr;

use super::columns::{Column, Shown};
use crate::escape;

const GAP: usize = 2;

/// One freak cell must not pad every other row.
const MAX_PADDING: usize = 256;

pub struct Table<'a, T> {
    columns: Vec<&'a Column<T>>,
    /// The widest cell so far in each column.
    natural: Vec<usize>,
    /// The widths in force, 0 for a hidden column. Empty before the first page.
    layout: Vec<usize>,
}

impl<'a, T> Table<'a, T> {
    pub fn new(columns: &'a [Column<T>]) -> Self {
        let columns: Vec<&Column<T>> =
            columns.iter().filter(|column| column.shown != Shown::CsvOnly).collect();
        // Room for the API's own values, whether or not the first page has them.
        let least = |name: &str| match name {
            "role" => "org_member".len(),
            "status" => "disabled".len(),
            _ => name.len(),
        };
        Self {
            natural: columns.iter().map(|column| least(column.name)).collect(),
            columns,
            layout: Vec::new(),
        }
    }

    /// A terminal gets what fits its `room`, and a new heading when the columns move. A file or a
    /// pipe gets every column under one heading.
    pub fn render(&mut self, users: &[T], room: Option<usize>) -> String {
        let rows: Vec<Vec<String>> = users.iter().map(|user| self.cells(user)).collect();
        for row in &rows {
            for (width, cell) in self.natural.iter_mut().zip(row) {
                *width = cell.width().clamp(*width, MAX_PADDING);
            }
        }
        let layout = match room.map(|room| (room, self.fit(room))) {
            None => self.natural.clone(),
            Some((_, Some(layout))) => layout,
            Some((room, None)) => return rows.iter().map(|row| self.block(row, room)).collect(),
        };
        let starts =
            |layout: &[usize]| layout.split_last().map(|(_, before_last)| before_last.to_vec());
        let needs_heading =
            self.layout.is_empty() || (room.is_some() && starts(&layout) != starts(&self.layout));
        self.layout = layout;

        let heading = needs_heading
            .then(|| self.columns.iter().map(|column| column.name.to_ascii_uppercase()).collect());
        heading.iter().chain(&rows).map(|row| self.line(row)).collect()
    }

    fn cells(&self, user: &T) -> Vec<String> {
        let shown =
            |text: String| if text.is_empty() { "-".to_owned() } else { escape::visible(&text) };
        self.columns.iter().map(|column| shown((column.cell)(user))).collect()
    }

    /// Hides the optional columns from the right until a row fits, if that is enough.
    fn fit(&self, room: usize) -> Option<Vec<usize>> {
        let mut widths = self.natural.clone();
        let mut optional =
            (0..widths.len()).filter(|index| self.columns[*index].shown == Shown::IfRoom);
        while widths.iter().filter(|width| **width > 0).map(|width| width + GAP).sum::<usize>()
            > room + GAP
        {
            widths[optional.next_back()?] = 0;
        }
        Some(widths)
    }

    fn line(&self, cells: &[String]) -> String {
        let mut line = String::new();
        for (cell, width) in cells.iter().zip(&self.layout).filter(|(_, width)| **width > 0) {
            line.push_str(cell);
            line.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width()) + GAP));
        }
        format!("{}\n", line.trim_end_matches(' '))
    }

    /// One user, a field to a line. A list that is too long for that has an item to a line.
    fn block(&self, cells: &[String], room: usize) -> String {
        let indent = self.columns.iter().map(|column| column.name.len() + GAP).max().unwrap_or(0);
        let next_item = format!(";\n{:indent$}", "");
        let mut block = String::from("\n");
        for (column, cell) in self.columns.iter().zip(cells) {
            let cell =
                if indent + cell.width() > room { &cell.replace("; ", &next_item) } else { cell };
            block.push_str(&format!("{:indent$}{cell}\n", column.name.to_ascii_uppercase()));
        }
        block
    }
}
