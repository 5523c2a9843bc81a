//! Reads the reply to a token request, without ever quoting it.

use std::time::Duration;

use serde_json::Value;

use super::json::Json;
use crate::error::quote::Secrets;
use crate::message::Reply;
use crate::message::headers::is_bearer_token;
use crate::{Error, ErrorKind};

const DEFAULT_LIFETIME_SECONDS: f64 = 3600.0;

pub(crate) struct Grant {
    pub(crate) token: String,
    pub(crate) lifetime: Duration,
}

pub(crate) fn grant(reply: &Reply, secrets: Secrets<'_>) -> Result<Grant, Error> {
    let body = Json::new(reply, secrets)?.parse_unquoted()?;
    let unexpected =
        |problem: &str| Error::new(ErrorKind::Decode, format!("unexpected reply: {problem}"));

    let token = body["access_token"]
        .as_str()
        .map(str::trim)
        .filter(|token| is_bearer_token(token))
        .ok_or_else(|| unexpected("access_token is missing or cannot go in a header"))?;
    let kind = &body["token_type"];
    if !kind.is_null() && !kind.as_str().is_some_and(|kind| kind.eq_ignore_ascii_case("bearer")) {
        return Err(unexpected("token_type is not Bearer"));
    }
    let seconds = match &body["expires_in"] {
        Value::Null => Some(DEFAULT_LIFETIME_SECONDS),
        Value::String(text) => text.trim().parse().ok(),
        other => other.as_f64(),
    };
    let seconds = seconds
        .filter(|seconds| !seconds.is_nan())
        .ok_or_else(|| unexpected("expires_in is not a number"))?;
    let lifetime = Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX);
    Ok(Grant { token: token.to_owned(), lifetime })
}
