//! Real TLS, against a CA made for the test. rustls is built with both providers here.

use keycard_client::testing::FakeServer;
use keycard_client::{ClientBuilder, ErrorKind};
use rustls::NamedGroup;

use crate::support::child::in_env;
use crate::support::relay::{Authority, TlsFront, listen};
use crate::support::*;

fn through(front: &TlsFront, server: &FakeServer) -> ClientBuilder {
    server.client_builder().base_url(format!("https://{}", front.address))
}

#[test]
fn a_trusted_server_takes_one_handshake_by_the_chosen_provider() {
    let (server, authority) = (server(250), Authority::new("ours"));
    let front = authority.front(&server, "127.0.0.1", 4000);
    let bundle = Authority::new("another").pem() + &authority.pem();
    let client = through(&front, &server).root_certificates(bundle).build().unwrap();
    assert_eq!(whole(client.users("acme")), ids(1..=250));

    // Only aws-lc-rs has the post-quantum exchange.
    let [group] = front.handshakes.lock().unwrap()[..] else { panic!("not one handshake") };
    assert_eq!(group == NamedGroup::X25519MLKEM768, cfg!(feature = "aws-lc-rs"));
}

#[test]
fn a_bad_certificate_is_refused_without_a_retry() {
    let (server, authority) = (server(3), Authority::new("ours"));
    for (name, last_year, roots, reason) in [
        ("127.0.0.1", 4000, None, "SSL_CERT_FILE"),
        ("127.0.0.1", 4000, Some(Authority::new("another").pem()), "SSL_CERT_FILE"),
        ("keycard.test", 4000, Some(authority.pem()), "not valid for name"),
        ("127.0.0.1", 2001, Some(authority.pem()), "expired"),
    ] {
        let builder = through(&authority.front(&server, name, last_year), &server);
        let builder = roots.into_iter().fold(builder, ClientBuilder::root_certificates);
        let error = builder.build().unwrap().users("acme").page().unwrap_err();
        assert_error(&error, ErrorKind::Tls, &["certificate", reason]);
        assert!(!error.is_retryable() && !error.to_string().contains("attempts"), "{error}");
    }
    assert!(server.requests().is_empty());
}

#[test]
fn ssl_cert_file_is_trusted_unless_code_names_other_roots() {
    let (server, authority) = (server(3), Authority::new("ours"));
    let url = format!("https://{}", authority.front(&server, "127.0.0.1", 4000).address);
    let file = format!("{}/ca-{}.pem", env!("CARGO_TARGET_TMPDIR"), std::process::id());
    std::fs::write(&file, authority.pem()).unwrap();
    in_env(&[("SSL_CERT_FILE", &file), ("URL", &url)], || {
        std::fs::remove_file(&file).unwrap();
        let builder = server.client_builder().base_url(std::env::var("URL").unwrap());
        assert_eq!(whole(builder.clone().build().unwrap().users("acme")), ids(1..=3));
        let client = builder.root_certificates(Authority::new("another").pem()).build().unwrap();
        assert_eq!(client.users("acme").page().unwrap_err().kind(), ErrorKind::Tls);
    });
    std::fs::remove_file(&file).unwrap();
}

#[test]
fn a_server_that_does_not_speak_tls_is_refused() {
    let plain = listen(|_, mut stream| {
        std::io::Write::write_all(&mut stream, b"HTTP/1.1 400 Bad Request\r\n\r\n")?;
        std::io::copy(&mut stream, &mut std::io::sink()).map(drop)
    });
    let client = builder_for(&format!("https://{plain}")).build().unwrap();
    assert_eq!(client.users("acme").page().unwrap_err().kind(), ErrorKind::Tls);
}
