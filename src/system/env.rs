//! Reads environment variables.

use std::env::{self, VarError};

use crate::Error;
use crate::spelling::trim;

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

/// Counts an empty variable as unset, which is how CI systems pass a missing value.
pub(crate) fn non_empty(name: &str) -> Result<Option<String>, Error> {
    Ok(get(name)?.filter(|value| !value.is_empty()))
}
