//! The two kinds of credentials, and where they come from.

use std::fmt;

use crate::message::headers::{MAX_HEADER_BYTES, is_bearer_token};
use crate::spelling::trim;
use crate::system::env::{self, API_KEY, CLIENT_ID, CLIENT_SECRET};
use crate::{Error, ErrorKind};

#[derive(Clone)]
pub(crate) enum Credentials {
    ApiKey(String),
    ServiceAccount { id: String, secret: String },
}

impl Credentials {
    /// An error names the argument or the variable that the value came `from`.
    pub(crate) fn api_key(key: &str, from: &str) -> Result<Self, Error> {
        let key = trimmed(key, from)?;
        if !is_bearer_token(&key) {
            return Err(Error::config(format!(
                "{from} must be at most {MAX_HEADER_BYTES} printable ASCII characters, with no space inside and no quotes around it"
            )));
        }
        Ok(Self::ApiKey(key))
    }

    pub(crate) fn service_account(id: &str, secret: &str, from: [&str; 2]) -> Result<Self, Error> {
        Ok(Self::ServiceAccount { id: trimmed(id, from[0])?, secret: trimmed(secret, from[1])? })
    }

    /// A client ID without its secret, or the reverse, is an error even if an API key is set.
    /// Falling back to the key could list different users.
    pub(crate) fn from_env() -> Result<Self, Error> {
        let half = |set: &str, unset: &str| {
            let error = Error::config(format!("{set} is set, but not {unset}"));
            Err(error.with_advice(format!("set {unset}, or unset {set}")))
        };
        match (env::non_empty(CLIENT_ID)?, env::non_empty(CLIENT_SECRET)?) {
            (Some(id), Some(secret)) => {
                Self::service_account(&id, &secret, [CLIENT_ID, CLIENT_SECRET])
            }
            (Some(_), None) => half(CLIENT_ID, CLIENT_SECRET),
            (None, Some(_)) => half(CLIENT_SECRET, CLIENT_ID),
            (None, None) => {
                Self::api_key(&env::non_empty(API_KEY)?.ok_or_else(|| missing("set"))?, API_KEY)
            }
        }
    }

    /// Adds a hint to an `Auth` error if a credential was pasted with quotes around it. The quotes
    /// are not removed, because nothing published says that a credential cannot have them.
    pub(crate) fn explain(&self, error: Error) -> Error {
        if error.kind() != ErrorKind::Auth {
            return error;
        }
        let quotes = ['"', '\'', '`', '“', '”', '‘', '’'];
        let is_quoted = |text: &str| text.starts_with(quotes) || text.ends_with(quotes);
        let (what, variable) = match self {
            Self::ApiKey(key) if is_quoted(key) => ("API key", API_KEY),
            Self::ServiceAccount { id, .. } if is_quoted(id) => ("client ID", CLIENT_ID),
            Self::ServiceAccount { secret, .. } if is_quoted(secret) => {
                ("client secret", CLIENT_SECRET)
            }
            _ => return error,
        };
        let error = error.with_note(&format!("the {what} has quotes around it"));
        error.with_advice(format!("remove them where it is given, such as in {variable}"))
    }

    pub(crate) fn secret(&self) -> &str {
        let (Self::ApiKey(secret) | Self::ServiceAccount { secret, .. }) = self;
        secret
    }
}

impl fmt::Debug for Credentials {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ApiKey(_) => "ApiKey(..)",
            Self::ServiceAccount { .. } => "ServiceAccount(..)",
        })
    }
}

fn trimmed(value: &str, from: &str) -> Result<String, Error> {
    match trim(value) {
        "" => Err(Error::config(format!("{from} is empty"))),
        value if !value.contains(char::is_control) => Ok(value.to_owned()),
        _ => {
            Err(Error::config(format!("{from} contains a line break or another control character")))
        }
    }
}

/// `advice` is the start of a sentence that ends with the variables' names.
pub(crate) fn missing(advice: &str) -> Error {
    Error::config("no credentials")
        .with_advice(format!("{advice} both {CLIENT_ID} and {CLIENT_SECRET}, or {API_KEY}"))
}
