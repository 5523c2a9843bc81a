//! Splits text into words, and recognizes the words that are addresses.

use std::iter;
use std::ops::Range;

use keycard_client::EmailAddress;

use crate::spelling::{is_invisible, plain};

/// This is false for a blank line or cell, and for a line of empty cells.
pub fn has_text(text: &str) -> bool {
    text.contains(|c: char| !ends_word(c) && !is_invisible(c))
}

/// Finds an underline, or a line of a table from Markdown, MySQL or psql. A lone `-` may be a missing
/// address.
pub fn draws_a_rule<'a>(cells: impl IntoIterator<Item = &'a str> + Copy) -> bool {
    // The range holds the characters that draw boxes.
    let is_stroke = |c: char| matches!(c, '-' | '=' | '_' | '\u{2500}'..='\u{257f}');
    let is_drawn = |cell: &str| cell.chars().all(|c: char| is_stroke(c) || "+:|,; \t".contains(c));
    let has_line =
        |cell: &str| cell.split(|c: char| !is_stroke(c)).any(|it| it.chars().count() >= 2);
    cells.into_iter().all(is_drawn) && cells.into_iter().any(has_line)
}

/// Finds the first word that has an `@`, searching from the byte `from`.
pub fn next_with_at_sign(text: &str, from: usize) -> Option<Range<usize>> {
    let at: usize = from + text[from..].find('@')?;
    let start = text[..at].trim_end_matches(|c: char| !ends_word(c)).len();
    let end = text[at..].find(ends_word).map_or(text.len(), |length| at + length);
    Some(start..end)
}

pub fn words_with_at_sign(text: &str) -> impl Iterator<Item = &str> {
    let first: Option<Range<usize>> = next_with_at_sign(text, 0);
    iter::successors(first, |last| next_with_at_sign(text, last.end)).map(|word| &text[word])
}

/// Returns the first word that is an address, as it is written.
pub fn first_address(text: &str) -> Option<&str> {
    words_with_at_sign(text).find(|word| address_in(word).is_some())
}

/// An apostrophe does not end a word, because of `o'brien@example.com`.
fn ends_word(c: char) -> bool {
    // Most characters leave here, which saves a fifth of the time to read a sheet.
    !(c.is_ascii_alphanumeric() || matches!(c, '.' | '@' | '-')) && is_outside_addresses(c)
}

fn is_outside_addresses(c: char) -> bool {
    let is_delimiter =
        matches!(c, ',' | '，' | '、' | ';' | '；' | '|' | '~' | '^' | ':' | '：' | '\\' | '•');
    let is_quote = matches!(c, '"' | '`' | '“' | '”' | '„' | '«' | '»');
    // The range holds the brackets of Chinese and Japanese, such as `「` and `【`.
    let is_bracket = matches!(
        c,
        '(' | ')' | '<' | '>' | '[' | ']' | '{' | '}' | '（' | '）' | '＜' | '＞' | '\u{3008}'
            ..='\u{3011}'
    );
    c.is_whitespace() || c.is_control() || is_delimiter || is_quote || is_bracket
}

pub fn address_in(word: &str) -> Option<EmailAddress> {
    // No domain ends in punctuation, so this belongs to a sentence or closes a quote.
    let is_stop = |c: char| c.is_ascii_punctuation() || matches!(c, '。' | '…');
    let word: &str = word.trim_end_matches(|c: char| plain(c).is_none_or(is_stop));
    // The dot tells an address from a scoped role in our own CSV, such as `admin@zone`.
    let (_, domain): (&str, &str) = word.split_once('@')?;
    if domain.contains('.') { word.parse().ok() } else { None }
}

/// An address, and what stands on either side of its `@`.
#[derive(Clone, Copy)]
pub struct Parts<'a> {
    pub text: &'a str,
    pub local: &'a str,
    pub domain: &'a str,
}

impl<'a> Parts<'a> {
    pub fn of(address: &'a EmailAddress) -> Self {
        let text: &str = address.as_ref();
        // `rsplit_once` is made for long texts, and took a tenth of the time to check a list.
        let at: usize = text.bytes().rposition(|byte| byte == b'@').expect("an address has an @");
        Self { text, local: &text[..at], domain: &text[at + 1..] }
    }
}
