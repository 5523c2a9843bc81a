//! The reasons for refusing a file, and the message for each.

use std::{fmt, io};

use super::column::{Layout, heading};
use super::rows::MAX_CELLS;
use super::words::has_text;
use crate::escape::shell_word;
use crate::messages::{excerpt, first_few, short_excerpt};
use crate::pasted::trim;

/// How many of the header's names a message lists before it counts the rest.
const MAX_NAMES: usize = 30;

/// A `column` is as messages call it, which is already safe to print.
pub enum Refusal {
    Unreadable(io::Error),
    AlsoTheOutput,
    TooLarge {
        max_mib: usize,
    },
    NotText,
    NoAddress,
    /// An address has bytes that are invalid in the file's encoding.
    Undecodable {
        line: usize,
        address: String,
    },
    /// One of the two may belong to someone who is staying, such as a manager.
    TwoAddresses {
        line: usize,
        first: String,
        second: String,
    },
    /// A row has an address outside the usual column, which is the first of `columns`.
    TwoColumns {
        line: usize,
        columns: [String; 2],
    },
    NoUsualHeading(Layout),
    NoSuchColumn {
        column: String,
        layout: Option<Layout>,
    },
    RepeatedColumn {
        line: usize,
        column: String,
    },
    EmptyColumn {
        column: String,
        header_line: usize,
    },
    TooWide {
        line: usize,
    },
    OpenQuote {
        line: usize,
    },
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable(error) => write!(f, "{error}"),
            Self::AlsoTheOutput => {
                write!(
                    f,
                    "--output names the same file and would overwrite it; choose another name"
                )
            }
            Self::TooLarge { max_mib } => {
                write!(f, "it is over {max_mib} MiB; keep only the column of addresses")
            }
            Self::NotText => write!(
                f,
                "it is not text, or is UTF-16 without a byte order mark; \
                save a workbook or any other file as CSV in UTF-8"
            ),
            Self::NoAddress => write!(
                f,
                "no line has an address, such as ann@example.com; check that it is the right file"
            ),
            Self::Undecodable { line, address } => write!(
                f,
                "line {line} has a character that cannot be decoded in '{}'; save the file as UTF-8",
                excerpt(address)
            ),
            Self::TwoAddresses { line, first, second } => write!(
                f,
                "line {line} has two addresses, '{}' and '{}'; in a sheet, name the column to check \
                 with --email-column NAME; in other text, remove any address that is not to be \
                 checked, or put each on a line of its own",
                excerpt(first),
                excerpt(second)
            ),
            Self::TwoColumns { line, columns: [first, second] } => write!(
                f,
                "the columns {first} and {second} may both have addresses, because line {line} has \
                 one in the second; name the column to check with --email-column NAME, or remove the \
                 other addresses"
            ),
            Self::NoUsualHeading(layout) => write!(
                f,
                "no column has a usual heading such as 'Email'; {}; if those are the people to check, \
                 add {}; if line {} is not a header, remove it",
                describe(layout),
                flag_for(layout),
                layout.header.line
            ),
            Self::NoSuchColumn { column, layout: Some(layout) } => {
                write!(f, "it has no column {column}; {}; correct the name", describe(layout))
            }
            Self::NoSuchColumn { column, layout: None } => write!(
                f,
                "it has no column {column}, and no header; add one as line 1, or remove --email-column"
            ),
            Self::RepeatedColumn { line, column } => {
                write!(f, "line {line} has two columns named {column}; rename one of them")
            }
            Self::EmptyColumn { column, header_line } => write!(
                f,
                "the column {column} has no address, such as ann@example.com, below the header on \
                 line {header_line}; check the column, and that the header is above the people to check"
            ),
            Self::TooWide { line } => write!(
                f,
                "the row on line {line} has more than {MAX_CELLS} cells, or a quote that is never \
                 closed; remove the empty columns, or put each address on a line of its own"
            ),
            Self::OpenQuote { line } => write!(
                f,
                "the row on line {line} has a quote that is never closed at the end of a cell, which \
                 would hide any rows after it; close or remove that quote"
            ),
        }
    }
}

/// A column's name, made safe to print.
pub fn quoted(name: &str) -> String {
    format!("'{}'", short_excerpt(trim(name)))
}

/// The header may really be a person's row, so only the cells above addresses are quoted.
fn describe(Layout { header, columns, .. }: &Layout) -> String {
    let (has, indexes): (&str, Vec<usize>) = if columns.is_empty() {
        ("has", (0..header.cells.len()).filter(|index| has_text(header.cell(*index))).collect())
    } else {
        ("has addresses under", columns.iter().copied().collect())
    };
    let names: String = first_few(indexes.into_iter(), MAX_NAMES, |index| heading(header, index));
    let advice = if header.cells.as_slice().contains(char::REPLACEMENT_CHARACTER) {
        "; a name cannot be decoded, so save the file as UTF-8"
    } else {
        ""
    };
    format!("its header on line {} {has} {names}{advice}", header.line)
}

/// Shows the flag with its name only if that is the one choice, and is safe to paste into a shell.
fn flag_for(Layout { header, columns, .. }: &Layout) -> String {
    let name: &str = columns.first().map_or("", |index| trim(header.cell(*index)));
    let can_show: bool = columns.len() == 1 && has_text(name) && short_excerpt(name) == name;
    let word: Option<String> = shell_word(name).filter(|_| can_show);
    format!("--email-column {}", word.as_deref().unwrap_or("NAME"))
}
