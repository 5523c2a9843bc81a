//! Ignores the differences that a reader does not mean: letter case, and what mail programs, word
//! processors and web pages do to a value that is copied from them.
//!
//! The command compiles this file too, so that the two cannot disagree.

/// Removes surrounding whitespace and invisible characters.
pub(crate) fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || is_invisible(c))
}

/// A byte order mark, a soft hyphen, a zero-width space, a word joiner or a direction mark.
pub(crate) fn is_invisible(c: char) -> bool {
    let is_direction_mark = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    is_direction_mark || matches!(c, '\u{feff}' | '\u{ad}' | '\u{200b}' | '\u{2060}')
}

/// Returns the character that was probably meant, or `None` if it should be dropped.
pub(crate) fn plain(c: char) -> Option<char> {
    match c {
        '‘' | '’' | 'ʼ' => Some('\''),
        // The typographic hyphen, the non-breaking hyphen and the en dash.
        '\u{2010}' | '\u{2011}' | '\u{2013}' => Some('-'),
        // Zero-width joiners. `trim` keeps them, because words in some scripts end in one.
        '\u{200c}' | '\u{200d}' => None,
        _ if is_invisible(c) => None,
        _ => Some(c),
    }
}

/// Ignores letter case, because the API does not say whether case matters.
pub(crate) fn same(a: &str, b: &str) -> bool {
    if a.is_ascii() && b.is_ascii() { a.eq_ignore_ascii_case(b) } else { folded(a) == folded(b) }
}

/// Returns the form in which texts are equal if they differ only in case.
pub(crate) fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    // The Greek capital sigma has two small forms.
    text.to_lowercase().replace('ς', "σ")
}
