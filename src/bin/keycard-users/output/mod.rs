//! Writes users in the chosen format, a page at a time.

mod access;
pub mod columns;
pub mod destination;
mod replacement;
mod swap;
mod table;
mod widths;

use std::io::{self, Write};

use serde::Serialize;

use self::columns::{Column, Shown};
use self::destination::Destination;
use self::table::Table;
use crate::args::Common;
use crate::args::values::Format;
use crate::escape;

pub struct Output<'a, T> {
    destination: Destination,
    /// The output so far, if none may reach the destination before the end.
    withheld: Option<Vec<u8>>,
    format: Format,
    bom: bool,
    csv_columns: Vec<&'a Column<T>>,
    table: Table<'a, T>,
    /// The requested columns whose field no user has had so far.
    unstated: Vec<&'a Column<T>>,
    started: bool,
}

impl<'a, T: Serialize> Output<'a, T> {
    pub fn new(
        destination: Destination,
        common: &Common,
        columns: &'a [Column<T>],
        withholds: bool,
    ) -> Self {
        Self {
            destination,
            withheld: withholds.then(Vec::new),
            format: common.format(),
            bom: common.bom,
            csv_columns: columns.iter().filter(|column| column.shown != Shown::TableOnly).collect(),
            table: Table::new(columns),
            unstated: columns.iter().filter(|column| column.is_stated.is_some()).collect(),
            started: false,
        }
    }

    /// Nothing is written before the first user, so an early failure cannot look like an empty list.
    pub fn write_page(&mut self, users: &[T]) -> io::Result<()> {
        self.unstated.retain(|column| {
            !column.is_stated.is_some_and(|is_stated| users.iter().any(is_stated))
        });
        if users.is_empty() { Ok(()) } else { self.write(users) }
    }

    /// Names each requested field that no printed user had.
    pub fn missing_fields(&self) -> Vec<&'static str> {
        self.unstated.iter().filter(|_| self.started).map(|column| column.name).collect()
    }

    /// Finishes the output, which closes a JSON array. Only a complete result replaces a file.
    pub fn finish(mut self, is_complete: bool) -> io::Result<()> {
        if let Some(withheld) = self.withheld.take() {
            self.destination.write(&withheld)?;
        }
        match (self.format, self.started) {
            (Format::Json, true) => self.destination.write(b"\n]\n")?,
            (Format::Json, false) => self.destination.write(b"[]\n")?,
            (_, true) => {}
            (_, false) => self.write(&[])?,
        }
        if is_complete { self.destination.commit() } else { Ok(()) }
    }

    fn write(&mut self, users: &[T]) -> io::Result<()> {
        let json = |user: &T| serde_json::to_string(user).map(|text| escape::visible(&text));
        let mut bytes = Vec::new();
        match self.format {
            Format::Table => {
                bytes = self.table.render(users, self.destination.terminal_width()).into_bytes()
            }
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
                if self.bom && !self.started {
                    bytes.extend("\u{feff}".as_bytes());
                }
                let mut csv = csv::Writer::from_writer(&mut bytes);
                if !self.started {
                    csv.write_record(self.csv_columns.iter().map(|column| column.name))?;
                }
                for user in users {
                    csv.write_record(
                        self.csv_columns
                            .iter()
                            .map(|column| escape::csv_cell(&(column.cell)(user))),
                    )?;
                }
                csv.flush()?;
            }
        }
        self.started = true;
        match &mut self.withheld {
            Some(withheld) => withheld.extend(bytes),
            None => self.destination.write(&bytes)?,
        }
        Ok(())
    }

    /// Whether the terminal's cursor is left in the middle of a line between pages.
    pub fn is_mid_line_on_terminal(&self) -> bool {
        self.is_mid_line() && self.destination.is_terminal()
    }

    fn is_mid_line(&self) -> bool {
        self.started && self.format == Format::Json && self.withheld.is_none()
    }

    /// Ends the line of an unfinished list, and leaves its JSON array open. The caller has a failure
    /// of its own to report, so one in writing is ignored.
    pub fn abandon(mut self) {
        let _ = self.destination.write(if self.is_mid_line() { b"\n" } else { b"" });
    }
}
