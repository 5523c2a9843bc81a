//! One request and its reply over ureq, with ureq's errors put in our terms.

use std::io::{self, Read};
use std::time::Duration;

use ureq::{Agent, AsSendBody, Body, http};

use crate::error::quote::excerpt;
use crate::message::reply::Reply;
use crate::system::deadline::timed_out;
use crate::{Error, ErrorKind};

/// Only the message is wanted from an error reply.
const MAX_ERROR_BODY_BYTES: u64 = 64 * 1024;

/// `Content-Length` is only a claim, so it reserves no more than this.
const MAX_RESERVED_BYTES: u64 = 1024 * 1024;

pub(super) struct Exchange {
    pub(super) head: http::Request<()>,
    pub(super) body: Option<String>,
    pub(super) timeout: Duration,
    pub(super) max_reply_size: u64,
}

impl Exchange {
    pub(super) fn run(self, agent: &Agent) -> Result<Reply, Error> {
        let Self { head, body, timeout, max_reply_size } = self;
        let uri = head.uri().clone();
        let explain = |error: ureq::Error| explain(error, &uri, timeout);

        let response = match body {
            Some(body) => send(agent, head.map(|()| body), timeout),
            None => send(agent, head, timeout),
        };
        let (head, body) = response.map_err(explain)?.into_parts();
        let headers = head.headers.iter().map(|(name, value)| {
            (name.as_str().to_owned(), String::from_utf8_lossy(value.as_bytes()).into_owned())
        });
        let mut reply =
            Reply { status: head.status.as_u16(), headers: headers.collect(), body: Vec::new() };
        if reply.is_success() {
            reply.body = read_whole(body, max_reply_size)
                .map_err(|error| explain(error).with_status(reply.status))?;
        } else {
            // The status stands whatever becomes of the body.
            let _ = body.into_reader().take(MAX_ERROR_BODY_BYTES).read_to_end(&mut reply.body);
        }
        Ok(reply)
    }
}

/// ureq shares the connect timeout out among a host's addresses, so it has to be the attempt's.
fn send(
    agent: &Agent,
    mut request: http::Request<impl AsSendBody>,
    timeout: Duration,
) -> Result<http::Response<Body>, ureq::Error> {
    // Only where needed: ureq does not keep TLS sessions for a request with settings of its own.
    if agent.config().timeouts().connect != Some(timeout) {
        request = agent.configure_request(request).timeout_connect(Some(timeout)).build();
    }
    agent.run(request)
}

fn read_whole(body: Body, limit: u64) -> Result<Vec<u8>, ureq::Error> {
    let claimed = body.content_length().unwrap_or(0);
    if claimed > limit {
        return Err(ureq::Error::BodyExceedsLimit(limit));
    }
    let mut bytes = Vec::with_capacity(claimed.min(MAX_RESERVED_BYTES) as usize);
    // This limit applies after decompression.
    body.into_with_config().limit(limit).reader().read_to_end(&mut bytes)?;
    Ok(bytes)
}

#[cold]
fn explain(error: ureq::Error, uri: &http::Uri, timeout: Duration) -> Error {
    let host = uri.authority().map_or("", |authority| authority.as_str());
    let (kind, retryable) = match &error {
        ureq::Error::Timeout(_) => return timed_out(timeout),
        ureq::Error::BodyExceedsLimit(limit) => {
            let mebibytes = if limit % (1 << 20) == 0 {
                format!("{} MiB, ", limit >> 20)
            } else {
                String::new()
            };
            let message = format!(
                "the reply is larger than the limit of {limit} bytes ({mebibytes}max_reply_size)"
            );
            return Error::new(ErrorKind::TooLarge, message);
        }
        ureq::Error::LargeResponseHeader(_, limit) => {
            return Error::new(
                ErrorKind::TooLarge,
                format!("the reply's headers are larger than the limit of {limit} bytes"),
            );
        }
        // The cause's type is not ureq's to export, which leaves its text.
        ureq::Error::Protocol(cause) if cause.to_string().contains("too many headers") => {
            return Error::new(ErrorKind::TooLarge, "the reply's headers pass the limit of 128");
        }
        ureq::Error::Tls(_) | ureq::Error::Rustls(_) => (ErrorKind::Tls, false),
        // rustls reports through `io::Error`, and nothing else here uses this kind.
        ureq::Error::Io(cause) if cause.kind() == io::ErrorKind::InvalidData => {
            (ErrorKind::Tls, false)
        }
        // A proxy's 4xx is a refusal. ureq gives the status only as text.
        ureq::Error::ConnectProxyFailed(reason) => {
            (ErrorKind::Connection, !reason.contains("responded 4"))
        }
        _ => (ErrorKind::Connection, true),
    };

    let (detail, cause_kind) = match &error {
        ureq::Error::Io(cause) => (excerpt(&cause.to_string()), cause.kind()),
        other => (excerpt(&other.to_string()), io::ErrorKind::Other),
    };
    let mut message = format!("the connection to {host} failed: {detail}");
    if detail.contains("UnknownIssuer") {
        message.push_str("; to trust a private CA, set SSL_CERT_FILE or use root_certificates");
    }
    // The source is never ureq's or rustls's own error, whose types would become part of our API.
    let source = match error {
        ureq::Error::Io(cause) if cause.get_ref().is_none() => cause,
        _ => io::Error::new(cause_kind, detail),
    };
    Error::new(kind, message).with_retryable(retryable).with_source(source)
}
