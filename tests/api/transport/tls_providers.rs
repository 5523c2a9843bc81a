//! The program's own TLS provider comes first, and a signature that a provider lacks is explained.
//!
//! A provider is installed for good, so each test that installs one runs in a process of its own.

use keycard_client::testing::FakeServer;
use keycard_client::{Error, ErrorKind};
use rcgen::{
    KeyPair, PKCS_ECDSA_P521_SHA256, PKCS_ECDSA_P521_SHA512, PKCS_ED25519, SignatureAlgorithm,
};
use rustls::crypto::{CryptoProvider, aws_lc_rs};

use crate::support::child::in_env;
use crate::support::relay::{Authority, TlsFront};
use crate::support::*;

/// The second is the signature's own algorithm, and the first is only that of the CA's key.
const BEYOND_RING: [(&SignatureAlgorithm, &str); 2] =
    [(&PKCS_ECDSA_P521_SHA256, "a P-521 key"), (&PKCS_ECDSA_P521_SHA512, "ECDSA with SHA-512")];

fn count_users(server: &FakeServer, front: &TlsFront, roots: String) -> Result<usize, Error> {
    let builder = server.client_builder().base_url(format!("https://{}", front.address));
    Ok(builder.root_certificates(roots).build()?.users("acme").fetch_all()?.len())
}

fn behind_a_ca_that_signs_with(algorithm: &'static SignatureAlgorithm) -> Result<usize, Error> {
    let server = server(3);
    let authority = Authority::with_key("proxy", KeyPair::generate_for(algorithm).unwrap());
    count_users(&server, &authority.front(&server, "127.0.0.1", 4000), authority.pem())
}

#[track_caller]
fn assert_unverifiable(error: &Error, words: &[&str], names_the_feature: bool) {
    assert_error(error, ErrorKind::Tls, &["provider cannot verify a certificate's signature"]);
    assert_error(error, ErrorKind::Tls, words);
    let said = error.to_string();
    assert_eq!(said.contains("`aws-lc-rs` feature"), names_the_feature, "{said}");
    assert!(!said.contains('[') && !said.contains("clock") && !error.is_retryable(), "{said}");
}

fn only(cipher: &str) -> CryptoProvider {
    let mut provider = aws_lc_rs::default_provider();
    provider.cipher_suites.retain(|suite| format!("{suite:?}").contains(cipher));
    provider
}

#[test]
fn the_installed_providers_ciphers_are_the_only_ones() {
    in_env(&[], || {
        let server = server(3);
        let own = rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap();
        let offered = |cipher| {
            let front = TlsFront::with_provider(&server, &own.cert, &own.signing_key, only(cipher));
            count_users(&server, &front, own.cert.pem())
        };
        assert_eq!(offered("AES_128").unwrap(), 3);
        // This also shows that the client has not installed a provider of its own.
        only("AES_256").install_default().unwrap();
        assert_error(&offered("AES_128").unwrap_err(), ErrorKind::Tls, &["cipher in common"]);
        assert_eq!(offered("AES_256").unwrap(), 3);
    });
}

#[test]
fn a_p521_ca_needs_aws_lc_rs_and_ring_says_so() {
    for (algorithm, words) in BEYOND_RING {
        let outcome = behind_a_ca_that_signs_with(algorithm);
        if cfg!(feature = "aws-lc-rs") {
            assert_eq!(outcome.unwrap(), 3);
        } else {
            assert_unverifiable(&outcome.unwrap_err(), &[words], true);
        }
    }
}

#[test]
fn an_installed_provider_decides_which_signatures_can_be_verified() {
    in_env(&[], || {
        aws_lc_rs::default_provider().install_default().unwrap();
        for (algorithm, _) in BEYOND_RING {
            assert_eq!(behind_a_ca_that_signs_with(algorithm).unwrap(), 3);
        }
    });
    in_env(&[], || {
        #[allow(deprecated, reason = "programs still install it")]
        let mut ring = rustls::crypto::ring::default_provider();
        // These are its ECDSA algorithms, without Ed25519.
        let algorithms = &mut ring.signature_verification_algorithms.all;
        *algorithms = &algorithms[..4];
        ring.install_default().unwrap();
        for (algorithm, words) in BEYOND_RING {
            let error = behind_a_ca_that_signs_with(algorithm).unwrap_err();
            assert_unverifiable(&error, &[words, "installed its own provider"], false);
        }
        let error = behind_a_ca_that_signs_with(&PKCS_ED25519).unwrap_err();
        assert_unverifiable(&error, &["whose algorithm it does not support"], false);
    });
}

#[test]
fn a_root_that_was_replaced_under_its_name_is_not_blamed_on_the_provider() {
    let server = server(3);
    let root = |algorithm| Authority::with_key("ours", KeyPair::generate_for(algorithm).unwrap());
    for (trusted, real) in [
        (&PKCS_ECDSA_P521_SHA512, &rcgen::PKCS_RSA_SHA256),
        (&PKCS_ECDSA_P521_SHA512, &PKCS_ED25519),
        (&PKCS_ED25519, &rcgen::PKCS_ECDSA_P256_SHA256),
        (&rcgen::PKCS_ECDSA_P256_SHA256, &rcgen::PKCS_ECDSA_P256_SHA256),
    ] {
        let front = root(real).front(&server, "127.0.0.1", 4000);
        let error = count_users(&server, &front, root(trusted).pem()).unwrap_err();
        assert_error(&error, ErrorKind::Tls, &["check the trusted root"]);
        let said = error.to_string();
        assert!(!said.contains("P-521") && !said.contains("installed"), "{said}");
    }
}

#[test]
#[cfg(not(feature = "aws-lc-rs"))]
fn a_provider_that_was_installed_too_late_to_be_used_is_not_blamed() {
    in_env(&[], || {
        let server = server(3);
        let key = KeyPair::generate_for(&PKCS_ECDSA_P521_SHA256).unwrap();
        let authority = Authority::with_key("proxy", key);
        let front = authority.front(&server, "127.0.0.1", 4000);
        let builder = server.client_builder().base_url(format!("https://{}", front.address));
        let client = builder.root_certificates(authority.pem()).build().unwrap();
        aws_lc_rs::default_provider().install_default().unwrap();
        assert_unverifiable(&client.users("acme").page().unwrap_err(), &["a P-521 key"], true);
    });
}
