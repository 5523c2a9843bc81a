//! Converts ureq's errors to this crate's.

use std::io;
use std::time::Duration;

use rustls::AlertDescription::{
    CertificateRequired, HandshakeFailure, InsufficientSecurity, ProtocolVersion,
};
use rustls::CertificateError::{
    BadSignature, UnknownIssuer, UnsupportedSignatureAlgorithmContext,
    UnsupportedSignatureAlgorithmForPublicKeyContext,
};
use rustls::Error::{AlertReceived, InvalidCertificate, InvalidMessage, PeerIncompatible};
use rustls::InvalidMessage::InvalidContentType;
use rustls::pki_types::alg_id::{ECDSA_P521, ECDSA_SHA256, ECDSA_SHA384, ECDSA_SHA512};

use super::agent::Stage;
use super::tls::Provider;
use crate::error::quote::excerpt;
use crate::system::attempt_timer::{rounded, timed_out};
use crate::{Error, ErrorKind, Reason};

const CHECK_NETWORK: &str = "check the network, the base URL and any proxy or firewall";
const CHECK_ROOT: &str =
    "check the trusted root: the CA may have replaced it with another that has the same name";

/// Where a request was sent, for error messages.
pub(super) struct Peer {
    /// The host, and the proxy if there is one.
    pub(super) name: String,
    /// Whether the proxy's own URL starts with `https://`.
    pub(super) has_tls_proxy: bool,
    /// Whether the proxy's URL has a user name.
    pub(super) has_proxy_login: bool,
    pub(super) tls_provider: Provider,
}

#[cold]
pub(super) fn explain(error: ureq::Error, stage: Stage, peer: &Peer, timeout: Duration) -> Error {
    let name = &peer.name;
    if let Some(error) = exceeded_limit(&error, name) {
        return error;
    }
    if let Some(status) = proxy_status(&error) {
        return refused_tunnel(status, peer).with_source(source(error));
    }
    let cause = tls_cause(&error).cloned();
    let explained = match error {
        ureq::Error::Timeout(_) => out_of_time(stage, name, timeout),
        _ if is_tls_refusal(&error, stage) => refused_tls(error, peer),
        _ => failed(ErrorKind::Connection, error, name).with_advice(CHECK_NETWORK),
    };
    // A plain proxy may answer a handshake with an error, close, or wait for the end of a line.
    let may_be_plain = matches!(cause, None | Some(InvalidMessage(_)));
    if stage == Stage::ReachingProxy && peer.has_tls_proxy && may_be_plain {
        return explained.with_advice(
            "check the proxy's URL: most proxies use plain HTTP, even for an https:// base, and need http://",
        );
    }
    explained
}

fn exceeded_limit(error: &ureq::Error, peer: &str) -> Option<Error> {
    let too_large = |message: String| Some(Error::new(ErrorKind::TooLarge, message));
    match error {
        ureq::Error::BodyExceedsLimit(limit) => {
            let size = match limit % (1 << 20) {
                0 => format!("{} MiB", limit >> 20),
                _ => format!("{limit} bytes"),
            };
            Some(Error::over_size_limit(format!("the reply is larger than the limit of {size}")))
        }
        ureq::Error::LargeResponseHeader(_, limit) => {
            too_large(format!("the reply's headers exceed the limit of {limit} bytes"))
        }
        // ureq does not export the cause's type, so only its text identifies it. The message gives
        // no number, because the limit is lower for a proxy's reply.
        ureq::Error::Protocol(cause) if cause.to_string().contains("too many headers") => {
            too_large(format!("the reply from {peer} has more headers than the limit"))
        }
        _ => None,
    }
}

/// The status with which a proxy refused a tunnel. ureq gives it only as text.
pub(super) fn proxy_status(error: &ureq::Error) -> Option<u16> {
    let ureq::Error::ConnectProxyFailed(reason) = error else { return None };
    let (_, status) = reason.split_once("responded ")?;
    status.get(..3)?.parse().ok()
}

fn refused_tunnel(status: u16, peer: &Peer) -> Error {
    let error = Error::new(ErrorKind::Connection, format!("{} answered HTTP {status}", peer.name));
    let error = error.with_retryable(!(400..500).contains(&status));
    if status == 407 && peer.has_proxy_login {
        return error.with_note("it refused the login").with_advice(
            "check the user and the password in its URL, and that special characters are percent-encoded, \
             such as `%` as %25; only Basic is supported, not Negotiate or NTLM",
        );
    }
    if status == 407 {
        return error.with_note("it requires a login").with_advice(
            "give one in its URL, as http://user:password@host:port; only Basic is supported, not Negotiate or NTLM",
        );
    }
    error.with_advice("check the base URL, and that the proxy is allowed and able to reach it")
}

fn out_of_time(stage: Stage, peer: &str, timeout: Duration) -> Error {
    if stage == Stage::Connected {
        return timed_out(timeout).with_note(&format!("waited for {peer}"));
    }
    let message =
        format!("timed out: no connection was made to {peer} within {:?}", rounded(timeout));
    Error::new(ErrorKind::Timeout, message)
        .with_reason(Reason::ConnectTimeout)
        .with_advice(CHECK_NETWORK)
}

fn tls_cause(error: &ureq::Error) -> Option<&rustls::Error> {
    match error {
        ureq::Error::Rustls(cause) => Some(cause),
        ureq::Error::Io(cause) => cause.get_ref()?.downcast_ref(),
        _ => None,
    }
}

/// Whether TLS was refused, which a retry cannot fix. Under TLS 1.3, the demand for a client
/// certificate arrives after the client has finished its handshake. Any other rustls error at that
/// stage is corruption in transit, which a new connection may fix.
fn is_tls_refusal(error: &ureq::Error, stage: Stage) -> bool {
    if matches!(error, ureq::Error::Tls(_) | ureq::Error::Rustls(_)) {
        return true;
    }
    let Some(cause) = tls_cause(error) else { return false };
    stage != Stage::Connected || *cause == AlertReceived(CertificateRequired)
}

fn refused_tls(error: ureq::Error, peer: &Peer) -> Error {
    let cause = tls_cause(&error).cloned();
    if let Some(explained) = cause.as_ref().and_then(|cause| unverifiable(cause, peer)) {
        return explained.with_source(source(error));
    }
    let refused = failed(ErrorKind::Tls, error, &peer.name);
    match cause {
        Some(InvalidCertificate(UnknownIssuer)) => {
            refused.with_reason(Reason::UnknownIssuer).with_advice(
                "a private CA must be in the file that SSL_CERT_FILE names, or in root_certificates; \
                 if the CA is already trusted, the server may have omitted an intermediate certificate",
            )
        }
        Some(InvalidCertificate(BadSignature)) => refused.with_advice(CHECK_ROOT),
        Some(InvalidMessage(InvalidContentType)) => refused
            .with_note("the answer is not TLS")
            .with_advice("check the base URL's scheme and port, and any proxy or firewall"),
        Some(
            AlertReceived(HandshakeFailure | ProtocolVersion | InsufficientSecurity)
            | PeerIncompatible(_),
        ) => refused.with_note("there may be no TLS version or cipher in common").with_advice(
            "check the base URL, and that the server and any proxy offer TLS 1.2 or 1.3 with a modern cipher",
        ),
        _ => refused.with_advice("check the base URL, the clock and the server's certificate"),
    }
}

/// Explains a signature that the provider has no algorithm for. rustls's own message is a list of
/// bytes.
fn unverifiable(cause: &rustls::Error, peer: &Peer) -> Option<Error> {
    let is_ecdsa =
        |id: &[u8]| [ECDSA_SHA256, ECDSA_SHA384, ECDSA_SHA512].iter().any(|it| **it == *id);
    let uncommon =
        "ask for a certificate that is signed with a common algorithm, such as RSA with SHA-256";
    // aws-lc-rs can verify both P-521 and SHA-512.
    let change_provider: &str = match peer.tls_provider {
        Provider::Ring => "build keycard-client with its `aws-lc-rs` feature, whose provider can",
        Provider::Installed => {
            "the program has installed its own provider, so install one that supports this algorithm"
        }
        Provider::AwsLcRs => uncommon,
    };
    let InvalidCertificate(cause) = cause else { return None };
    let (signature, advice): (&str, &str) = match cause {
        UnsupportedSignatureAlgorithmContext { signature_algorithm_id: id, .. } => {
            if **id == *ECDSA_SHA512 {
                ("which uses ECDSA with SHA-512", change_provider)
            } else {
                ("whose algorithm it does not support", uncommon)
            }
        }
        UnsupportedSignatureAlgorithmForPublicKeyContext {
            signature_algorithm_id: id,
            public_key_algorithm_id: key,
        } => {
            if is_ecdsa(id) && **key == *ECDSA_P521 {
                ("which was made with a P-521 key", change_provider)
            } else {
                ("because its issuer's key is of another or an unsupported kind", CHECK_ROOT)
            }
        }
        _ => return None,
    };
    let message: String = format!(
        "the connection to {} failed: the TLS provider cannot verify a certificate's signature, \
         {signature}",
        peer.name
    );
    Some(Error::new(ErrorKind::Tls, message).with_advice(advice))
}

fn failed(kind: ErrorKind, error: ureq::Error, peer: &str) -> Error {
    let source = source(error);
    let mut detail = excerpt(&source.to_string());
    if detail.contains("CaUsedAsEndEntity") {
        detail = "its certificate is marked as a CA, and needs CA:FALSE or a separate CA".into();
    }
    Error::new(kind, format!("the connection to {peer} failed: {detail}")).with_source(source)
}

/// Converts the error for `Error::source`, so that no ureq or rustls type becomes part of the API.
fn source(error: ureq::Error) -> io::Error {
    match error {
        ureq::Error::Io(cause) if cause.get_ref().is_none() => cause,
        ureq::Error::Io(cause) => io::Error::new(cause.kind(), excerpt(&cause.to_string())),
        other => io::Error::other(excerpt(&other.to_string())),
    }
}
