//! A panic in a caller's code, which the program survives, leaves the client working.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use keycard_client::ErrorKind;
use keycard_client::testing::Fault;
use serde::{Deserialize, Deserializer};

use crate::support::logger::with_logger;
use crate::support::relay::Authority;
use crate::support::*;

/// Collects an iterator that may panic, and counts its panics.
fn surviving<T>(mut items: impl Iterator<Item = T>) -> (Vec<T>, usize) {
    let (mut found, mut panics) = (Vec::new(), 0);
    loop {
        match catch_unwind(AssertUnwindSafe(|| items.next())) {
            Ok(Some(item)) => found.push(item),
            Ok(None) => return (found, panics),
            Err(_) => panics += 1,
        }
        assert!(panics < 10, "every call panics");
    }
}

#[test]
fn a_logger_may_panic_at_any_line() {
    with_logger(|logger| {
        let (server, authority) = (server(3), Authority::new("ours"));
        let front = authority.front(&server, "127.0.0.1", 4000);
        let plain = service_account(&server).timeout(Duration::from_secs(20));
        let secure = plain.clone().base_url(format!("https://{}", front.address));
        for builder in [plain, secure.root_certificates(authority.pem())] {
            // Returns how many lines were left before the panic, if the listing ended without it.
            let list_with_panic_after = |lines: usize| {
                let client = builder.clone().build().unwrap();
                server.script([Fault::status(503)]);
                logger.panic_after(lines);
                let (users, panics) = surviving(client.users("acme").page_size(2).iter());
                let left = logger.cancel_panic();
                assert_eq!(panics, usize::from(left.is_none()), "after {lines} lines");
                assert_eq!(whole(users), ids(1..=3), "after {lines} lines");
                assert_eq!(whole(client.users("acme")), ids(1..=3), "after {lines} lines");
                left
            };
            let all_lines = usize::MAX - list_with_panic_after(usize::MAX).unwrap();
            assert!(all_lines >= 5);
            for lines in 0..all_lines {
                assert_eq!(list_with_panic_after(lines), None, "after {lines} of {all_lines}");
            }
        }
    });
}

#[test]
fn a_logger_that_panics_during_a_shutdown_leaves_the_client_shut_down() {
    with_logger(|logger| {
        let server = scripted(vec![Fault::stall(); 3]);
        let client = server.client_builder().timeout(Duration::from_secs(3600)).build().unwrap();
        let (sender, ended) = mpsc::channel();
        for _ in 0..3 {
            let (request, sender) = (client.users("acme"), sender.clone());
            thread::spawn(move || sender.send(surviving(request.iter()).0));
        }
        wait_until(|| server.requests().len() == 3);
        logger.panic_after(0);
        assert!(catch_unwind(AssertUnwindSafe(|| client.shutdown())).is_err());
        assert_eq!(logger.cancel_panic(), None);
        assert_eq!(client.users("acme").page().unwrap_err().kind(), ErrorKind::Shutdown);

        let ending = || walk(ended.recv_timeout(WATCHDOG).unwrap()).1.unwrap().kind();
        client.shutdown();
        assert_eq!([ending(), ending()], [ErrorKind::Shutdown; 2]);
        // ureq logs before it closes a socket, so the panic left one request to end by itself.
        drop(server);
        assert_eq!(ending(), ErrorKind::Shutdown);
    });
}

#[test]
fn after_a_panic_in_on_retry_the_iterator_fetches_the_same_page() {
    let server = server(250);
    server.script([Fault::none(), Fault::none(), Fault::status(503)]);
    let client = service_account(&server).on_retry(|_, _| panic!("in on_retry")).build().unwrap();
    let (users, panics) = surviving(client.users("acme").iter());
    assert_eq!((whole(users), panics), (ids(1..=250), 1));
}

#[test]
fn after_a_panic_in_a_callers_type_the_iterator_fetches_the_same_page() {
    static READ: AtomicUsize = AtomicUsize::new(0);
    struct Touchy(String);
    impl<'de> Deserialize<'de> for Touchy {
        fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
            assert_ne!(READ.fetch_add(1, SeqCst), 150, "in deserialize");
            Ok(Self(serde_json::Value::deserialize(input)?["id"].as_str().unwrap().to_owned()))
        }
    }
    let server = server(250);
    let (users, panics) = surviving(zone(&server).require_count().read_as::<Touchy>().iter());
    let found: Vec<String> = users.into_iter().map(|user| user.unwrap().0).collect();
    assert_eq!((found, panics), (ids(1..=250), 1));
}
