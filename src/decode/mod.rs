//! Turns a reply into a value or an error. It does no I/O.

mod checked_fields;
mod error_reply;
mod json;
mod locate;
mod memory;
mod page;
mod raw;
mod retry_headers;
mod surrogates;
mod token;

use std::time::SystemTime;

use serde::de::DeserializeOwned;

pub(crate) use checked_fields::{Checkable, CheckedFields, HeldRole, ZoneFields};
pub(crate) use page::{Body, Envelope, Listed, MoreFlags, page, page_as};
pub(crate) use token::Grant;

use crate::Error;
use crate::error::secrets::Secrets;
use crate::message::Reply;
use error_reply::Quoting;
use json::Json;

/// Reads the body of a successful reply.
pub(crate) type Decoder<T> = fn(&Reply, Secrets<'_>) -> Result<T, Error>;

pub(crate) fn reply<T>(
    reply: &Reply,
    secrets: Secrets<'_>,
    decoder: Decoder<T>,
) -> Result<T, Error> {
    if !reply.is_success() {
        return Err(error_reply::read(reply, secrets, Quoting::Freely, SystemTime::now()));
    }
    decoder(reply, secrets).map_err(|error| error.with_status(reply.status))
}

/// Like [`reply`], for a token request.
pub(crate) fn token_reply(reply: &Reply, secrets: Secrets<'_>) -> Result<Grant, Error> {
    if !reply.is_success() {
        return Err(error_reply::read(
            reply,
            secrets,
            Quoting::UnlessItHasAToken,
            SystemTime::now(),
        ));
    }
    self::reply(reply, secrets, token::grant)
}

/// The decoder for one value of any type.
pub(crate) fn any<T: DeserializeOwned>(reply: &Reply, secrets: Secrets<'_>) -> Result<T, Error> {
    Json::new(reply, secrets)?.prepared()?.parse()
}
