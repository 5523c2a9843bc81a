//! What the command says on stderr.

use std::io;

use crate::blocking_write::write_blocking;
use crate::escape;

const MAX_EXCERPT_CHARS: usize = 200;
const MAX_NAME_CHARS: usize = 60;

/// Writes a line to stderr. `eprintln!` would panic if that is closed.
pub fn say(message: &str) {
    let _ = write_blocking(io::stderr(), format!("keycard-users: {message}\n").as_bytes());
}

pub fn warn(warnings: &[String]) {
    for warning in warnings {
        say(&format!("warning: {warning}"));
    }
}

/// The start of a server's or a file's text, safe for a terminal.
pub fn excerpt(text: &str) -> String {
    start_of(text, MAX_EXCERPT_CHARS)
}

/// An [`excerpt`] for a name, of which one message may have many.
pub fn short_excerpt(text: &str) -> String {
    start_of(text, MAX_NAME_CHARS)
}

fn start_of(text: &str, max_chars: usize) -> String {
    match text.char_indices().nth(max_chars) {
        Some((end, _)) => escape::visible(&text[..end]) + "…",
        None => escape::visible(text),
    }
}

/// Describes the first `max` items, and counts the rest.
pub fn first_few<T>(
    all: impl ExactSizeIterator<Item = T>,
    max: usize,
    describe: impl Fn(T) -> String,
) -> String {
    let rest = all.len().saturating_sub(max);
    let named = all.take(max).map(describe).collect::<Vec<String>>().join(", ");
    if rest == 0 { named } else { format!("{named} and {rest} more") }
}

pub fn count(number: u64, noun: &str) -> String {
    let plural = if noun.ends_with('s') { "es" } else { "s" };
    format!("{number} {noun}{}", if number == 1 { "" } else { plural })
}
