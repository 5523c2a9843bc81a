//! Recognizes a word that is, or may be, only a part or a garbled form of an address.

use super::words::{address_in, next_with_at_sign};

/// `before` and `after` are the text on either side of the word.
pub fn is_damaged(before: &str, word: &str, after: &str) -> bool {
    let has_ellipsis = word.contains("..") || word.contains('…');
    // One bullet belongs to a list.
    let is_masked = before.ends_with("••") || after.starts_with("••");
    has_ellipsis
        || is_masked
        || has_escape_inside(word)
        || (before.ends_with('\\') && is_backslash_escape(word))
        || after.strip_prefix('\\').is_some_and(is_backslash_escape)
        || ends_in_html_entity(before)
        || before.strip_suffix(". ").is_some_and(ends_in_start_of_address)
}

/// Whether a word that has an `@`, but is not an address, was probably meant as one. A mention such
/// as `Hi @jane.doe` was not, but `ann @example.com` was.
pub fn is_broken_address(before: &str, word: &str) -> bool {
    let has_domain = word.trim_end_matches('.').contains('.');
    !word.starts_with('@') || (has_domain && ends_in_start_of_address(before.trim_end()))
}

pub fn is_undecoded_address(word: &str) -> bool {
    const UNDECODED: char = char::REPLACEMENT_CHARACTER;
    word.contains(UNDECODED) && address_in(&word.replace(UNDECODED, "x")).is_some()
}

/// The source of a mail breaks a long line with `=`, even inside a word. A row of them underlines a title.
pub fn ends_in_soft_break(line: &str) -> bool {
    line.trim_end().strip_suffix('=').is_some_and(|rest| !rest.ends_with('='))
}

/// Whether a line starts with a word that has an `@`, apart from the `>` that quotes a mail.
pub fn starts_with_part_of_address(line: &str) -> bool {
    let line: &str = line.trim_start_matches(|c: char| c == '>' || c.is_whitespace());
    next_with_at_sign(line, 0).is_some_and(|word| word.start == 0)
}

/// Finds a URL's `o%27neil@`, SQL's `o''neil@`, and Markdown's `_ann@example.com_`.
fn has_escape_inside(word: &str) -> bool {
    let (local, domain): (&str, &str) = word.split_once('@').unwrap_or_default();
    local.split('%').skip(1).any(starts_with_hex_byte)
        || local.trim_start_matches('\'').contains("''")
        || ['_', '*'].into_iter().any(|mark| local.starts_with(mark) && domain.contains(mark))
}

/// `text` follows a backslash. That may also be a mere separator, as in `CORP\ann@example.com`, or
/// escape the quote that ends an address.
fn is_backslash_escape(text: &str) -> bool {
    match text.chars().next() {
        Some('u' | 'U' | 'x') => starts_with_hex_byte(&text[1..]),
        Some('n' | 'r' | 't' | '0'..='9') => true,
        Some('"') | None => false,
        Some(other) => other.is_ascii_punctuation(),
    }
}

fn starts_with_hex_byte(text: &str) -> bool {
    text.as_bytes().get(..2).is_some_and(|pair| pair.iter().all(u8::is_ascii_hexdigit))
}

/// Finds `&#039;` and `&apos;`, but not a department before a separator, as in `R&D;` or
/// `sales&marketing;`. The entities that an address may hold are no longer than `&eacute;`.
fn ends_in_html_entity(text: &str) -> bool {
    let Some((_, name)) = text.strip_suffix(';').and_then(|text| text.rsplit_once('&')) else {
        return false;
    };
    match name.strip_prefix('#') {
        Some(number) => number.chars().all(|c: char| c.is_ascii_alphanumeric()),
        None => (2..=6).contains(&name.len()) && name.chars().all(|c: char| c.is_ascii_lowercase()),
    }
}

/// Finds the `ann` of `ann. lee@example.com`. It must start a line or a cell and be in lower case,
/// unlike the end of a sentence or a title such as `Dr`.
fn ends_in_start_of_address(text: &str) -> bool {
    let start: &str = text.rsplit([',', ';', '\t', '"', '<']).next().unwrap_or(text).trim_start();
    let is_address_char = |c: char| matches!(c, 'a'..='z' | '0'..='9' | '.' | '-' | '_' | '\'');
    start.len() >= 2
        && start.starts_with(|c: char| c.is_ascii_lowercase())
        && start.chars().all(is_address_char)
}
