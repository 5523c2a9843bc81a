//! Reads a reply whose status is not a success.

use std::time::SystemTime;

use super::json::without_bom;
use super::raw::Raw;
use super::retry_headers::{is_transient, requested_wait};
use super::surrogates;
use crate::error::quote::Secrets;
use crate::message::Reply;
use crate::{Error, ErrorKind};

pub(super) fn read(reply: &Reply, secrets: Secrets<'_>, now: SystemTime) -> Error {
    let status = reply.status;
    if (300..400).contains(&status) {
        let target = secrets.excerpt(reply.headers.get("location").unwrap_or("an unnamed target"));
        let message = format!("HTTP {status}: a redirect to {target}, which is not followed");
        let error = Error::new(ErrorKind::Redirect, message);
        return error.with_status(status).with_advice("check the base URL");
    }

    let mut text = String::from_utf8_lossy(without_bom(&reply.body));
    surrogates::repair(&mut text);
    let body = Raw::new(&text).unwrap_or(Raw::NULL);
    // The body may be Keycard's error object, that object inside `error`, an OAuth error, or an RFC
    // 9457 problem.
    let nested = body.get("error");
    let code = first_stated(&[body.get("code"), nested.get("code"), nested], secrets);
    let wordings = [
        body.get("message"),
        nested.get("message"),
        body.get("error_description"),
        body.get("detail"),
        body.get("title"),
    ];
    let said = first_stated(&wordings, secrets);

    let mut message = format!("HTTP {status}");
    if let Some(code) = &code {
        message.extend([" (", code, ")"]);
    }
    let said = said.or_else(|| code.is_none().then(|| describe(&text, secrets)));
    if let Some(said) = said.filter(|said| !said.is_empty()) {
        message.extend([": ", &said]);
    }

    let kind = if matches!(status, 401 | 403) { ErrorKind::Auth } else { ErrorKind::Status };
    let mut error = Error::new(kind, message);
    // A 403 from the API itself has a code, so this one may come from something in between.
    if status == 403 && code.is_none() {
        error = error.with_advice(
            "check that no firewall or proxy blocks this, and that the credentials have permission",
        );
    }
    error
        .with_status(status)
        .with_code(code)
        .with_retryable(is_transient(status, &reply.headers))
        .with_retry_after(requested_wait(&reply.headers, now))
}

/// Returns an excerpt of the first candidate that is a number or a non-empty string.
fn first_stated(candidates: &[Raw<'_>], secrets: Secrets<'_>) -> Option<String> {
    for value in candidates {
        if let Some(number) = value.number() {
            return Some(secrets.excerpt(number));
        }
        if let Some(text) = value.string().filter(|text| !text.is_empty()) {
            return Some(secrets.excerpt(&text));
        }
    }
    None
}

/// Describes a body in an unknown format. For an HTML page, only the title is worth quoting.
fn describe(body: &str, secrets: Secrets<'_>) -> String {
    let lower = body.to_ascii_lowercase();
    if !["<!doctype html", "<html", "<title", "<h1"].iter().any(|tag| lower.contains(tag)) {
        return secrets.excerpt(body);
    }
    let title = ["<title", "<h1"].iter().find_map(|tag| {
        let (_, rest) = body[lower.find(tag)?..].split_once('>')?;
        Some(format!(", titled \"{}\"", secrets.excerpt(rest.split("</").next()?)))
    });
    format!("an HTML page answered instead of the API{}", title.unwrap_or_default())
}
