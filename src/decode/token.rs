//! Reads a successful reply to a token request, without ever quoting it.

use std::time::Duration;

use super::json::Json;
use super::raw::Raw;
use crate::error::secrets::Secrets;
use crate::message::Reply;
use crate::message::headers::is_bearer_token;
use crate::{Error, ErrorKind};

const DEFAULT_LIFETIME: Duration = Duration::from_secs(3600);

pub(crate) struct Grant {
    pub(crate) token: String,
    pub(crate) lifetime: Duration,
}

pub(super) fn grant(reply: &Reply, secrets: Secrets<'_>) -> Result<Grant, Error> {
    let json = Json::new(reply, secrets)?.prepared()?;
    let body = json.raw()?;
    let unexpected =
        |problem: &str| Error::new(ErrorKind::Decode, format!("unexpected reply: {problem}"));

    let token = body.get("access_token").string().unwrap_or_default().trim().to_owned();
    if !is_bearer_token(&token) {
        return Err(unexpected("access_token is missing or is not valid in a header"));
    }
    let kind = body.get("token_type");
    if !kind.is_null() && !kind.string().is_some_and(|kind| kind.eq_ignore_ascii_case("bearer")) {
        return Err(unexpected("token_type is not Bearer"));
    }
    let lifetime =
        lifetime(body.get("expires_in")).ok_or_else(|| unexpected("expires_in is not a number"))?;
    Ok(Grant { token, lifetime })
}

/// Some servers put the number in a string.
fn lifetime(expires_in: Raw<'_>) -> Option<Duration> {
    if expires_in.is_null() {
        return Some(DEFAULT_LIFETIME);
    }
    let seconds: f64 = match expires_in.string() {
        Some(text) => text.trim().parse().ok()?,
        None => expires_in.number()?.parse().ok()?,
    };
    if seconds.is_nan() {
        return None;
    }
    Some(Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX))
}
