//! Makes text that we did not write safe to put in an error.

use std::cmp::Reverse;

const MAX_EXCERPT_CHARS: usize = 200;

/// No real credential is shorter, and hiding shorter strings would garble ordinary words.
const MIN_SECRET_BYTES: usize = 6;

const REDACTED: &str = "[redacted]";

/// The credentials and custom headers of a request, which a careless server may echo in its reply.
#[derive(Clone, Copy)]
pub(crate) struct Secrets<'a>(pub(crate) &'a [&'a str]);

impl Secrets<'_> {
    /// Returns an [`excerpt`] without the secrets. They are removed first, so that shortening the
    /// text cannot leave half of one.
    pub(crate) fn excerpt(self, text: &str) -> String {
        let mut text = text.to_owned();
        let mut secrets: Vec<&str> = self.0.to_vec();
        // One secret may contain another.
        secrets.sort_by_key(|secret| Reverse(secret.len()));
        for secret in secrets.iter().filter(|secret| secret.len() >= MIN_SECRET_BYTES) {
            let in_form: String = form_urlencoded::byte_serialize(secret.as_bytes()).collect();
            let in_json = secret.replace('\\', r"\\").replace('"', "\\\"");
            for spelling in [&in_form, &in_json.replace('/', r"\/"), &in_json, *secret] {
                text = text.replace(spelling, REDACTED);
            }
        }
        excerpt(&text)
    }
}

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
