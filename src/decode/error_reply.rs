//! Reads a reply whose status is not a success.

use std::time::SystemTime;

use super::json::without_bom;
use super::raw::Raw;
use super::retry_headers::{is_transient, requested_wait};
use super::surrogates;
use crate::error::secrets::Secrets;
use crate::message::Reply;
use crate::{Error, ErrorKind};

/// How much of a reply an error may quote.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Quoting {
    Freely,
    /// The reply may hold a new token, which is not among the known secrets.
    UnlessItHasAToken,
}

impl Quoting {
    fn forbids(self, text: &str) -> bool {
        self == Self::UnlessItHasAToken && text.contains("access_token")
    }
}

pub(super) fn read(
    reply: &Reply,
    secrets: Secrets<'_>,
    quoting: Quoting,
    now: SystemTime,
) -> Error {
    let status = reply.status;
    if (300..400).contains(&status) {
        return redirect(reply, secrets, quoting);
    }

    let mut text = String::from_utf8_lossy(without_bom(&reply.body));
    surrogates::repair(&mut text);
    let (code, said): (Option<String>, Option<String>) = if quoting.forbids(&text) {
        (None, Some("the reply is not quoted, because it may hold a token".to_owned()))
    } else {
        quote(&text, secrets)
    };

    let mut message = format!("HTTP {status}");
    if let Some(code) = &code {
        message.extend([" (", code, ")"]);
    }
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

fn redirect(reply: &Reply, secrets: Secrets<'_>, quoting: Quoting) -> Error {
    let mut target: &str = reply.headers.get("location").unwrap_or("an unnamed target");
    if quoting.forbids(target) {
        target = "a target that may hold a token";
    }
    let (status, target): (u16, String) = (reply.status, secrets.excerpt(target));
    let message = format!("HTTP {status}: a redirect to {target}, which is not followed");
    Error::new(ErrorKind::Redirect, message).with_status(status).with_advice("check the base URL")
}

/// Returns the code, and the message with its details. A body that has neither is quoted instead.
fn quote(text: &str, secrets: Secrets<'_>) -> (Option<String>, Option<String>) {
    let body = Raw::new(text).unwrap_or(Raw::NULL);
    let (code, message) = code_and_message(body, secrets);
    if code.is_none() && message.is_none() {
        return (None, describe_html(text, secrets).or_else(|| Some(secrets.excerpt(text))));
    }
    let parts: Vec<String> = message.into_iter().chain(details(body, secrets)).collect();
    (code, Some(parts.join("; ")))
}

/// The body may be Keycard's error object, that object inside `error`, an OAuth error, or an RFC 9457
/// problem.
fn code_and_message(body: Raw<'_>, secrets: Secrets<'_>) -> (Option<String>, Option<String>) {
    let nested = body.get("error");
    let codes = [body.get("code"), nested.get("code"), nested];
    let wordings = [
        body.get("message"),
        nested.get("message"),
        body.get("error_description"),
        body.get("detail"),
        body.get("title"),
    ];
    (first_stated(&codes, secrets), first_stated(&wordings, secrets))
}

/// Keycard does not publish their shape, so they are shown as JSON.
fn details(body: Raw<'_>, secrets: Secrets<'_>) -> Option<String> {
    let candidates = [body, body.get("error")].map(|object| object.get("details").compact());
    let stated =
        candidates.iter().find(|json| !matches!(json.as_str(), "null" | "\"\"" | "[]" | "{}"));
    Some(format!("details: {}", secrets.excerpt(stated?)))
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

/// Describes the body if it is an HTML page, of which only the title is worth quoting.
fn describe_html(body: &str, secrets: Secrets<'_>) -> Option<String> {
    let lower = body.to_ascii_lowercase();
    if !["<!doctype html", "<html", "<title", "<h1"].iter().any(|tag| lower.contains(tag)) {
        return None;
    }
    let title = ["<title", "<h1"].iter().find_map(|tag| {
        let (_, rest) = body[lower.find(tag)?..].split_once('>')?;
        Some(format!(", titled \"{}\"", secrets.excerpt(rest.split("</").next()?)))
    });
    Some(format!("an HTML page answered instead of the API{}", title.unwrap_or_default()))
}
