//! Repairs lone surrogates, which appear when a server truncates a name by UTF-16 units.

use std::borrow::Cow;

use super::locate::{Token, tokens};

const ESCAPE_BYTES: usize = r"\ufffd".len();

/// Replaces each lone surrogate with U+FFFD. Cursors are left alone, because a changed cursor could
/// lead to the wrong page.
pub(super) fn repair(text: &mut Cow<'_, str>) {
    if !text.contains(r"\u") {
        return;
    }
    let mut lone: Vec<usize> = Vec::new();
    let (mut depth, mut follows_cursor_key): (usize, bool) = (0, false);
    for (token, end) in tokens(text.as_bytes()) {
        match token {
            Token::Punctuation(b':') => continue,
            Token::Punctuation(b'{' | b'[') => depth += 1,
            Token::Punctuation(b'}' | b']') => depth = depth.saturating_sub(1),
            Token::String(string) if !follows_cursor_key => {
                let start = end - 1 - string.len();
                lone.extend(lone_surrogates(string).map(|at| start + at));
                follows_cursor_key = depth == 2 && string.ends_with(b"_cursor");
                continue;
            }
            _ => {}
        }
        follows_cursor_key = false;
    }
    for at in lone {
        text.to_mut().replace_range(at..at + ESCAPE_BYTES, r"\ufffd");
    }
}

/// The offsets of the escapes in `string` that are half of a pair, without the other half.
fn lone_surrogates(string: &[u8]) -> impl Iterator<Item = usize> {
    let mut next: usize = 0;
    std::iter::from_fn(move || {
        loop {
            let at = next + string.get(next..)?.iter().position(|byte| *byte == b'\\')?;
            next = at + 2;
            match (code_unit(string, at), code_unit(string, at + ESCAPE_BYTES)) {
                (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => next = at + 2 * ESCAPE_BYTES,
                (Some(0xD800..=0xDFFF), _) => return Some(at),
                _ => {}
            }
        }
    })
}

fn code_unit(string: &[u8], at: usize) -> Option<u32> {
    let digits = string.get(at..at + ESCAPE_BYTES)?.strip_prefix(br"\u")?;
    digits.iter().try_fold(0, |unit, digit| Some(unit * 16 + char::from(*digit).to_digit(16)?))
}
