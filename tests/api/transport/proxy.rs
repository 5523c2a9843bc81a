//! Which proxy is chosen, and a real tunnel through one.

use std::io::Write;
use std::net::TcpStream;

use keycard_client::{ClientBuilder, ErrorKind};

use crate::support::child::in_env;
use crate::support::relay::{Authority, listen, proxy, read_message};
use crate::support::*;

/// The proxy's host, found without sending.
fn chosen(builder: ClientBuilder) -> Option<String> {
    let debug = format!("{:?}", builder.allow_insecure_http(true).build().unwrap());
    let (_, choice) = debug.split_once("proxy: ").unwrap();
    Some(choice.strip_prefix("Some(\"")?.split_once(':')?.0.to_owned())
}

#[test]
fn a_walk_takes_one_tunnel_and_the_proxy_sees_only_its_own_password() {
    let (server, authority) = (server(250), Authority::new("ours"));
    let front = authority.front(&server, "localhost", 4000);
    let proxy = proxy(front.address);
    let builder = server.client_builder().base_url("https://localhost:1");
    let builder = builder.proxy(format!("http://me:pass@{}", proxy.address));
    let client = builder.root_certificates(authority.pem()).build().unwrap();
    assert_eq!(whole(client.users("acme")), ids(1..=250));

    let [connect] = &proxy.connects.lock().unwrap()[..] else { panic!("not one tunnel") };
    assert!(connect.starts_with("CONNECT localhost:1 HTTP/1.1\r\n"), "{connect}");
    assert!(connect.contains("Basic bWU6cGFzcw==") && !connect.contains("Bearer"), "{connect}");
    assert_eq!(server.requests()[0].header("proxy-authorization"), None);
}

#[test]
fn a_proxy_from_the_environment_carries_the_requests() {
    let (server, authority) = (server(3), Authority::new("ours"));
    let proxy = proxy(authority.front(&server, "keycard.test", 4000).address);
    let url = format!("http://{}", proxy.address);
    in_env(&[("HTTPS_PROXY", &url), ("CA", &authority.pem())], || {
        let builder = server.client_builder().base_url("https://keycard.test");
        let builder = builder.root_certificates(std::env::var("CA").unwrap());
        // With the proxy chosen, the name is never looked up.
        assert_eq!(chosen(builder.clone()).unwrap(), "127.0.0.1");
        assert_eq!(whole(builder.build().unwrap().users("acme")), ids(1..=3));
    });
    assert!(proxy.connects.lock().unwrap()[0].starts_with("CONNECT keycard.test:443 "));
}

#[test]
fn a_proxys_refusal_is_final_and_its_failure_is_retried() {
    for (status, retryable) in [("407", false), ("502", true)] {
        let proxy = listen(move |_, mut stream| {
            read_message(&mut stream)?;
            write!(stream, "HTTP/1.1 {status} No\r\n\r\n")
        });
        let builder =
            builder_for("https://localhost:1").proxy(format!("http://{proxy}")).max_retries(0);
        let error = builder.build().unwrap().users("acme").page().unwrap_err();
        assert_error(&error, ErrorKind::Connection, &["proxy", status]);
        assert_eq!(error.is_retryable(), retryable);
    }
}

#[test]
fn the_schemes_own_variable_wins_and_code_wins_over_it() {
    let all = ("ALL_PROXY", "http://all:1");
    in_env(&[all, ("HTTPS_PROXY", "http://secure:1"), ("http_proxy", "plain:1")], || {
        assert_eq!(chosen(builder_for("https://keycard.test")).unwrap(), "secure");
        assert_eq!(chosen(builder_for("http://keycard.test")).unwrap(), "plain");
        assert_eq!(
            chosen(builder_for("https://keycard.test").proxy("http://own:1")).unwrap(),
            "own"
        );
        assert_eq!(chosen(builder_for("https://keycard.test").no_proxy()), None);
        for loopback in ["https://localhost", "http://127.0.0.2:8080", "https://[::1]"] {
            assert_eq!(chosen(builder_for(loopback)), None);
        }
    });
    in_env(&[all, ("HTTPS_PROXY", ""), ("HTTP_PROXY", "http://plain:1")], || {
        assert_eq!(chosen(builder_for("https://keycard.test")).unwrap(), "all");
    });
}

#[test]
fn no_proxy_holds() {
    let proxy = ("HTTPS_PROXY", "http://secure:1");
    in_env(&[proxy, ("NO_PROXY", "a.test, .B.test,c.test:8443,,192.0.2.0/25,2001:db8::1")], || {
        for host in ["a.test", "x.a.test", "b.test", "c.test:8443", "192.0.2.127", "[2001:db8::1]"]
        {
            assert_eq!(chosen(builder_for(&format!("https://{host}"))), None, "{host}");
        }
        for host in ["xa.test", "a.test.example", "c.test", "192.0.2.128", "d.test."] {
            assert!(chosen(builder_for(&format!("https://{host}"))).is_some(), "{host}");
        }
    });
    in_env(&[proxy, ("no_proxy", "*")], || assert_eq!(chosen(builder_for("https://a.test")), None));
}

#[test]
fn a_proxy_that_is_down_or_silent_is_named_without_its_password() {
    let (_socket, down) = closed_port();
    let silent = listen(|_, mut stream| std::io::copy(&mut stream, &mut std::io::sink()).map(drop));
    for (proxy, kind) in [(down, ErrorKind::Connection), (silent, ErrorKind::Timeout)] {
        let builder =
            builder_for("https://localhost:1").proxy(format!("http://me:hunter2@{proxy}"));
        let builder = builder.timeout(std::time::Duration::from_millis(300)).max_retries(0);
        let error = builder.build().unwrap().users("acme").page().unwrap_err();
        assert_error(&error, kind, &[&format!("the proxy {proxy}")]);
        assert!(!format!("{error:?}").contains("hunter2"), "{error}");
    }
}

#[test]
fn a_password_that_would_be_taken_for_the_host_is_refused() {
    let builder = builder_for("https://localhost:1");
    for password in ["123/hunter2", "123#hunter2", "123?hunter2", "a@b/hunter2", "a hunter2"] {
        for scheme in ["http://", ""] {
            let url = format!("{scheme}me:{password}@host:3128");
            let error = builder.clone().proxy(url).build().unwrap_err();
            assert_error(&error, ErrorKind::InvalidInput, &["percent-encode", "password"]);
            assert!(!error.to_string().contains("hunter2"), "{error}");
        }
    }
    for url in ["http://me:123%2Fss@host:3128/", "me:p@ss@host:3128"] {
        assert_eq!(chosen(builder.clone().proxy(url)).unwrap(), "host");
    }
    in_env(&[("HTTPS_PROXY", "http://me:123/ss@host:3128")], || {
        let error = builder_for("https://keycard.test").build().unwrap_err();
        assert_error(&error, ErrorKind::Config, &["HTTPS_PROXY", "percent-encode"]);
    });
}

#[test]
fn a_password_that_is_not_encoded_as_utf8_is_named_as_the_cause() {
    let builder = builder_for("https://localhost:1");
    let error = builder.clone().proxy("http://me:hunter2%E9@host:3128").build().unwrap_err();
    assert_error(&error, ErrorKind::InvalidInput, &["password", "UTF-8"]);
    assert!(!error.to_string().contains("hunter2"), "{error}");
    assert_eq!(chosen(builder.proxy("http://me:hunter2%C3%A9@host:3128")).unwrap(), "host");
}

#[test]
fn a_proxy_with_too_many_headers_is_named_with_no_false_number() {
    let proxy = listen(|_, mut stream| {
        read_message(&mut stream)?;
        write!(stream, "HTTP/1.1 200 OK\r\n{}\r\n", "X-A: b\r\n".repeat(21))?;
        std::io::copy(&mut stream, &mut std::io::sink()).map(drop)
    });
    let builder = builder_for("https://localhost:1").proxy(format!("http://{proxy}"));
    let error = builder.build().unwrap().users("acme").page().unwrap_err();
    assert_error(&error, ErrorKind::TooLarge, &["the proxy", "headers"]);
    assert!(!error.summary().replace(&proxy.to_string(), "").contains("128"), "{error}");
}

#[test]
fn a_proxy_that_wants_a_login_says_which_kind_is_supported() {
    let proxy = listen(|_, mut stream| {
        read_message(&mut stream)?;
        write!(stream, "HTTP/1.1 407 No\r\nProxy-Authenticate: Negotiate\r\n\r\n")
    });
    let builder = builder_for("https://localhost:1").proxy(format!("http://{proxy}"));
    let error = builder.build().unwrap().users("acme").page().unwrap_err();
    assert_error(&error, ErrorKind::Connection, &["HTTP 407;", "requires a login", "only Basic"]);
}

#[test]
fn a_proxy_that_refuses_the_login_says_so_and_the_password_stays_hidden() {
    let proxy = listen(|_, mut stream| {
        read_message(&mut stream)?;
        write!(stream, "HTTP/1.1 407 No\r\nProxy-Authenticate: Basic\r\n\r\n")
    });
    let builder = builder_for("https://localhost:1").proxy(format!("http://me:hunter2@{proxy}"));
    let error = builder.build().unwrap().users("acme").page().unwrap_err();
    let words = ["refused the login", "the user and the password", "percent-encoded"];
    assert_error(&error, ErrorKind::Connection, &words);
    let said = format!("{error} {:?}", std::error::Error::source(&error));
    assert!(!said.contains("hunter2") && !said.contains("give one"), "{said}");
}

#[test]
fn a_plain_proxy_with_an_https_url_is_to_be_written_with_http() {
    let drain = |mut stream: TcpStream| std::io::copy(&mut stream, &mut std::io::sink()).map(drop);
    let answers = listen(move |_, mut stream| {
        write!(stream, "HTTP/1.1 400 Bad Request\r\n\r\n")?;
        drain(stream)
    });
    let error_of = |builder: ClientBuilder| {
        let client = builder.timeout(std::time::Duration::from_secs(1)).max_retries(0).build();
        client.unwrap().users("acme").page().unwrap_err().to_string()
    };
    let through = |proxy| builder_for("https://localhost:1").proxy(format!("https://{proxy}"));
    for proxy in [answers, listen(|_, _| Ok(())), listen(move |_, stream| drain(stream))] {
        let said = error_of(through(proxy));
        assert!(said.contains("need http://") && !said.contains("clock"), "{said}");
    }

    // These are faults of the base URL and of the proxy's certificate.
    let untrusted = Authority::new("theirs").front(&server(0), "127.0.0.1", 4000).address;
    for (builder, word) in [
        (builder_for(&format!("https://{answers}")), "not TLS"),
        (through(untrusted), "private CA"),
    ] {
        let said = error_of(builder);
        assert!(said.contains(word) && !said.contains("need http://"), "{said}");
    }
}

#[test]
fn a_plain_base_is_tunnelled_too_so_that_a_proxys_answer_is_not_the_apis() {
    let server = server(250);
    let relay = proxy(crate::support::relay::address_of(&server));
    let builder = server.client_builder().proxy(format!("http://m%40e:p%3A%25@{}", relay.address));
    assert_eq!(whole(builder.build().unwrap().users("acme")), ids(1..=250));
    let [connect] = &relay.connects.lock().unwrap()[..] else { panic!("not one tunnel") };
    // This is `m@e:p:%`.
    assert!(connect.starts_with("CONNECT ") && connect.contains("Basic bUBlOnA6JQ=="), "{connect}");

    let refusing = listen(|_, mut stream| {
        read_message(&mut stream)?;
        write!(stream, "HTTP/1.1 407 No\r\nContent-Length: 0\r\n\r\n")
    });
    let client = server.client_builder().proxy(format!("http://{refusing}")).build().unwrap();
    let error = client.users("acme").page().unwrap_err();
    assert_error(&error, ErrorKind::Connection, &["the proxy", "407", "requires a login"]);
    assert_eq!(error.status(), None);
}
