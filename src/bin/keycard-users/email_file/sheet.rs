//! Finds the email addresses in the bytes of a list or a sheet. It does no I/O.
//!
//! The text is not parsed as CSV, because its separator, quoting and columns are unknown. Each line
//! is split into words, and the words that are addresses are kept.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::args::addresses::{FULL_STOPS, address};
use crate::pasted::{comparable, trim};

#[derive(Default)]
pub struct Sheet {
    /// Each address in its [`comparable`] form, with its position among them, counted from zero.
    pub addresses: HashMap<String, usize>,
    /// Those that an account may spell differently, with the number of the first line of each.
    pub unusual: Vec<(String, usize)>,
    /// How many lines of text come before the first address, such as a title and a header.
    pub header_lines: usize,
    /// The numbers of the later lines that have text but no address.
    pub lines_without_address: Vec<usize>,
}

impl Sheet {
    fn add(&mut self, address: String, line: usize) {
        if is_unusual(&address) && !self.addresses.contains_key(&address) {
            self.unusual.push((address.clone(), line));
        }
        let position: usize = self.addresses.len();
        self.addresses.entry(address).or_insert(position);
    }
}

pub enum Refusal {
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
}

pub fn read(bytes: &[u8]) -> Result<Sheet, Refusal> {
    let text: Cow<'_, str> = decode(bytes);
    if text.contains('\0') {
        return Err(Refusal::NotText);
    }
    let is_pasted_list: bool = lines_with_text(&text).nth(1).is_none();
    let mut sheet: Sheet = Sheet::default();
    for (text, line) in lines_with_text(&text) {
        let found: Vec<String> = words(text).filter_map(address_in).collect();
        check(&found, line, is_pasted_list)?;
        if found.is_empty() && sheet.addresses.is_empty() {
            sheet.header_lines += 1;
        } else if found.is_empty() {
            sheet.lines_without_address.push(line);
        }
        for address in found {
            sheet.add(address, line);
        }
    }
    if sheet.addresses.is_empty() { Err(Refusal::NoAddress) } else { Ok(sheet) }
}

/// Refuses the addresses of one line if they cannot be read for certain.
fn check(found: &[String], line: usize, may_be_many: bool) -> Result<(), Refusal> {
    for address in found {
        if address.contains(char::REPLACEMENT_CHARACTER) {
            return Err(Refusal::Undecodable { line, address: address.clone() });
        }
        if !may_be_many && *address != found[0] {
            let (first, second): (String, String) = (found[0].clone(), address.clone());
            return Err(Refusal::TwoAddresses { line, first, second });
        }
    }
    Ok(())
}

/// Whatever cannot be decoded becomes U+FFFD, so a name in Windows-1252 does no harm.
fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match bytes {
        [0xff, 0xfe, rest @ ..] => decode_utf16(rest, u16::from_le_bytes).into(),
        [0xfe, 0xff, rest @ ..] => decode_utf16(rest, u16::from_be_bytes).into(),
        _ => String::from_utf8_lossy(bytes),
    }
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    // A file that was cut short may end in half a unit.
    let units: Vec<u16> =
        bytes.chunks(2).map(|pair| pair.try_into().map_or(0xfffd, unit)).collect();
    String::from_utf16_lossy(&units)
}

/// Yields each line with its number, except blank lines and rows of empty cells.
fn lines_with_text(text: &str) -> impl Iterator<Item = (&str, usize)> {
    let lines = text.lines().flat_map(|line| line.split(['\r', '\u{85}', '\u{2028}', '\u{2029}']));
    lines.zip(1..).filter(|(line, _)| words(line).any(|word| !trim(word).is_empty()))
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(ends_word)
}

/// An apostrophe does not end a word, because of `o'brien@example.com`.
fn ends_word(c: char) -> bool {
    // Most characters leave here, which saves a fifth of the time to read a sheet.
    if c.is_ascii_alphanumeric() {
        return false;
    }
    let is_delimiter: bool =
        matches!(c, ',' | '，' | '、' | ';' | '；' | '|' | '~' | '^' | ':' | '：' | '\\');
    let is_quote: bool = matches!(c, '"' | '`' | '“' | '”' | '„' | '«' | '»');
    // The range holds the brackets of Chinese and Japanese, such as `「` and `【`.
    let is_bracket: bool = matches!(
        c,
        '(' | ')' | '<' | '>' | '[' | ']' | '{' | '}' | '（' | '）' | '＜' | '＞' | '\u{3008}'
            ..='\u{3011}'
    );
    c.is_whitespace() || c.is_control() || is_delimiter || is_quote || is_bracket
}

/// Returns the [`comparable`] form of a word that is an address.
fn address_in(word: &str) -> Option<String> {
    if !word.contains('@') {
        return None;
    }
    let word: String = comparable(word);
    // No domain ends in punctuation, so this belongs to a sentence or closes a quote.
    let word: &str =
        word.trim_end_matches(|c: char| c.is_ascii_punctuation() || FULL_STOPS.contains(&c));
    // The dot tells an address from a scoped role in our own CSV, such as `admin@zone`.
    let (_, domain): (&str, &str) = address(word)?.rsplit_once('@')?;
    domain.contains('.').then(|| word.to_owned())
}

/// Characters outside ASCII can be spelled in several ways. Rare punctuation is valid in an address,
/// but more often joins other text to one, as in `email=ann@example.com` or `-ann@example.com`.
fn is_unusual(address: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_';
    // A guest's address from Microsoft Entra contains `#EXT#`.
    let is_common = |c: char| is_plain(c) || matches!(c, '@' | '.' | '-' | '+' | '\'' | '&' | '#');
    !address.starts_with(is_plain) || !address.chars().all(is_common)
}
