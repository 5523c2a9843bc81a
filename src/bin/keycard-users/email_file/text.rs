//! Picks the addresses out of text that has no known columns, such as a list or a pasted message.
//!
//! The text is split into words at whitespace and at the characters that an address cannot contain. An
//! address is a doubt in these cases:
//!
//! - It is broken, as in `ann@example,com`, on the only line or above the first address.
//! - An escape, an ellipsis or two bullets touch it, or it is split, as in `ann. lee@example.com`.
//! - Words come before it and it is not in angle brackets, while at least half of the addresses stand
//!   alone.
//! - It starts a line, and the line before ends in `=`.

use super::cell::Cell;
use super::damage::{ends_in_soft_break, is_remains_of_address};
use super::findings::{Doubt, Findings};
use super::words::{has_text, next_with_at_sign};
use crate::messages::{count, excerpt};

pub fn read(text: &str) -> Result<Findings, String> {
    let is_one_line = lines_with_text(text).nth(1).is_none();
    let mut findings = Findings::default();
    let mut header_lines: u64 = 0;
    let (mut with_address, mut with_only_an_address): (usize, usize) = (0, 0);
    let mut suspects: Vec<(usize, &str, bool)> = Vec::new();
    let mut continued_line: Option<usize> = None;
    for (text, line) in lines_with_text(text) {
        let is_cut: bool = continued_line == Some(line)
            && next_with_at_sign(text, 0).is_some_and(|word| word.start == 0);
        continued_line = ends_in_soft_break(text).then_some(line + 1);
        let cell = Cell::read(text);
        cell.check_decoded(line)?;
        if cell.addresses.is_empty() {
            let is_broken: bool = cell.has_broken_address || is_cut || is_remains_of_address(text);
            if findings.addresses.is_empty() && !is_broken {
                header_lines += 1;
            } else if is_broken || text.contains('@') {
                findings.doubts.add(Doubt::NoAddress, line, text);
            } else {
                findings.doubts.add(Doubt::LeftBlank, line, text);
            }
            continue;
        }
        if let (false, Some(second)) = (is_one_line, cell.second_address()) {
            return Err(format!(
                "line {line} has two addresses, '{}' and '{}'; in a sheet, name the column to check \
                 with --email-column NAME; in other text, remove any address that is not to be \
                 checked, or put each on a line of its own",
                excerpt(cell.addresses[0].as_ref()),
                excerpt(second.as_ref())
            ));
        }
        // Where each person has a line, another word with an `@` is more likely a scoped role.
        let is_damaged = cell.is_damaged || is_cut || (is_one_line && cell.has_broken_address);
        if is_damaged || !cell.is_plain() {
            suspects.push((line, text, is_damaged));
        }
        with_address += 1;
        with_only_an_address += usize::from(cell.is_only_an_address());
        findings.add(cell.addresses, line);
    }
    if findings.addresses.is_empty() {
        return Err(
            "no line has an address, such as ann@example.com; check that it is the right file"
                .into(),
        );
    }
    // In a list of bare addresses, words before one are probably a typo or a footer.
    let is_bare_list = 2 * with_only_an_address >= with_address;
    for (line, text, is_damaged) in suspects {
        if is_damaged || is_bare_list {
            findings.doubts.add(Doubt::UnclearAddress, line, text);
        }
    }
    if header_lines > 0 {
        let lines: String = count(header_lines, "line");
        findings.method = Some(format!("skipped {lines} before the first address"));
    }
    Ok(findings)
}

/// Yields each line with its number, except blank lines and rows of empty cells.
fn lines_with_text(text: &str) -> impl Iterator<Item = (&str, usize)> {
    let lines = text.split(['\n', '\u{85}', '\u{2028}', '\u{2029}']);
    lines.zip(1..).filter(|(line, _)| has_text(line))
}
