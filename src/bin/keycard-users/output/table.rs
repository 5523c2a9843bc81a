//! Lays users out in columns, without waiting for the whole list.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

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

    /// A terminal gets cells cut to fit its `room`, and a new heading when the columns move. A file or a pipe
    /// gets every cell whole under one heading.
    pub fn render(&mut self, users: &[T], room: Option<usize>) -> String {
        let rows: Vec<Vec<String>> = users.iter().map(|user| self.cells(user)).collect();
        for row in &rows {
            for (width, cell) in self.natural.iter_mut().zip(row) {
                *width = cell.width().clamp(*width, MAX_PADDING);
            }
        }
        let layout = room.map_or_else(|| self.natural.clone(), |room| self.fit(room));
        let starts =
            |layout: &[usize]| layout.split_last().map(|(_, before_last)| before_last.to_vec());
        let needs_heading =
            self.layout.is_empty() || (room.is_some() && starts(&layout) != starts(&self.layout));
        self.layout = layout;

        let heading = needs_heading
            .then(|| self.columns.iter().map(|column| column.name.to_ascii_uppercase()).collect());
        heading.iter().chain(&rows).map(|row| self.line(row, room.is_some())).collect()
    }

    fn cells(&self, user: &T) -> Vec<String> {
        let shown =
            |text: String| if text.is_empty() { "-".to_owned() } else { escape::visible(&text) };
        self.columns.iter().map(|column| shown((column.cell)(user))).collect()
    }

    /// Hides the optional columns from the right, then narrows the widest, until a row fits.
    fn fit(&self, room: usize) -> Vec<usize> {
        let mut widths = self.natural.clone();
        while widths.iter().filter(|width| **width > 0).map(|width| width + GAP).sum::<usize>()
            > room + GAP
        {
            let optional = (0..widths.len())
                .rfind(|index| widths[*index] > 0 && self.columns[*index].shown == Shown::IfRoom);
            if let Some(index) = optional {
                widths[index] = 0;
            } else if let Some(widest) = widths.iter_mut().max() {
                *widest -= 1;
            }
        }
        widths
    }

    fn line(&self, cells: &[String], cut_to_fit: bool) -> String {
        let mut line = String::new();
        for (cell, width) in cells.iter().zip(&self.layout).filter(|(_, width)| **width > 0) {
            let cell = if cut_to_fit && cell.width() > *width { &cut(cell, *width) } else { cell };
            line.push_str(cell);
            line.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width()) + GAP));
        }
        format!("{}\n", line.trim_end_matches(' '))
    }
}

fn cut(cell: &str, width: usize) -> String {
    let mut used = 0;
    let fits = |c: &char| {
        used += c.width().unwrap_or(0);
        used < width
    };
    cell.chars().take_while(fits).chain(['…']).collect()
}
