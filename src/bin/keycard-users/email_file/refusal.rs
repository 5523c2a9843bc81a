//! The reasons for refusing a file, and the message for each.

use std::{fmt, io};

use csv::StringRecord;

use super::words::has_text;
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
    /// A row has the address `other` outside the guessed column, which is the first of `columns`.
    TwoColumns {
        line: usize,
        columns: [String; 2],
        own: Option<String>,
        other: String,
    },
    NoSuchColumn {
        column: String,
        header: Option<StringRecord>,
    },
    RepeatedColumn {
        line: usize,
        column: String,
    },
    EmptyColumn {
        column: String,
        header_line: usize,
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
            Self::NoAddress => write!(f, "it has no address, such as ann@example.com"),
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
            Self::TwoColumns { line, columns: [first, second], own, other } => {
                let own: String =
                    own.iter().map(|own| format!("'{}' and ", excerpt(own))).collect();
                write!(
                    f,
                    "the columns {first} and {second} both have addresses, such as {own}'{}' on line \
                     {line}; name the column to check with --email-column NAME, or remove the other \
                     addresses",
                    excerpt(other)
                )
            }
            Self::NoSuchColumn { column, header: Some(header) } => {
                write!(f, "it has no column {column}; {}", describe(header))
            }
            Self::NoSuchColumn { column, header: None } => {
                write!(
                    f,
                    "it has no column {column}, and no header; add one, or remove --email-column"
                )
            }
            Self::RepeatedColumn { line, column } => {
                write!(f, "line {line} has two columns named {column}; rename one of them")
            }
            Self::EmptyColumn { column, header_line: 1 } => {
                write!(f, "the column {column} has no address, such as ann@example.com")
            }
            Self::EmptyColumn { column, header_line } => write!(
                f,
                "the column {column} has no address, such as ann@example.com, below the header on \
                 line {header_line}; the header must be above the people to check"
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

fn describe(header: &StringRecord) -> String {
    let names: Vec<&str> = header.iter().filter(|name| has_text(name)).collect();
    let advice = if header.as_slice().contains(char::REPLACEMENT_CHARACTER) {
        "; a name cannot be decoded, so save the file as UTF-8"
    } else {
        ""
    };
    format!("its header has {}{advice}", first_few(names.into_iter(), MAX_NAMES, quoted))
}
