//! Picks the addresses out of text that has no known columns, such as a list or a pasted message.
//!
//! The text is split into words at whitespace and at the characters that an address cannot contain. A
//! line with no address is a doubt wherever it stands, because a title looks just like a name. An
//! address is a doubt in these cases:
//!
//! - It is broken, as in `ann@example,com`, and its line has no other or is the only line.
//! - An escape, an ellipsis or two bullets touch it, or it is split, as in `ann. lee@example.com`.
//! - Words come before it and it is not in angle brackets, while at least half of the addresses stand
//!   alone.
//! - It starts a line, and the line before ends in `=`.

use super::cell::Cell;
use super::damage::{ends_in_soft_break, starts_with_part_of_address};
use super::document::is_json_lines;
use super::doubts::Doubt;
use super::findings::Findings;
use super::heading::is_usual;
use super::words::{draws_a_rule, first_address, has_text};
use crate::addresses;
use crate::messages::excerpt;

struct Line<'a> {
    number: usize,
    text: &'a str,
}

pub fn read(text: &str) -> Result<Findings, String> {
    let is_one_line: bool = lines_with_text(text).nth(1).is_none();
    let is_json: bool = is_json_lines(text);
    let heading: Option<usize> = if is_one_line { None } else { line_of_heading(text) };
    let mut findings = Findings::default();
    let (mut with_address, mut with_only_an_address): (usize, usize) = (0, 0);
    let mut with_lead_in: Vec<Line<'_>> = Vec::new();
    let mut continued_line: Option<usize> = None;
    for Line { number, text } in lines_with_text(text) {
        let is_cut: bool = continued_line == Some(number) && starts_with_part_of_address(text);
        continued_line = ends_in_soft_break(text).then_some(number + 1);
        let cell = Cell::read(text);
        cell.check_decoded(number)?;
        if cell.addresses.is_empty() {
            let is_title: bool = heading.is_some_and(|heading| number < heading);
            let is_heading: bool = findings.addresses.is_empty() && is_usual(text);
            if cell.has_broken_address || is_cut {
                findings.doubts.add(Doubt::NoAddress, number, text);
            } else if !is_title && !is_heading && !draws_a_rule([text]) {
                findings.doubts.add(Doubt::LeftBlank, number, text);
            }
            continue;
        }
        if is_json || !is_one_line {
            check_one_person(&cell, number, is_json)?;
        }
        // Where each person has a line, another word with an `@` is more likely a scoped role.
        if cell.is_damaged || is_cut || (is_one_line && cell.has_broken_address) {
            findings.doubts.add(Doubt::UnclearAddress, number, text);
        } else if is_one_line && cell.has_words && !has_only_names_and_addresses(text) {
            findings.doubts.add(Doubt::OtherWords, number, "");
        } else if !cell.is_plain() {
            with_lead_in.push(Line { number, text });
        }
        with_address += 1;
        with_only_an_address += usize::from(cell.is_only_an_address());
        cell.addresses.into_iter().for_each(|address| findings.add(address, number));
    }
    if findings.addresses.is_empty() {
        return Err(
            "no line has an address, such as ann@example.com; check that it is the right file"
                .into(),
        );
    }
    // In a list of bare addresses, words before one are probably a typo or a footer.
    if 2 * with_only_an_address >= with_address {
        for Line { number, text } in with_lead_in {
            findings.doubts.add(Doubt::UnclearAddress, number, text);
        }
    }
    Ok(findings)
}

/// Leaves out blank lines, and rows of empty cells.
fn lines_with_text(text: &str) -> impl Iterator<Item = Line<'_>> {
    let lines = text.split(['\n', '\u{85}', '\u{2028}', '\u{2029}']).zip(1..);
    lines.filter(|(text, _)| has_text(text)).map(|(text, number)| Line { number, text })
}

/// Finds the first usual heading, unless an address is above it.
fn line_of_heading(text: &str) -> Option<usize> {
    let mut top = lines_with_text(text).take_while(|line| first_address(line.text).is_none());
    top.find(|line| is_usual(line.text)).map(|line| line.number)
}

fn check_one_person(cell: &Cell, line: usize, is_json: bool) -> Result<(), String> {
    let Some(second) = cell.second_address() else { return Ok(()) };
    let advice: &str = if is_json {
        "save the people as CSV, and name the column to check with --email-column"
    } else {
        "in a sheet, name the column to check with --email-column NAME; in other text, remove any \
         address that is not to be checked, or put each on a line of its own"
    };
    let [first, second] = [&cell.addresses[0], second].map(|address| excerpt(address.as_ref()));
    Err(format!("line {line} has two addresses, '{first}' and '{second}'; {advice}"))
}

/// Whether `--email` would take the line, apart from an array's brackets or a final full stop.
fn has_only_names_and_addresses(line: &str) -> bool {
    addresses::is_readable(line.trim().trim_matches(['[', ']', '.', '。']))
}
