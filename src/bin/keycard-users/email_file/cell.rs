//! Finds the addresses in one cell of a sheet or one line of text, and notes what surrounds them.

use keycard_client::EmailAddress;

use super::damage::{is_broken_address, is_damaged, is_undecoded_address};
use super::words::{address_in, next_with_at_sign};
use crate::messages::excerpt;

/// These may stand between one alias, with its remark, and the next.
const ALIAS_SEPARATORS: [char; 7] = [',', ';', '/', '\n', '，', '、', '；'];

#[derive(Default)]
pub struct Cell {
    /// The addresses, with any repeats.
    pub addresses: Vec<EmailAddress>,
    /// An address that was left out because the file is not in UTF-8.
    pub undecoded: Option<String>,
    /// Whether a word such as `ann@example` was left out.
    pub has_broken_address: bool,
    /// Whether an escape, an ellipsis or a mask touches an address.
    pub is_damaged: bool,
    /// Whether there are words anywhere outside the addresses.
    pub has_words: bool,
    /// Whether words lead up to an address that is not in angle brackets, as in a sentence.
    has_lead_in: bool,
    /// Whether words lead up to an address in angle brackets.
    has_name: bool,
    /// Whether words follow the last address.
    has_remark: bool,
}

impl Cell {
    pub fn read(text: &str) -> Self {
        let mut cell = Self::default();
        let (mut searched, mut last_address_end): (usize, usize) = (0, 0);
        while let Some(range) = next_with_at_sign(text, searched) {
            let (before, after) = (&text[last_address_end..range.start], &text[range.end..]);
            let since_last_word = &text[searched..range.start];
            searched = range.end;
            let word = &text[range];
            let Some(address) = address_in(word) else {
                cell.has_broken_address |= is_broken_address(since_last_word, word);
                if is_undecoded_address(word) {
                    cell.undecoded.get_or_insert_with(|| word.to_owned());
                }
                continue;
            };
            cell.is_damaged |= is_damaged(before, word, after);
            cell.add(address, before, after);
            last_address_end = searched;
        }
        cell.has_remark = !cell.addresses.is_empty() && has_words(&text[last_address_end..]);
        cell.has_words |= cell.has_remark;
        cell
    }

    fn add(&mut self, address: EmailAddress, before: &str, after: &str) {
        let follows_words: bool = has_words(before);
        self.has_words |= follows_words;
        if is_in_angle_brackets(before, after) {
            self.has_name |= follows_words;
        } else if self.addresses.is_empty() {
            self.has_lead_in = follows_words;
        } else if address != self.addresses[0] {
            self.has_lead_in |= !leads_to_alias(before);
        }
        self.addresses.push(address);
    }

    pub fn check_decoded(&self, line: usize) -> Result<(), String> {
        let Some(address) = &self.undecoded else { return Ok(()) };
        Err(format!(
            "line {line} has a character that cannot be decoded in '{}'; save the file as UTF-8",
            excerpt(address)
        ))
    }

    /// Whether each address is whole, and starts its part of the cell or is in angle brackets.
    pub fn is_plain(&self) -> bool {
        !self.addresses.is_empty() && !self.is_damaged && !self.has_lead_in
    }

    pub fn is_only_an_address(&self) -> bool {
        self.is_plain() && !self.has_remark && !self.has_name && self.second_address().is_none()
    }

    /// Returns the first address that differs from the first.
    pub fn second_address(&self) -> Option<&EmailAddress> {
        self.addresses.iter().find(|address| **address != self.addresses[0])
    }
}

/// Quotes, brackets, bullets and a scheme do not count.
pub fn has_words(text: &str) -> bool {
    let is_word =
        |word: &str| !["", "mailto", "smtp"].iter().any(|no| word.eq_ignore_ascii_case(no));
    text.split(|c: char| !c.is_alphanumeric()).any(is_word)
}

/// Outlook puts a link inside the brackets, as in `<ann@example.com<mailto:ann@example.com>>`.
fn is_in_angle_brackets(before: &str, after: &str) -> bool {
    after.trim_start().starts_with(['>', '＞', '<'])
        && before.rsplit_once(['<', '＜']).is_some_and(|(_, inside)| !has_words(inside))
}

/// A further address is not an alias if a remark introduces it, as in `(ask bo@example.com)`. Nor is
/// it if it seems to be in another column.
fn leads_to_alias(between: &str) -> bool {
    let last_part: &str = between.rsplit(ALIAS_SEPARATORS).next().unwrap_or(between);
    !has_words(last_part) && !between.contains(['|', '\t'])
}
