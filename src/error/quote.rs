//! Makes text that we did not write safe to put in an error.

const MAX_EXCERPT_CHARS: usize = 200;

/// Returns the start of `text` on one line, without control characters.
pub(crate) fn excerpt(text: &str) -> String {
    let words = text.split(is_separator).filter(|word| !word.is_empty());
    let mut chars = words.flat_map(|word| [' '].into_iter().chain(word.chars())).skip(1);
    let mut excerpt: String = chars.by_ref().take(MAX_EXCERPT_CHARS).collect();
    if chars.next().is_some() {
        excerpt.push('…');
    }
    excerpt
}

fn is_separator(c: char) -> bool {
    let reorders_text = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    c.is_whitespace() || c.is_control() || reorders_text
}
