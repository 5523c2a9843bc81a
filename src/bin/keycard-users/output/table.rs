//! Lays users out in columns, a line each, without waiting for the whole list. It never cuts a cell.

use std::iter;

use unicode_width::UnicodeWidthStr;

use super::columns::{Column, Shown};
use super::widths::Widths;
use crate::escape;

const GAP: usize = 2;

/// Where each column starts in a line, or `None` if it is hidden.
type Layout = Vec<Option<usize>>;

pub struct Table<'a, T> {
    columns: Vec<&'a Column<T>>,
    widths: Vec<Widths>,
    /// The layout of the previous page.
    layout: Option<Layout>,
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
        let widths = columns.iter().map(|column| Widths::at_least(least(column.name))).collect();
        Self { columns, widths, layout: None }
    }

    /// Renders a page. On a terminal, `room` is its width, and the heading is repeated when the
    /// columns move. A file or a pipe gets every column under one heading.
    pub fn render(&mut self, users: &[T], room: Option<usize>) -> String {
        let rows: Vec<Vec<String>> = users.iter().map(|user| self.cells(user)).collect();
        for row in &rows {
            for (widths, cell) in self.widths.iter_mut().zip(row) {
                widths.add(cell.width());
            }
        }
        let layout = match room {
            Some(room) => starts(&self.fit(room)),
            None => starts(&self.each_width(Widths::widest, &[])),
        };
        let needs_heading = match &self.layout {
            Some(last) => room.is_some() && *last != layout,
            None => true,
        };

        let mut text = String::new();
        if needs_heading {
            let heading: Vec<String> =
                self.columns.iter().map(|column| column.name.to_ascii_uppercase()).collect();
            text += &line(&heading, &layout);
        }
        for row in &rows {
            text += &line(row, &layout);
        }
        self.layout = Some(layout);
        text
    }

    fn cells(&self, user: &T) -> Vec<String> {
        let shown =
            |text: String| if text.is_empty() { "-".to_owned() } else { escape::visible(&text) };
        self.columns.iter().map(|column| shown((column.cell)(user))).collect()
    }

    /// Hides optional columns from the right until the usual row fits. A longer row wraps.
    fn fit(&self, room: usize) -> Vec<Option<usize>> {
        let mut hidden: Vec<usize> = Vec::new();
        for (index, column) in self.columns.iter().enumerate().rev() {
            if column.shown == Shown::IfRoom
                && !fits(&self.each_width(Widths::usual, &hidden), room)
            {
                hidden.push(index);
            }
        }
        let roomy = self.each_width(Widths::roomy, &hidden);
        if fits(&roomy, room) { roomy } else { self.each_width(Widths::usual, &hidden) }
    }

    /// `None` for the columns whose indexes are `hidden`.
    fn each_width(&self, measure: fn(&Widths) -> usize, hidden: &[usize]) -> Vec<Option<usize>> {
        let mut each: Vec<Option<usize>> = self.widths.iter().map(measure).map(Some).collect();
        for &index in hidden {
            each[index] = None;
        }
        each
    }
}

fn fits(widths: &[Option<usize>], room: usize) -> bool {
    widths.iter().flatten().map(|width| width + GAP).sum::<usize>() <= room + GAP
}

fn starts(widths: &[Option<usize>]) -> Layout {
    let mut layout = Layout::new();
    let mut next: usize = 0;
    for width in widths {
        layout.push(width.map(|_| next));
        next += width.map_or(0, |width| width + GAP);
    }
    layout
}

/// A cell that is too long moves the next ones, but no further than it must.
fn line(cells: &[String], layout: &Layout) -> String {
    let mut line = String::new();
    let mut at: usize = 0;
    for (cell, start) in cells.iter().zip(layout) {
        let Some(start) = *start else { continue };
        let padding = if start == 0 { 0 } else { start.saturating_sub(at).max(GAP) };
        line.extend(iter::repeat_n(' ', padding));
        line.push_str(cell);
        at += padding + cell.width();
    }
    line + "\n"
}
