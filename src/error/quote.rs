//! Makes text that we did not write safe to put in an error.

const MAX_EXCERPT_CHARS: usize = 200;

/// No real credential is shorter, and hiding shorter strings would garble ordinary words.
const MIN_SECRET_BYTES: usize = 6;

/// This leaves room for a name such as `unsupported_token_endpoint_auth_method`.
const MAX_NAME_BYTES: usize = 40;

const REDACTED: &str = "[redacted]";

/// The credentials that a request carried, which a careless server may echo in its reply.
#[derive(Clone, Copy)]
pub(crate) struct Secrets<'a>(pub(crate) &'a [&'a str]);

impl Secrets<'_> {
    /// Returns an [`excerpt`] without the secrets. They are removed first, so that shortening the
    /// text cannot leave half of one.
    pub(crate) fn excerpt(self, text: &str) -> String {
        let mut text = text.to_owned();
        for secret in self.0.iter().filter(|secret| secret.len() >= MIN_SECRET_BYTES) {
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

/// Hides each word of an [`excerpt`] that could be a token which the client has never seen.
pub(crate) fn hide_tokens(text: &str) -> String {
    let words = text.split(' ').map(|word| if may_be_token(word) { REDACTED } else { word });
    // The replacement is longer than some words.
    excerpt(&words.collect::<Vec<&str>>().join(" "))
}

/// Programs match on a code such as `KC_401`, so it is kept. Some servers put a sentence in its place.
pub(crate) fn hide_tokens_in_code(code: &str) -> String {
    let is_name: bool = code.chars().all(|c: char| c.is_ascii_alphanumeric() || "_-.:".contains(c));
    if is_name && code.len() <= MAX_NAME_BYTES { code.to_owned() } else { hide_tokens(code) }
}

/// A token is random ASCII. Unlike a word or a path, it is very long or has digits, capitals or `=`.
fn may_be_token(word: &str) -> bool {
    let ascii: String = word.chars().filter(char::is_ascii).collect();
    let word: &str = ascii.trim_matches(|c: char| c.is_ascii_punctuation());
    let after_capital: &str = word.strip_prefix(|c: char| c.is_ascii_uppercase()).unwrap_or(word);
    let is_ordinary = |c: char| c.is_ascii_lowercase() || "_-./'".contains(c);
    word.len() > MAX_NAME_BYTES
        || (word.len() >= MIN_SECRET_BYTES && !after_capital.chars().all(is_ordinary))
}

fn is_separator(c: char) -> bool {
    let reorders_text = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    c.is_whitespace() || c.is_control() || reorders_text
}
