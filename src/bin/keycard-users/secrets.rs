//! Hides the credentials and the values of custom headers in text that the command is about to print.

use std::cmp::Reverse;
use std::env;

use crate::pasted;

/// No real credential is shorter, and hiding shorter strings would garble ordinary words.
const MIN_SECRET_BYTES: usize = 6;

pub fn without_secrets(text: &str) -> String {
    let [key, secret, headers] = ["API_KEY", "CLIENT_SECRET", "CUSTOM_HEADERS"]
        .map(|name| env::var(format!("KEYCARD_API_{name}")).unwrap_or_default());
    let values = headers.lines().filter_map(|line| Some(line.split_once(':')?.1));
    let mut secrets: Vec<&str> = values.chain([&*key, &*secret]).map(pasted::trim).collect();
    secrets.retain(|secret| secret.len() >= MIN_SECRET_BYTES);
    // One secret may contain another.
    secrets.sort_by_key(|secret| Reverse(secret.len()));
    secrets.iter().fold(text.to_owned(), |text, secret| text.replace(secret, "[redacted]"))
}

/// A service account's token stays inside the client, so [`without_secrets`] cannot hide it.
pub fn knows_every_secret() -> bool {
    env::var("KEYCARD_API_CLIENT_SECRET").ok().is_none_or(|secret| pasted::trim(&secret).is_empty())
}
