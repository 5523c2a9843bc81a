//! The two kinds of credentials, and where they come from.

use std::fmt;

use crate::message::headers::{MAX_HEADER_BYTES, is_bearer_token};
use crate::system::env::{self, API_KEY, CLIENT_ID, CLIENT_SECRET};
use crate::{Error, ErrorKind};

#[derive(Clone)]
pub(crate) enum Credentials {
    ApiKey(String),
    ServiceAccount { id: String, secret: String },
}

impl Credentials {
    pub(crate) fn api_key(key: &str) -> Result<Self, Error> {
        match key.trim() {
            "" => Err(missing("the API key is empty")),
            key if is_bearer_token(key) => Ok(Self::ApiKey(key.to_owned())),
            _ => Err(Error::config(format!(
                "the API key ({API_KEY}) must be at most {MAX_HEADER_BYTES} printable ASCII characters, with no space or line break inside and no quotes around it"
            ))),
        }
    }

    pub(crate) fn service_account(id: &str, secret: &str) -> Result<Self, Error> {
        let (id, secret) = (id.trim(), secret.trim());
        for (value, what, variable) in [(id, "ID", CLIENT_ID), (secret, "secret", CLIENT_SECRET)] {
            if value.is_empty() {
                return Err(missing(&format!("the service account has no client {what}")));
            }
            if value.contains(char::is_control) {
                return Err(Error::config(format!(
                    "the client {what} ({variable}) has a control character inside"
                )));
            }
        }
        Ok(Self::ServiceAccount { id: id.to_owned(), secret: secret.to_owned() })
    }

    /// Half a service account is an error even beside a key, which may see other users.
    pub(crate) fn from_env() -> Result<Self, Error> {
        match (env::non_empty(CLIENT_ID)?, env::non_empty(CLIENT_SECRET)?) {
            (None, None) => {
                Self::api_key(&env::get(API_KEY)?.ok_or_else(|| missing("no credentials"))?)
            }
            (id, secret) => {
                Self::service_account(&id.unwrap_or_default(), &secret.unwrap_or_default())
            }
        }
    }

    /// Points at quotes that were pasted with a credential. They are sent all the same, since
    /// nothing published says that a credential cannot have them.
    pub(crate) fn explain(&self, error: Error) -> Error {
        let quotes = ['"', '\'', '`', '“', '”', '‘', '’'];
        let is_quoted = |text: &str| text.starts_with(quotes) || text.ends_with(quotes);
        let (what, variable) = match self {
            _ if error.kind() != ErrorKind::Auth => return error,
            Self::ApiKey(key) if is_quoted(key) => ("API key", API_KEY),
            Self::ServiceAccount { id, .. } if is_quoted(id) => ("client ID", CLIENT_ID),
            Self::ServiceAccount { secret, .. } if is_quoted(secret) => {
                ("client secret", CLIENT_SECRET)
            }
            _ => return error,
        };
        error.with_note(&format!("the {what} ({variable}) has quotes around it: remove them"))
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

pub(crate) fn missing(problem: &str) -> Error {
    Error::config(format!("{problem}: set {API_KEY}, or both {CLIENT_ID} and {CLIENT_SECRET}"))
}
