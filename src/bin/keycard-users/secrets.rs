//! Hides the credentials in text that the command is about to print.

use std::env;

use crate::pasted;

/// No real credential is shorter, and hiding shorter strings would garble ordinary words.
const MIN_SECRET_BYTES: usize = 6;

pub fn without_secrets(text: &str) -> String {
    let secrets = ["KEYCARD_API_API_KEY", "KEYCARD_API_CLIENT_SECRET"].map(env::var);
    let secrets = secrets.iter().flatten().map(|secret| pasted::trim(secret));
    secrets
        .filter(|secret| secret.len() >= MIN_SECRET_BYTES)
        .fold(text.to_owned(), |text, secret| text.replace(secret, "[redacted]"))
}

/// A service account's token stays inside the client, so [`without_secrets`] cannot hide it.
pub fn knows_every_secret() -> bool {
    env::var("KEYCARD_API_CLIENT_SECRET").ok().is_none_or(|secret| pasted::trim(&secret).is_empty())
}
