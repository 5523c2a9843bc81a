//! What the command says on stderr.

use std::env;
use std::io::{self, IsTerminal, Write};

use crate::patient::write_patiently;
use crate::{escape, pasted};

const MAX_EXCERPT_CHARS: usize = 200;

/// No real credential is shorter, and hiding shorter strings would garble ordinary words.
const MIN_SECRET_BYTES: usize = 6;

/// Writes a line to stderr. `eprintln!` would panic if that is closed.
pub fn say(message: &str) {
    let _ = write_patiently(io::stderr(), format!("keycard-users: {message}\n").as_bytes());
}

pub fn warn(warnings: &[String]) {
    for warning in warnings {
        say(&format!("warning: {warning}"));
    }
}

/// The start of a server's text, safe for a terminal and a log.
pub fn excerpt(text: &str) -> String {
    let text = without_secrets(text);
    match text.char_indices().nth(MAX_EXCERPT_CHARS) {
        Some((end, _)) => escape::visible(&text[..end]) + "…",
        None => escape::visible(&text),
    }
}

pub fn without_secrets(text: &str) -> String {
    let secrets = ["KEYCARD_API_API_KEY", "KEYCARD_API_CLIENT_SECRET"].map(env::var);
    let secrets = secrets.iter().flatten().map(|secret| pasted::trim(secret));
    secrets
        .filter(|secret| secret.len() >= MIN_SECRET_BYTES)
        .fold(text.to_owned(), |text, secret| text.replace(secret, "[redacted]"))
}

pub fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A running count for a person at a terminal, shown until it is dropped.
pub struct Progress {
    shown: usize,
}

impl Progress {
    pub fn show(so_far: u64, noun: &str, would_overwrite: bool) -> Self {
        if would_overwrite || !io::stderr().is_terminal() {
            return Self { shown: 0 };
        }
        let line = format!("fetching... {so_far} {noun}s");
        // Back to the margin, so that what `head` or `grep` prints meanwhile overwrites it.
        let _ = write!(io::stderr(), "{line}\r");
        Self { shown: line.len() }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        // Spaces, since not every terminal knows the escape code that clears a line.
        if self.shown > 0 {
            let _ = write!(io::stderr(), "{}\r", " ".repeat(self.shown));
        }
    }
}
