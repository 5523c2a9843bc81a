//! Decides what may be printed of a server's replies, which can echo anything.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::env;

use keycard_client::Error;

const CREDENTIALS: [&str; 3] =
    ["KEYCARD_API_CLIENT_ID", "KEYCARD_API_CLIENT_SECRET", "KEYCARD_API_API_KEY"];

const MAX_NAME_BYTES: usize = 60;
const MAX_WORD_BYTES: usize = 16;

/// A shorter value, such as the cursor `a`, is a part of many ordinary names.
const MIN_PART_BYTES: usize = 4;

/// The credentials, IDs and cursors that have been seen, in lower case.
pub struct Redactor(RefCell<BTreeSet<String>>);

impl Redactor {
    pub fn new() -> Self {
        let redactor = Self(RefCell::default());
        for credential in CREDENTIALS.into_iter().flat_map(env::var) {
            redactor.hide(&credential);
        }
        redactor
    }

    pub fn hide(&self, value: &str) {
        self.0.borrow_mut().insert(value.trim().to_lowercase());
    }

    /// Returns the name of a field, a role, a status or an error code, if it is safe to show.
    pub fn name(&self, name: &str) -> String {
        let lower: String = name.to_lowercase();
        let reveals = |value: &String| {
            lower == *value || (value.len() >= MIN_PART_BYTES && lower.contains(value))
        };
        let is_name: bool = name.len() <= MAX_NAME_BYTES && name.split('_').all(is_word);
        if is_name && !self.0.borrow().iter().any(reveals) {
            format!("`{}`", name.escape_default())
        } else {
            "[redacted]".to_owned()
        }
    }

    /// Describes a failed request without the error's text.
    pub fn describe(&self, error: &Error) -> String {
        let parts: [Option<String>; 5] = [
            Some(format!("kind {:?}", error.kind())),
            error.reason().map(|reason| format!("reason {reason:?}")),
            error.status().map(|status| format!("HTTP {status}")),
            error.code().map(|code| format!("code {}", self.name(code))),
            error.request_id().map(|id| format!("request ID {id}")),
        ];
        parts.into_iter().flatten().collect::<Vec<String>>().join(", ")
    }
}

/// An address or a sentence has punctuation or spaces. An ID or a token that was never seen is long,
/// or has digits among its letters. A name such as `sha256` has a few digits at most, at its end.
fn is_word(word: &str) -> bool {
    let letters: &str = word.trim_end_matches(|c: char| c.is_ascii_digit());
    word.len() <= MAX_WORD_BYTES
        && word.len() - letters.len() <= 4
        && letters.chars().all(|c: char| c.is_alphabetic() || c.is_control())
}

/// Returns those of our own `words` that the error's text has, in the text's order. This tells what
/// an error is about, and quotes nothing else of it.
pub fn mentioned(error: &Error, words: &'static str) -> Vec<&'static str> {
    let text: String = error.to_string();
    let said = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    said.filter_map(|said| words.split_whitespace().find(|word| *word == said)).collect()
}
