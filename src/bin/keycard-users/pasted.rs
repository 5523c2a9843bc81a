//! Undoes what mail programs, word processors and web pages do to a value that is copied from them.

/// Removes surrounding whitespace and invisible characters.
pub fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || is_invisible(c))
}

/// A byte order mark, a soft hyphen, a zero-width space, a word joiner or a direction mark.
fn is_invisible(c: char) -> bool {
    let is_direction_mark = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    is_direction_mark || matches!(c, '\u{feff}' | '\u{ad}' | '\u{200b}' | '\u{2060}')
}

/// Returns an address as it was typed and, if that differs, with plain punctuation and no invisible
/// characters. Both are searched for, because an account's real address may contain such characters.
pub fn spellings(typed: &str) -> Vec<String> {
    let cleaned: String = typed.chars().filter_map(plain).collect();
    if cleaned == typed || cleaned.is_empty() {
        return vec![typed.to_owned()];
    }
    vec![typed.to_owned(), cleaned]
}

/// Reduces an address to the form in which two spellings of it are equal. A leading `'` is dropped,
/// because a CSV file may have one in front of a cell, as ours does.
pub fn comparable(address: &str) -> String {
    let cleaned: &str = if address.is_ascii() {
        address
    } else {
        &address.chars().filter_map(plain).collect::<String>()
    };
    cleaned.trim().trim_start_matches('\'').to_lowercase()
}

/// Returns the character that was probably meant, or `None` if it should be dropped.
fn plain(c: char) -> Option<char> {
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
