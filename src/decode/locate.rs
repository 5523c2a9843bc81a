//! Scans JSON text for its structure, without parsing the values.

use std::fmt::Write;

pub(super) enum Token<'a> {
    /// One of `{}[],:`, outside a string.
    Punctuation(u8),
    String(&'a [u8]),
}

/// Yields the punctuation and the strings in `text`, each with the offset just after it. `text` may
/// be malformed.
pub(super) fn tokens(text: &[u8]) -> impl Iterator<Item = (Token<'_>, usize)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + text.get(at..)?.iter().position(|byte| b"{}[],:\"".contains(byte))?;
        at = start + 1;
        if text[start] != b'"' {
            return Some((Token::Punctuation(text[start]), at));
        }
        while *text.get(at)? != b'"' {
            at += if text[at] == b'\\' { 2 } else { 1 };
        }
        at += 1;
        Some((Token::String(&text[start + 1..at - 1]), at))
    })
}

/// Whether `text` has `limit` arrays and objects open at once.
pub(super) fn nests_to(text: &str, limit: usize) -> bool {
    let mut depth: usize = 0;
    for (token, _) in tokens(text.as_bytes()) {
        match token {
            Token::Punctuation(b'{' | b'[') => depth += 1,
            Token::Punctuation(b'}' | b']') => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth >= limit {
            return true;
        }
    }
    false
}

enum Step<'a> {
    Index(usize),
    /// `None` between one member and the next member's key.
    Key(Option<&'a [u8]>),
}

/// Returns the path, such as `items[1].id`, of the value that a parser was reading after `offset`
/// bytes. `path` is the path of `text` itself, and the result starts with it.
pub(super) fn path_at(text: &str, offset: usize, mut path: String) -> String {
    let mut steps: Vec<Step<'_>> = Vec::new();
    for (token, _) in tokens(text.as_bytes()).take_while(|(_, end)| *end <= offset) {
        match (token, steps.last_mut()) {
            (Token::Punctuation(b'}' | b']'), _) => drop(steps.pop()),
            (Token::Punctuation(b'{'), _) => steps.push(Step::Key(None)),
            (Token::Punctuation(b'['), _) => steps.push(Step::Index(0)),
            (Token::Punctuation(b','), Some(Step::Index(index))) => *index += 1,
            (Token::Punctuation(b','), Some(Step::Key(key))) => *key = None,
            (Token::String(name), Some(Step::Key(key @ None))) => *key = Some(name),
            _ => {}
        }
    }
    for step in steps {
        let dot = if path.is_empty() { "" } else { "." };
        // Writing to a `String` cannot fail.
        let _ = match step {
            Step::Index(index) => write!(path, "[{index}]"),
            Step::Key(Some(name)) => write!(path, "{dot}{}", String::from_utf8_lossy(name)),
            Step::Key(None) => Ok(()),
        };
    }
    path
}
