//! Writes users in the chosen format, a page at a time.

use std::io::{self, Write};

use serde::Serialize;

use crate::args::Format;
use crate::escape;
use crate::row::Column;
use crate::table::Table;

pub struct Output<'a, T> {
    format: Format,
    columns: &'a [Column<T>],
    table: Table<'a, T>,
    started: bool,
}

impl<'a, T: Serialize> Output<'a, T> {
    pub fn new(format: Format, columns: &'a [Column<T>]) -> Self {
        Self { format, columns, table: Table::new(columns), started: false }
    }

    /// Nothing is written before the first user, so an early failure cannot look like an empty list.
    pub fn write_page(&mut self, users: &[T]) -> io::Result<()> {
        if users.is_empty() { Ok(()) } else { self.write(users) }
    }

    /// Only for a whole result: it closes the JSON array.
    pub fn finish(mut self) -> io::Result<()> {
        match (self.format, self.started) {
            (Format::Json, true) => emit(b"\n]\n"),
            (Format::Json, false) => emit(b"[]\n"),
            (_, true) => Ok(()),
            (_, false) => self.write(&[]),
        }
    }

    fn write(&mut self, users: &[T]) -> io::Result<()> {
        let json = |user: &T| serde_json::to_string(user).map(|text| escape::visible(&text));
        let mut bytes = Vec::new();
        match self.format {
            Format::Table => bytes = self.table.render(users).into_bytes(),
            Format::Json => {
                for (index, user) in users.iter().enumerate() {
                    let lead = if self.started || index > 0 { "," } else { "[" };
                    write!(bytes, "{lead}\n  {}", json(user)?)?;
                }
            }
            Format::Jsonl => {
                for user in users {
                    writeln!(bytes, "{}", json(user)?)?;
                }
            }
            Format::Csv => {
                let mut csv = csv::Writer::from_writer(&mut bytes);
                if !self.started {
                    csv.write_record(self.columns.iter().map(|column| column.name))?;
                }
                for user in users {
                    csv.write_record(
                        self.columns.iter().map(|column| escape::csv_cell(&(column.cell)(user))),
                    )?;
                }
                csv.flush()?;
            }
        }
        self.started = true;
        emit(&bytes)
    }

    /// Whether the cursor is left in the middle of a line between pages.
    pub fn is_mid_line(&self) -> bool {
        self.started && matches!(self.format, Format::Json)
    }

    /// Ends the line of an unfinished list, and leaves its JSON array open.
    pub fn abandon(self) -> io::Result<()> {
        emit(if self.is_mid_line() { b"\n" } else { b"" })
    }
}

fn emit(bytes: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes)?;
    stdout.flush()
}
