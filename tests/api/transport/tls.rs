//! Real TLS, against a CA made for the test. rustls is built with both providers here.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream};

use keycard_client::testing::{FakeServer, Fault};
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

#[test]
fn roots_that_rustls_cannot_use_are_refused_when_the_client_is_built() {
    let junk = "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n";
    let builder = builder_for("https://127.0.0.1");
    let error = builder.clone().root_certificates(junk).build().unwrap_err();
    assert_error(&error, ErrorKind::InvalidInput, &["no usable"]);
    builder
        .clone()
        .root_certificates(junk.to_owned() + &Authority::new("a").pem())
        .build()
        .unwrap();

    let file = concat!(env!("CARGO_TARGET_TMPDIR"), "/junk.pem");
    std::fs::write(file, junk).unwrap();
    in_env(&[("SSL_CERT_FILE", file)], || {
        let error = builder.build().unwrap_err();
        assert_error(&error, ErrorKind::Config, &["SSL_CERT_FILE", "no usable"]);
    });
}

/// Relays TLS records from `upstream`, with one byte changed in the nth large one.
fn damaging(upstream: SocketAddr, nth: usize, byte: usize) -> SocketAddr {
    listen(move |_, mut client| {
        let mut server = TcpStream::connect(upstream)?;
        let (mut from, mut to) = (client.try_clone()?, server.try_clone()?);
        std::thread::spawn(move || std::io::copy(&mut from, &mut to));
        let mut large = 0;
        loop {
            let mut record = vec![0; 5];
            server.read_exact(&mut record)?;
            let length = u16::from_be_bytes([record[3], record[4]]);
            (&server).take(length.into()).read_to_end(&mut record)?;
            if length > 16_000 {
                large += 1;
                record[byte] ^= if large == nth { 0x40 } else { 0 };
            }
            client.write_all(&record)?;
        }
    })
}

#[test]
fn a_damaged_record_is_a_broken_connection_and_is_retried() {
    let (server, authority) = (server(100), Authority::new("ours"));
    let front = authority.front(&server, "127.0.0.1", 4000);
    // The first record holds the reply's head, and byte 0 is a record's type.
    for (nth, byte) in [(1, 100), (1, 0), (2, 100), (2, 0)] {
        let url = format!("https://{}", damaging(front.address, nth, byte));
        let builder = server.client_builder().base_url(url).root_certificates(authority.pem());
        server.script(vec![Fault::reply(200, " ".repeat(40_000)); 3]);
        let error = builder.build().unwrap().users("acme").page().unwrap_err();
        assert_error(&error, ErrorKind::Connection, &["3 attempts"]);
    }
}

#[test]
fn an_omitted_intermediate_certificate_is_named_and_trusting_it_helps() {
    let (server, root) = (server(3), Authority::new("ours"));
    let intermediate = root.intermediate();
    let builder = through(&intermediate.front(&server, "127.0.0.1", 4000), &server);
    let list = |roots| builder.clone().root_certificates(roots).build().unwrap().users("acme");
    let error = list(root.pem()).page().unwrap_err();
    assert_error(&error, ErrorKind::Tls, &["omitted an intermediate certificate"]);
    assert_eq!(whole(list(root.pem() + &intermediate.pem())), ids(1..=3));
}
