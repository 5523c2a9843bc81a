//! Picks the trusted roots and the crypto provider.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read};

use rustls::RootCertStore;
use rustls::crypto::CryptoProvider;
use ureq::tls::{PemItem, RootCerts, TlsConfig, parse_pem};

use crate::Error;

const CERT_FILE: &str = "SSL_CERT_FILE";

/// This is far larger than a system's bundle. It stops the read of an endless file, such as
/// `/dev/zero`.
const MAX_CERT_FILE_BYTES: u64 = 16 * 1024 * 1024;

/// Certificates to trust in place of the built-in ones.
#[derive(Clone, Debug)]
pub(crate) struct Roots(RootCerts);

impl Roots {
    pub(crate) fn from_pem(pem: &[u8]) -> Result<Self, Error> {
        let mut certificates = Vec::new();
        for item in parse_pem(pem.strip_prefix("\u{feff}".as_bytes()).unwrap_or(pem)) {
            // The parser's error may quote the file, and the file may hold a key.
            let item =
                item.map_err(|_| Error::invalid_input("the root certificates are not valid PEM"))?;
            if let PemItem::Certificate(certificate) = item {
                certificates.push(certificate);
            }
        }
        // ureq skips certificates that rustls cannot read, and would continue with none to trust.
        if !certificates.iter().any(|root| RootCertStore::empty().add(root.der().into()).is_ok()) {
            return Err(Error::invalid_input(
                "the root certificates hold no usable PEM certificate",
            ));
        }
        Ok(Self(RootCerts::from(certificates)))
    }

    pub(super) fn from_env() -> Result<Option<Self>, Error> {
        let Some(path) = std::env::var_os(CERT_FILE).filter(|path| !path.is_empty()) else {
            return Ok(None);
        };
        Self::from_file(&path).map(Some).map_err(|error| error.in_variable(CERT_FILE))
    }

    fn from_file(path: &OsStr) -> Result<Self, Error> {
        let unreadable = |error: io::Error| {
            Error::config(format!("cannot read {path:?}: {error}")).with_source(error)
        };
        let mut pem: Vec<u8> = Vec::new();
        let file = File::open(path).map_err(unreadable)?;
        file.take(MAX_CERT_FILE_BYTES).read_to_end(&mut pem).map_err(unreadable)?;
        Self::from_pem(&pem)
    }
}

pub(super) fn config(roots: Option<Roots>) -> TlsConfig {
    let config = TlsConfig::builder().root_certs(match roots {
        Some(Roots(given)) => given,
        None if cfg!(feature = "platform-verifier") => RootCerts::PlatformVerifier,
        None => RootCerts::WebPki,
    });
    // ureq finds the program's provider or aws-lc-rs by itself, but has to be handed ring.
    #[cfg(feature = "ring")]
    if !cfg!(feature = "aws-lc-rs") && CryptoProvider::get_default().is_none() {
        #[allow(deprecated, reason = "the feature's docs pass on rustls's warning")]
        let ring: CryptoProvider = rustls::crypto::ring::default_provider();
        return config.unversioned_rustls_crypto_provider(ring.into()).build();
    }
    config.build()
}

#[derive(Clone, Copy)]
pub(super) enum Provider {
    Installed,
    AwsLcRs,
    Ring,
}

/// Returns the provider that a connection uses. A client that was handed ring keeps it, even if the
/// program installs a provider later.
pub(super) fn provider(config: &TlsConfig) -> Provider {
    if config.unversioned_rustls_crypto_provider().is_some() {
        Provider::Ring
    } else if CryptoProvider::get_default().is_some() {
        Provider::Installed
    } else {
        Provider::AwsLcRs
    }
}
