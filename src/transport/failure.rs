//! Puts ureq's errors in our terms.

use std::io;
use std::time::Duration;

use rustls::AlertDescription::CertificateRequired;
use rustls::Error::AlertReceived;

use super::agent::Stage;
use crate::error::quote::excerpt;
use crate::system::deadline::timed_out;
use crate::{Error, ErrorKind};

/// `peer` names the host, and the proxy if there is one.
#[cold]
pub(super) fn explain(error: ureq::Error, stage: Stage, peer: &str, timeout: Duration) -> Error {
    let too_large = |message: String| Error::new(ErrorKind::TooLarge, message);
    let (kind, retryable) = match &error {
        ureq::Error::Timeout(_) => {
            return timed_out(timeout).with_note(&format!("waited for {peer}"));
        }
        ureq::Error::BodyExceedsLimit(limit) => {
            let size = match limit % (1 << 20) {
                0 => format!("{} MiB", limit >> 20),
                _ => format!("{limit} bytes"),
            };
            return Error::past_size_limit(format!("the reply is larger than the limit of {size}"));
        }
        ureq::Error::LargeResponseHeader(_, limit) => {
            return too_large(format!("the reply's headers pass the limit of {limit} bytes"));
        }
        // The cause's type is not ureq's to export, which leaves its text. A proxy's limit is lower.
        ureq::Error::Protocol(cause) if cause.to_string().contains("too many headers") => {
            return too_large(format!("the reply from {peer} has more headers than the limit"));
        }
        ureq::Error::Tls(_) | ureq::Error::Rustls(_) => (ErrorKind::Tls, false),
        ureq::Error::Io(cause) if is_tls_refusal(cause, stage) => (ErrorKind::Tls, false),
        // A proxy's 4xx is a refusal. ureq gives the status only as text.
        ureq::Error::ConnectProxyFailed(reason) => {
            (ErrorKind::Connection, !reason.contains("responded 4"))
        }
        _ => (ErrorKind::Connection, true),
    };

    // The source is never ureq's or rustls's own error, whose types would become part of our API.
    let source = match error {
        ureq::Error::Io(cause) if cause.get_ref().is_none() => cause,
        ureq::Error::Io(cause) => io::Error::new(cause.kind(), excerpt(&cause.to_string())),
        other => io::Error::other(excerpt(&other.to_string())),
    };
    let mut detail = excerpt(&source.to_string());
    if detail.contains("CaUsedAsEndEntity") {
        detail = "its certificate is marked as a CA, and needs CA:FALSE or a separate CA".into();
    }
    let mut error = Error::new(kind, format!("the connection to {peer} failed: {detail}"));
    if detail.contains("UnknownIssuer") {
        error = error.with_advice(
            "a private CA must be in the file that SSL_CERT_FILE names, or in root_certificates",
        );
    }
    error.with_retryable(retryable).with_source(source)
}

/// The status with which a proxy refused a tunnel. ureq gives it only as text.
pub(super) fn proxy_status(error: &ureq::Error) -> Option<u16> {
    let ureq::Error::ConnectProxyFailed(reason) = error else { return None };
    let (_, status) = reason.split_once("responded ")?;
    status.get(..3)?.parse().ok()
}

/// Under TLS 1.3, one refusal comes after our side of the handshake. Any other fault of rustls's by
/// then is damage on the way, which a new connection may mend.
fn is_tls_refusal(error: &io::Error, stage: Stage) -> bool {
    let cause: Option<&rustls::Error> = error.get_ref().and_then(|cause| cause.downcast_ref());
    cause.is_some_and(|cause| {
        stage == Stage::Connecting || *cause == AlertReceived(CertificateRequired)
    })
}
