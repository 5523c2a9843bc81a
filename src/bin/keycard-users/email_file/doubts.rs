//! The reasons to doubt a line of a file, and the message that names the lines for each.

use std::collections::BTreeMap;

use super::words::words_with_at_sign;
use crate::messages::{excerpt, first_few};

/// How many addresses a message quotes, and how many lines it names before it abbreviates the rest.
const MAX_QUOTED: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    /// A line plainly has no address, so nothing in it can have been misread.
    LeftBlank,
    /// A file's only line has words that may be a further person.
    OtherWords,
    NoAddress,
    UnclearAddress,
    ExtraCells,
    ShiftedCells,
    HiddenRows,
    ReorderedHeader,
    /// An address above the header has an account. This and the rest need the list of users.
    AboveHeader,
    /// The same, but a label or its column suggests that the address is not a leaver's.
    InTitle,
    NearMiss,
    JoinedText,
    Punctuation,
    UnknownDomain,
    NotAscii,
}

/// Where the addresses came from.
#[derive(Clone, Default)]
pub enum Origin {
    /// What messages call the file.
    File(String),
    /// The values of `--email`. Each counts as a line, but messages do not number them.
    #[default]
    Flag,
}

#[derive(Clone, Default)]
pub struct Doubts(BTreeMap<Doubt, Lines>);

#[derive(Clone, Default)]
struct Lines {
    /// Whether the line of each number is in doubt.
    is_in_doubt: Vec<bool>,
    /// Those of the first few lines, in order.
    quotes: Vec<Quote>,
}

#[derive(Clone)]
struct Quote {
    line: usize,
    text: String,
}

impl Origin {
    pub fn name(&self) -> &str {
        match self {
            Self::File(name) => name,
            Self::Flag => "--email",
        }
    }
}

impl Doubts {
    /// Only the words of `text` that have an `@` are quoted. HR's sheets hold salaries and reasons
    /// for dismissal, which a shifted row can move into any cell, and stderr ends up in logs.
    pub fn add(&mut self, doubt: Doubt, line: usize, text: &str) {
        self.add_quoting(doubt, line, || {
            let words: Vec<&str> = words_with_at_sign(text).take(MAX_QUOTED).collect();
            if words.is_empty() {
                String::new()
            } else {
                format!("'{}'", excerpt(&words.join(" ")))
            }
        });
    }

    pub fn add_quoting(&mut self, doubt: Doubt, line: usize, quote: impl FnOnce() -> String) {
        let Lines { is_in_doubt, quotes } = self.0.entry(doubt).or_default();
        if is_in_doubt.len() <= line {
            is_in_doubt.resize(line + 1, false);
        }
        is_in_doubt[line] = true;
        let place: usize = quotes.partition_point(|earlier| earlier.line <= line);
        if place < MAX_QUOTED {
            quotes.insert(place, Quote { line, text: quote() });
            quotes.truncate(MAX_QUOTED);
        }
    }

    pub fn messages(&self, origin: &Origin) -> Vec<(Doubt, String)> {
        self.0.iter().map(|(doubt, lines)| (*doubt, lines.message(*doubt, origin))).collect()
    }
}

impl Lines {
    fn message(&self, doubt: Doubt, origin: &Origin) -> String {
        let (problem, meaning): (&str, &str) = wording(doubt, origin);
        let Origin::File(name) = origin else {
            let quote = |index: usize| self.quotes[index].text.clone();
            let quotes: String = first_few(0..self.numbers().count(), MAX_QUOTED, quote);
            return format!("{} {problem}, {meaning}; it has {quotes}", origin.name());
        };
        let mut message: String = format!("{name} {problem} on {}, {meaning}", self.list());
        for Quote { line, text } in self.quotes.iter().filter(|quote| !quote.text.is_empty()) {
            message += &format!("; line {line} has {text}");
        }
        message
    }

    fn numbers(&self) -> impl Iterator<Item = usize> {
        (0..self.is_in_doubt.len()).filter(|line| self.is_in_doubt[*line])
    }

    /// Names every line, because a line that was only counted could hide a leaver.
    fn list(&self) -> String {
        let first: Vec<usize> = self.numbers().take(MAX_QUOTED).collect();
        let line = |index: usize| format!("line {}", first[index]);
        let list: String = first_few(0..self.numbers().count(), MAX_QUOTED, line);
        match ranges(self.numbers().skip(MAX_QUOTED)) {
            rest if rest.is_empty() => list,
            rest => format!("{list} ({rest})"),
        }
    }
}

/// Writes ascending numbers as in `7-9, 12`.
fn ranges(numbers: impl Iterator<Item = usize>) -> String {
    let mut numbers = numbers.peekable();
    let mut text = String::new();
    while let Some(first) = numbers.next() {
        let mut last: usize = first;
        while let Some(next) = numbers.next_if_eq(&(last + 1)) {
            last = next;
        }
        text += if text.is_empty() { "" } else { ", " };
        text += &if last == first { first.to_string() } else { format!("{first}-{last}") };
    }
    text
}

/// Returns the problem, and what it means for the result.
fn wording(doubt: Doubt, origin: &Origin) -> (&'static str, &'static str) {
    let is_file: bool = matches!(origin, Origin::File(_));
    match doubt {
        Doubt::LeftBlank | Doubt::NoAddress => (
            "has no address",
            "so nobody there was checked; add the address, or remove the line if it is not a person",
        ),
        Doubt::OtherWords => (
            "has other words beside its addresses",
            "which may be someone who was not checked; keep only the addresses, or write each \
             person as Ann <ann@example.com>",
        ),
        Doubt::UnclearAddress => (
            "has an unclear address",
            "which may be mistyped, cut off, masked or someone else's; write the address in full, \
             with no other text",
        ),
        Doubt::ExtraCells => (
            "has more cells than its header",
            "so the wrong cell may have been read; put quotes around any cell that contains the \
             separator, or check each sheet on its own if the file joins several",
        ),
        Doubt::ShiftedCells => (
            "has more or fewer cells than its header",
            "so someone else's address may have been read; give the row one cell for each column, \
             with quotes around any cell that contains the separator",
        ),
        Doubt::HiddenRows => (
            "has a quoted cell that seems to hide other rows",
            "so the wrong people may have been checked; replace each \" that is a ditto mark with \
             the text that it stands for, or remove the line break or separator that starts the cell",
        ),
        Doubt::ReorderedHeader => (
            "seems to have a second header",
            "so the wrong people may have been checked; check each sheet on its own, or add the \
             address if the line is a person",
        ),
        Doubt::AboveHeader => (
            "has an address above its header",
            "which has an account but is not in the result; move the header to the top, or remove \
             the line if it is not a leaver's",
        ),
        Doubt::InTitle => (
            "has an account's address in a title",
            "which was not taken for a leaver's; move it below the header if it is one, or else \
             remove it",
        ),
        Doubt::NearMiss => (
            "has an address that differs from an account's only after the @",
            if is_file {
                "so a leaver may be missing from the result; correct the address, remove it if it \
                 is another person's, or check each sheet on its own if the file joins several"
            } else {
                "so a leaver may be missing from the result; correct the address, or remove it if \
                 it is another person's"
            },
        ),
        Doubt::JoinedText => (
            "has an address that is an account's with other text before it",
            "so a leaver may be missing from the result; remove that text, or the whole address \
             if it is another person's",
        ),
        Doubt::Punctuation => (
            "has an unmatched address with unusual punctuation",
            if is_file {
                "which may belong to other text; separate the address from that text, or look it \
                 up with --email instead; for a guest with #EXT#, use the column of mail addresses"
            } else {
                "which may belong to other text; separate the address from that text, or look it \
                 up without --fail-if-found"
            },
        ),
        Doubt::UnknownDomain => (
            "has an address whose domain no account in this list has",
            "which may be private or mistyped; give the work address, or remove this one if nobody \
             from that domain is left",
        ),
        Doubt::NotAscii => (
            "has an unmatched address with characters outside ASCII",
            "which an account may spell differently; look for the person with --search",
        ),
    }
}
