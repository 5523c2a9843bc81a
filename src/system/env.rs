//! Reads environment variables.

use std::env::{self, VarError};

use crate::Error;

pub(crate) const API_KEY: &str = "KEYCARD_API_API_KEY";
pub(crate) const CLIENT_ID: &str = "KEYCARD_API_CLIENT_ID";
pub(crate) const CLIENT_SECRET: &str = "KEYCARD_API_CLIENT_SECRET";
pub(crate) const BASE_URL: &str = "KEYCARD_API_BASE_URL";
pub(crate) const CUSTOM_HEADERS: &str = "KEYCARD_API_CUSTOM_HEADERS";

/// The trimmed value, or `None` if the variable is unset.
pub(crate) fn get(name: &str) -> Result<Option<String>, Error> {
    match env::var(name) {
        Ok(value) => Ok(Some(trim(&value).to_owned())),
        Err(VarError::NotPresent) => Ok(None),
        // The standard error would echo the value.
        Err(VarError::NotUnicode(_)) => Err(Error::config(format!("{name} is not valid Unicode"))),
    }
}

/// Removes surrounding whitespace and the invisible characters that come with a pasted setting.
///
/// The command has the same rule in `pasted.rs`, and hides a secret only if both agree.
pub(crate) fn trim(value: &str) -> &str {
    value.trim_matches(|c: char| c.is_whitespace() || is_invisible(c))
}

/// A byte order mark, a soft hyphen, a zero-width space, a word joiner or a direction mark.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{feff}' | '\u{ad}' | '\u{200b}' | '\u{2060}' | '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Counts an empty variable as unset, which is how CI systems pass a missing value.
pub(crate) fn non_empty(name: &str) -> Result<Option<String>, Error> {
    Ok(get(name)?.filter(|value| !value.is_empty()))
}
