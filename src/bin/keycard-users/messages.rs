//! What the command says on stderr.

use std::io;

use crate::blocking_write::write_blocking;
use crate::escape;
use crate::secrets::without_secrets;

const MAX_EXCERPT_CHARS: usize = 200;

/// Writes a line to stderr. `eprintln!` would panic if that is closed.
pub fn say(message: &str) {
    let _ = write_blocking(io::stderr(), format!("keycard-users: {message}\n").as_bytes());
}

pub fn warn(warnings: &[String]) {
    for warning in warnings {
        say(&format!("warning: {warning}"));
    }
}

/// The start of a server's or a file's text, safe for a terminal and a log.
pub fn excerpt(text: &str) -> String {
    let text = without_secrets(text);
    match text.char_indices().nth(MAX_EXCERPT_CHARS) {
        Some((end, _)) => escape::visible(&text[..end]) + "…",
        None => escape::visible(&text),
    }
}

pub fn count(number: u64, noun: &str) -> String {
    let plural: &str = if noun.ends_with('s') { "es" } else { "s" };
    format!("{number} {noun}{}", if number == 1 { "" } else { plural })
}
