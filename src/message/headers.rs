//! Header lists, and the rules for the headers that a caller may add.

use std::fmt;

use super::request_id;
use crate::Error;

/// Keeps every request well inside ureq's output buffer.
pub(crate) const MAX_HEADER_BYTES: usize = 16 * 1024;
const MAX_HEADERS: usize = 64;

/// These carry the credentials, pick the origin or frame the message.
const RESERVED: [&str; 11] = [
    "accept-encoding",
    "authorization",
    "connection",
    "content-length",
    "expect",
    "host",
    "proxy-authorization",
    "range",
    "te",
    "transfer-encoding",
    "upgrade",
];

/// Headers in order, with lower-case names.
#[derive(Clone, Default)]
pub(crate) struct Headers(Vec<(String, String)>);

impl Headers {
    /// Sets a caller's header. An error never echoes the value or a malformed name, as either
    /// may be a secret.
    pub(crate) fn set_checked(&mut self, name: &str, value: &str) -> Result<(), Error> {
        let in_token =
            |byte: u8| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte);
        if !(1..=255).contains(&name.len()) || !name.bytes().all(in_token) {
            return Err(Error::invalid_input(
                "a header name must be 1 to 255 letters, digits or symbols such as `-`",
            ));
        }
        let (name, value) = (name.to_ascii_lowercase(), value.trim());
        let problem = if RESERVED.contains(&name.as_str()) {
            "is the client's own header and cannot be set".to_owned()
        } else if !value.bytes().all(|byte| matches!(byte, b'\t' | b' '..=b'~')) {
            "must be printable ASCII on one line".to_owned()
        } else if value.len() > MAX_HEADER_BYTES {
            format!("must be at most {MAX_HEADER_BYTES} bytes")
        } else if self.0.len() >= MAX_HEADERS && self.get(&name).is_none() {
            format!("exceeds the limit of {MAX_HEADERS} headers")
        } else {
            if name == request_id::HEADER {
                request_id::check(value)?;
            }
            self.set(&name, value);
            return Ok(());
        };
        Err(Error::invalid_input(format!("the header `{name}` {problem}")))
    }

    /// Replaces the header of this lower-case name, or adds it at the end.
    pub(crate) fn set(&mut self, name: &str, value: &str) {
        match self.0.iter_mut().find(|header| header.0 == name) {
            Some(header) => value.clone_into(&mut header.1),
            None => self.0.push((name.to_owned(), value.to_owned())),
        }
    }

    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        self.iter().find(|header| header.0.eq_ignore_ascii_case(name)).map(|header| header.1)
    }

    /// The values of a caller's headers, any of which may be a gateway's secret.
    pub(crate) fn secrets(&self) -> impl Iterator<Item = &str> {
        self.iter().filter(|(name, _)| *name != request_id::HEADER).map(|(_, value)| value)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }
}

impl FromIterator<(String, String)> for Headers {
    fn from_iter<I: IntoIterator<Item = (String, String)>>(headers: I) -> Self {
        Self(headers.into_iter().collect())
    }
}

/// Names only: any value may be a secret.
impl fmt::Debug for Headers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter().map(|(name, _)| name)).finish()
    }
}

pub(crate) fn is_bearer_token(text: &str) -> bool {
    (1..=MAX_HEADER_BYTES).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_graphic())
}
