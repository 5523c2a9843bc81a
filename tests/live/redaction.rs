//! Decides what may be printed of a server's replies, which can echo anything.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::env;
use std::fmt::Display;

use keycard_client::Error;

const CREDENTIALS: [&str; 3] =
    ["KEYCARD_API_CLIENT_ID", "KEYCARD_API_CLIENT_SECRET", "KEYCARD_API_API_KEY"];

const MAX_NAMES: usize = 20;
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

    /// Lists the first few of these fields, statuses or roles of the older route, if there are any.
    pub fn names<'a>(&self, names: impl Iterator<Item = &'a str>) -> Option<String> {
        first_few(names.map(|name| self.show(name, is_name(name))).collect())
    }

    /// Like `names`, for the identifiers of a zone's roles.
    pub fn roles<'a>(&self, names: impl Iterator<Item = &'a str>) -> Option<String> {
        first_few(names.map(|name| self.show(name, is_hyphenated_name(name))).collect())
    }

    fn show(&self, name: &str, looks_like_name: bool) -> String {
        let lower: String = name.to_lowercase();
        let reveals = |value: &String| {
            lower == *value || (value.len() >= MIN_PART_BYTES && lower.contains(value))
        };
        if looks_like_name && name.len() <= MAX_NAME_BYTES && !self.0.borrow().iter().any(reveals) {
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
            error.code().map(|code| format!("code {}", self.show(code, is_name(code)))),
            error.request_id().map(|id| format!("request ID {id}")),
        ];
        parts.into_iter().flatten().collect::<Vec<String>>().join(", ")
    }
}

fn first_few(names: BTreeSet<String>) -> Option<String> {
    let mut shown: Vec<&str> = names.iter().take(MAX_NAMES).map(String::as_str).collect();
    if names.len() > MAX_NAMES {
        shown.push("and more");
    }
    (!shown.is_empty()).then(|| shown.join(", "))
}

fn is_name(name: &str) -> bool {
    name.split('_').all(is_word)
}

/// A number after a hyphen more likely belongs to an ID or a token.
fn is_hyphenated_name(name: &str) -> bool {
    name.split('-').all(|part| part.starts_with(char::is_alphabetic) && is_name(part))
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
pub fn mentioned(error: &impl Display, words: &'static str) -> Vec<&'static str> {
    let text: String = error.to_string();
    let said = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    said.filter_map(|said| words.split_whitespace().find(|word| *word == said)).collect()
}
