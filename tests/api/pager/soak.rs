//! Long walks under faults. Run with `cargo test --release --test api soak -- --ignored`.

use std::thread;

use fastrand::Rng;
use keycard_client::testing::Fault;

use super::properties::{passing_fault, walk_with_resumes};
use crate::support::*;

/// Each thread walks the whole list on one shared client, while one request in 20 is faulted.
fn soak(users: usize, threads: usize) {
    let server = server(users);
    let rng = &mut Rng::with_seed(1);
    let pages = users / 100 * threads;
    let mut faulted = || if rng.u8(..20) == 0 { passing_fault(rng) } else { Fault::none() };
    server.script((0..pages * 11 / 10).map(|_| faulted()));

    let client = service_account(&server).build().unwrap();
    let expected = ids(1..=users);
    thread::scope(|scope| {
        for _ in 0..threads {
            scope
                .spawn(|| assert!(walk_with_resumes(client.users("acme"), false, 100) == expected));
        }
    });
    let (requests, opened) = (server.requests().len(), connections(&server).len());
    println!("{threads} × {users} users: {pages} pages, {requests} requests, {opened} connections");
    assert!(requests > pages * 103 / 100, "the faults were not met");
}

#[test]
#[ignore = "a soak"]
fn a_million_users() {
    soak(1_000_000, 1);
}

#[test]
#[ignore = "a soak"]
fn thirty_two_threads_with_a_million_users_each() {
    soak(1_000_000, 32);
}
