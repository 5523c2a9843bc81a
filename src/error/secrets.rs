//! Hides the secrets that a careless server echoes in its reply.
//!
//! A list of spellings will always miss one. Escaping leaves ASCII letters and digits alone, so those
//! are what gives a secret away.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::quote::excerpt;

/// No real credential is shorter, and hiding shorter strings would garble ordinary words.
const MIN_SECRET_BYTES: usize = 6;

/// A word has to share this many letters and digits with a secret to be hidden.
const MIN_SHARED: usize = 8;

const REDACTED: &str = "[redacted]";

/// The credentials and custom headers of a request.
#[derive(Clone, Copy)]
pub(crate) struct Secrets<'a>(pub(crate) &'a [&'a str]);

impl Secrets<'_> {
    /// Returns an [`excerpt`] without the secrets. They are removed first, so that shortening the
    /// text cannot leave half of one.
    pub(crate) fn excerpt(self, text: &str) -> String {
        let traces = Traces::of(self.0);
        let mut hidden = String::new();
        for piece in self.without_whole_secrets(text).split_inclusive(ends_word) {
            let word: &str = piece.trim_end_matches(ends_word);
            hidden += if traces.are_in(word) { REDACTED } else { word };
            hidden += &piece[word.len()..];
        }
        excerpt(&hidden)
    }

    /// This keeps the rest of a word readable, and finds a secret that is short or has a space.
    fn without_whole_secrets(self, text: &str) -> String {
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
        text
    }
}

fn ends_word(c: char) -> bool {
    c.is_whitespace() || c == '"'
}

/// What remains of the secrets after any escaping.
#[derive(Default)]
struct Traces<'a> {
    /// Each secret's runs of letters and digits. A word that has them all, in order, is an escaped
    /// secret.
    runs: Vec<Vec<&'a str>>,
    /// The pieces of those runs. A word that has one is part of a secret, such as a token without
    /// its `Bearer`, or a key that the server cut off.
    pieces: HashSet<&'a [u8]>,
}

impl<'a> Traces<'a> {
    fn of(secrets: &[&'a str]) -> Self {
        let mut traces = Self::default();
        for secret in secrets {
            let runs = secret.split(|c: char| !c.is_ascii_alphanumeric());
            let runs: Vec<&str> = runs.filter(|run| !run.is_empty()).collect();
            let pieces = runs.iter().flat_map(|run| run.as_bytes().windows(MIN_SHARED));
            traces.pieces.extend(pieces.filter(|piece| !could_be_in_ordinary_word(piece)));
            if runs.concat().len() >= MIN_SHARED {
                traces.runs.push(runs);
            }
        }
        traces
    }

    fn are_in(&self, word: &str) -> bool {
        word.as_bytes().windows(MIN_SHARED).any(|piece| self.pieces.contains(piece))
            || self.runs.iter().any(|runs| has_in_order(word, runs))
    }
}

fn has_in_order(mut text: &str, runs: &[&str]) -> bool {
    for run in runs {
        // A search starts by reading the whole run, which would make many short words slow.
        if run.len() > text.len() {
            return false;
        }
        let Some((_, rest)) = text.split_once(run) else { return false };
        text = rest;
    }
    true
}

/// This is true for `permissi`, `Organiza` and `ORGANIZA`. A custom header may have such a word, and
/// the server's message has to stay readable.
fn could_be_in_ordinary_word(piece: &[u8]) -> bool {
    let is_lower_case =
        piece[0].is_ascii_alphabetic() && piece[1..].iter().all(u8::is_ascii_lowercase);
    is_lower_case || piece.iter().all(u8::is_ascii_uppercase)
}
