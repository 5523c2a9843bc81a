//! Connections that break, stall or lead elsewhere.

use std::io::{Read, Write};
use std::sync::mpsc;
use std::time::Duration;

use keycard_client::ErrorKind;
use keycard_client::testing::Fault;

use crate::support::relay::{address_of, forward, listen, read_message};
use crate::support::*;

const SHORT: Duration = Duration::from_millis(150);

#[test]
fn a_broken_exchange_is_retried_with_no_user_lost_or_doubled() {
    for fault in [
        Fault::close_after_reply(),
        Fault::disconnect(),
        Fault::cut_short(),
        Fault::raw("HTTP/1.1 200 OK\r\nContent-Le"),
        Fault::raw("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n9\r\n{\"items\":\r\n"),
        Fault::raw("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\nffffffffffffffffff\r\n"),
        Fault::raw("HTTP/1.1 200 OK\r\n\r\n{\"items\":["),
        Fault::raw(*b"HTTP/1.1 200 OK\r\n\r\n{\"items\":[{\"id\":\"\xc3"),
        Fault::raw("HTTP/1.1 200 OK\r\nContent-Length: -1\r\n\r\n"),
        Fault::raw("SSH-2.0-OpenSSH\r\n\r\n"),
    ] {
        let server = server(250);
        server.script([Fault::none(), fault.clone(), Fault::none(), fault]);
        assert_eq!(whole(server.client().users("acme")), ids(1..=250));
    }
}

#[test]
fn a_reset_is_retried() {
    let server = server(3);
    let upstream = address_of(&server);
    let address = listen(move |number, mut stream| match number {
        // Closing with the request unread sends a reset.
        0 | 1 => stream.read_exact(&mut [0]),
        _ => forward(&mut stream, upstream, |_| {}),
    });
    let client = server.client_builder().base_url(format!("http://{address}")).build().unwrap();
    assert_eq!(whole(client.users("acme")), ids(1..=3));
}

#[test]
fn chunks_and_interim_replies_are_read() {
    let body = page_json(&["a"], None).to_string();
    let (start, end) = body.split_at(10);
    let reply = format!(
        "HTTP/1.1 103 Early Hints\r\n\r\nHTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n\
         a\r\n{start}\r\n{:x}\r\n{end}\r\n0\r\n\r\n",
        end.len()
    );
    assert_eq!(whole(scripted([Fault::raw(reply)]).client().users("acme")), ["a"]);
}

#[test]
fn a_refused_connection_names_the_host_and_has_a_source() {
    let (_socket, address) = closed_port();
    let builder = builder_for(&format!("http://{address}")).retry_backoff(Duration::from_millis(1));
    let error = builder.build().unwrap().users("acme").page().unwrap_err();
    assert_error(&error, ErrorKind::Connection, &[&address.to_string(), "3 attempts"]);
    let source = std::error::Error::source(&error).unwrap().downcast_ref::<std::io::Error>();
    assert_eq!(source.unwrap().kind(), std::io::ErrorKind::ConnectionRefused);
}

#[test]
fn the_timeout_ends_a_silent_or_dripping_reply() {
    for fault in [Fault::stall(), Fault::drip()] {
        let server = server(100);
        server.script([fault.clone(), fault]);
        let builder = server.client_builder().max_retries(0);
        let of_client = builder.clone().timeout(SHORT).build().unwrap().users("acme");
        let of_request = builder.build().unwrap().users("acme").timeout(SHORT);
        for request in [of_client, of_request] {
            let error = request.page().unwrap_err();
            assert_error(&error, ErrorKind::Timeout, &["150ms"]);
            assert!(error.is_retryable());
        }
    }
}

#[test]
fn the_timeout_covers_the_token_request() {
    let server = scripted([Fault::stall()]);
    let client = service_account(&server).timeout(SHORT).max_retries(0).build().unwrap();
    assert_error(&client.users("acme").page().unwrap_err(), ErrorKind::Timeout, &["token"]);
}

#[test]
fn the_timeout_covers_the_handshake_and_the_proxy_and_closes_the_connection() {
    let (closed, closings) = mpsc::channel();
    let silent = listen(move |_, mut stream| {
        let _ = stream.read_to_end(&mut Vec::new());
        closed.send(()).map_err(std::io::Error::other)
    });
    let builder = builder_for(&format!("https://{silent}")).timeout(SHORT).max_retries(0);
    for builder in [
        builder.clone(),
        builder.clone().proxy(format!("http://{silent}")),
        builder.base_url(format!("http://{silent}")),
    ] {
        let client = builder.build().unwrap();
        assert_eq!(client.users("acme").page().unwrap_err().kind(), ErrorKind::Timeout);
        closings.recv_timeout(Duration::from_secs(30)).unwrap();
    }
}

#[test]
fn a_timeout_is_retried_and_the_late_reply_is_not_taken_for_the_next() {
    let server = server(250);
    server.script([Fault::none(), Fault::drip()]);
    let client = server.client_builder().timeout(Duration::from_secs(1)).build().unwrap();
    assert_eq!(whole(client.users("acme")), ids(1..=250));
}

#[test]
fn dropping_the_last_clone_closes_the_connection() {
    let (closed, closings) = mpsc::channel();
    let address = listen(move |_, mut stream| {
        let mut served = 0;
        while read_message(&mut stream).is_ok() {
            stream.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 1\r\n\r\n1")?;
            served += 1;
        }
        closed.send(served).map_err(std::io::Error::other)
    });
    let client = builder_for(&format!("http://{address}")).build().unwrap();
    for client in [client.clone(), client] {
        assert_eq!(client.get::<u8>("/one").send().unwrap(), 1);
    }
    assert_eq!(closings.recv_timeout(Duration::from_secs(30)), Ok(2));
}

#[test]
fn a_redirect_is_named_and_not_followed() {
    let elsewhere = server(3);
    let target = format!("{}/organizations/acme/users", elsewhere.url());
    for status in [301, 302, 303, 307, 308] {
        let redirect = Fault::status(status).header("Location", &target);
        let (error, attempts) = failure(redirect.clone());
        assert_error(&error, ErrorKind::Redirect, &[&target]);
        assert_eq!((attempts, error.status()), (1, Some(status)));

        let server = scripted([redirect]);
        let error = service_account(&server).build().unwrap().users("acme").page().unwrap_err();
        assert_error(&error, ErrorKind::Redirect, &["token", &target]);
    }
    assert_eq!(failure(Fault::status(302)).0.kind(), ErrorKind::Redirect);
    assert!(elsewhere.requests().is_empty());
}

#[test]
fn an_error_status_stands_when_its_body_stalls() {
    for (status, kind) in [(403, ErrorKind::Auth), (429, ErrorKind::Status)] {
        let (seen, requests) = mpsc::channel();
        let address = listen(move |_, mut stream| {
            seen.send(read_message(&mut stream)?).unwrap();
            write!(
                stream,
                "HTTP/1.1 {status} No\r\nRetry-After: 3600\r\nContent-Length: 9\r\n\r\n{{"
            )?;
            stream.read_exact(&mut [0])
        });
        let builder = builder_for(&format!("http://{address}")).timeout(Duration::from_secs(1));
        let error = builder.build().unwrap().users("acme").page().unwrap_err();
        assert_eq!((error.kind(), error.status()), (kind, Some(status)));
        assert_eq!(error.retry_after(), Some(Duration::from_secs(3600)));
        assert_eq!(requests.try_iter().count(), 1);
    }
}

#[test]
fn a_slow_token_request_leaves_the_page_only_the_rest_of_the_timeout() {
    let server = server(3);
    let upstream = address_of(&server);
    let pause = |_: &str| std::thread::sleep(Duration::from_millis(400));
    let slow = listen(move |_, mut stream| forward(&mut stream, upstream, pause));
    let builder = service_account(&server).base_url(format!("http://{slow}")).max_retries(0);
    let client = builder.timeout(Duration::from_millis(600)).build().unwrap();
    assert_eq!(client.users("acme").page().unwrap_err().kind(), ErrorKind::Timeout);
}

#[test]
fn a_transfer_coding_that_marks_no_end_is_a_broken_connection() {
    for head in
        ["1.1 200 OK\r\nTransfer-Encoding: identity", "1.0 200 OK\r\nTransfer-Encoding: chunked"]
    {
        let (error, attempts) = failure(Fault::raw(format!("HTTP/{head}\r\n\r\n{{\"items\":[")));
        assert_error(&error, ErrorKind::Connection, &["transfer-encoding"]);
        assert_eq!(attempts, 3);
    }
    let whole = "HTTP/1.1 200 OK\r\nTransfer-Encoding: Chunked\r\n\r\n1\r\n{\r\n0\r\n\r\n";
    assert_eq!(failure(Fault::raw(whole)).0.kind(), ErrorKind::Decode);
}

#[test]
fn after_a_forgotten_connection_the_next_attempt_opens_a_new_one() {
    let server = server(3);
    let (upstream, together) = (address_of(&server), std::sync::Barrier::new(3));
    let address = listen(move |number, mut stream| {
        if number > 3 {
            return forward(&mut stream, upstream, |_| {});
        }
        read_message(&mut stream)?;
        if number == 0 {
            return stream.write_all(b"HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n1");
        }
        together.wait();
        stream.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 1\r\n\r\n1")?;
        // It looks open until it is used.
        stream.read_exact(&mut [0])
    });
    let builder = server.client_builder().base_url(format!("http://{address}"));
    let client = builder.max_retries(1).build().unwrap();
    let call = || client.get::<u8>("/one").send().unwrap();
    call();
    std::thread::scope(|scope| [(); 3].map(|()| drop(scope.spawn(call))));
    assert_eq!(whole(client.users("acme")), ids(1..=3));
}
