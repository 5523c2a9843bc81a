//! What the command says on stderr.

use std::{env, io};

use keycard_client::Error;

use crate::{escape, patient};

const MAX_EXCERPT_CHARS: usize = 200;

/// No real credential is shorter, and hiding shorter strings would garble ordinary words.
const MIN_SECRET_BYTES: usize = 6;

/// The library's words for its settings, and what a user of the command can do instead.
const IN_OUR_TERMS: &[(&str, &str)] = &[
    ("(max_retry_after)", "(--max-retry-after)"),
    ("use read_as with a type that fits, or the command's --keep-going", "use --keep-going"),
    ("Client::zone_users, or ", ""),
    (", max_reply_size)", "); try a smaller --page-size"),
    (", or in root_certificates", ""),
    (", or opt in with allow_insecure_http", ""),
    (
        "this route takes a zone's ID (Organization::zone_id), not an organization's",
        "try `keycard-users list`",
    ),
];

/// Writes a line to stderr. `eprintln!` would panic if that is closed.
pub fn say(message: &str) {
    let _ = patient::write_all(io::stderr(), format!("keycard-users: {message}\n").as_bytes());
}

pub fn describe(error: &Error) -> String {
    IN_OUR_TERMS.iter().fold(error.to_string(), |text, (theirs, ours)| text.replace(theirs, ours))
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
    let secrets = secrets.iter().flatten().map(|secret| secret.trim());
    secrets
        .filter(|secret| secret.len() >= MIN_SECRET_BYTES)
        .fold(text.to_owned(), |text, secret| text.replace(secret, "[redacted]"))
}

pub fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
