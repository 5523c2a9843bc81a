//! Puts ureq's errors in our terms.

use std::io;
use std::time::Duration;

use rustls::AlertDescription::CertificateRequired;
use rustls::Error::AlertReceived;

use crate::error::quote::excerpt;
use crate::system::deadline::timed_out;
use crate::{Error, ErrorKind};

/// `peer` names the host, and the proxy if there is one.
#[cold]
pub(super) fn explain(error: ureq::Error, peer: &str, timeout: Duration) -> Error {
    let (kind, retryable) = match &error {
        ureq::Error::Timeout(_) => {
            return timed_out(timeout).with_note(&format!("waited for {peer}"));
        }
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
        // Under TLS 1.3 this refusal comes after our side of the handshake. Any other fault of
        // rustls's by then is damage on the way, which a new connection may mend.
        _ if tls_cause(&error) == Some(&AlertReceived(CertificateRequired)) => {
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
        ureq::Error::Rustls(cause) => (excerpt(&cause.to_string()), io::ErrorKind::InvalidData),
        other => (excerpt(&other.to_string()), io::ErrorKind::Other),
    };
    let mut message = format!("the connection to {peer} failed: {detail}");
    if detail.contains("UnknownIssuer") {
        message.push_str(
            "; a private CA must be in the file that SSL_CERT_FILE names, or in root_certificates",
        );
    }
    // The source is never ureq's or rustls's own error, whose types would become part of our API.
    let source = match error {
        ureq::Error::Io(cause) if cause.get_ref().is_none() => cause,
        _ => io::Error::new(cause_kind, detail),
    };
    Error::new(kind, message).with_retryable(retryable).with_source(source)
}

pub(super) fn tls_cause(error: &ureq::Error) -> Option<&rustls::Error> {
    let ureq::Error::Io(cause) = error else { return None };
    cause.get_ref()?.downcast_ref()
}
