//! Forks, threads and sockets.

use std::io::Read;
use std::net::TcpListener;
use std::sync::Barrier;
use std::time::Duration;
use std::{fs, panic, process, thread};

use keycard_client::testing::{FakeServer, Fault};
use keycard_client::{Client, ErrorKind};
use nix::sys::wait::{WaitStatus, waitpid};
use nix::unistd::{ForkResult, fork};

const AN_HOUR: Duration = Duration::from_secs(3600);

/// The server's threads stay in the parent, and go on serving.
fn in_child(check: impl FnOnce()) {
    // SAFETY: the other threads are waiting on sockets, and libc keeps `malloc` usable in a child.
    match unsafe { fork() }.unwrap() {
        ForkResult::Child => {
            process::exit(panic::catch_unwind(panic::AssertUnwindSafe(check)).is_err().into())
        }
        ForkResult::Parent { child } => {
            assert_eq!(waitpid(child, None).unwrap(), WaitStatus::Exited(child, 0));
        }
    }
}

fn list(client: &Client) {
    assert_eq!(client.users("acme").iter().collect::<Result<Vec<_>, _>>().unwrap().len(), 3);
}

/// Fails unless `condition` comes to hold.
#[track_caller]
fn eventually(condition: impl Fn() -> bool) {
    assert!((0..3000).any(|_| {
        thread::sleep(Duration::from_millis(10));
        condition()
    }));
}

pub fn a_child_opens_its_own_connection() {
    let server = FakeServer::start(3).unwrap();
    let client = server.client_builder().max_retries(0).build().unwrap();
    list(&client);
    let mut client = Some(client);
    in_child(|| {
        let client = client.take().unwrap();
        list(&client);
        in_child(|| list(&client));
        list(&client);
        // Dropping the client here must not close the parent's connection.
    });
    list(&client.unwrap());
    let connections: Vec<usize> = server.requests().iter().map(|sent| sent.connection()).collect();
    assert_eq!(connections, [0, 1, 2, 1, 0]);
}

pub fn a_child_does_not_wait_for_its_parents_token() {
    let server = FakeServer::start(3).unwrap();
    let builder = server.client_builder().max_retries(0).timeout(Duration::from_secs(20));
    let builder = builder.service_account(FakeServer::CLIENT_ID, FakeServer::CLIENT_SECRET);
    let client = builder.build().unwrap();
    server.script([Fault::stall()]);
    thread::scope(|scope| {
        scope.spawn(|| client.users("acme").page().unwrap_err());
        eventually(|| server.requests().len() == 1);
        in_child(|| list(&client));
        drop(server);
    });
}

#[track_caller]
fn assert_is_shut_down(client: &Client) {
    assert_eq!(client.users("acme").page().unwrap_err().kind(), ErrorKind::Shutdown);
}

pub fn a_childs_shutdown_leaves_the_parent_running() {
    let server = FakeServer::start(3).unwrap();
    let client = server.client_builder().timeout(AN_HOUR).max_retries(0).build().unwrap();
    server.script([Fault::stall()]);
    thread::scope(|scope| {
        // At the fork, the parent has one connection in use and one idle.
        let waiting = scope.spawn(|| assert_is_shut_down(&client));
        eventually(|| server.requests().len() == 1);
        list(&client);
        in_child(|| {
            client.shutdown();
            assert_is_shut_down(&client);
        });
        list(&client);
        assert!(!waiting.is_finished());
        client.shutdown();
    });
    let connections: Vec<usize> = server.requests().iter().map(|sent| sent.connection()).collect();
    assert_eq!(connections, [0, 1, 1]);
}

pub fn a_childs_shutdown_ends_its_own_wait() {
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", silent.local_addr().unwrap());
    let client = Client::builder().base_url(url).api_key("key").timeout(AN_HOUR).build().unwrap();
    in_child(|| {
        thread::scope(|scope| {
            let waiting = scope.spawn(|| assert_is_shut_down(&client));
            let (mut connection, _) = silent.accept().unwrap();
            connection.read_exact(&mut [0]).unwrap();
            client.shutdown();
            waiting.join().unwrap();
        });
    });
}

pub fn a_child_inherits_a_shutdown() {
    let server = FakeServer::start(3).unwrap();
    let client = server.client();
    list(&client);
    client.shutdown();
    in_child(|| assert_is_shut_down(&client));
    assert_eq!(server.requests().len(), 1);
}

pub fn a_burst_leaves_no_thread_and_few_sockets() {
    let server = FakeServer::start(3).unwrap();
    // Slow replies, so that the calls overlap.
    server.script(vec![Fault::drip(); 64]);
    let entries = |folder: &str| fs::read_dir(format!("/proc/self/{folder}")).unwrap().count();
    in_child(|| {
        let by_name = server.url().replace("127.0.0.1", "localhost");
        let client = server.client_builder().base_url(by_name).build().unwrap();
        let (files, start) = (entries("fd"), Barrier::new(64));
        thread::scope(|scope| {
            for _ in 0..64 {
                scope.spawn(|| {
                    start.wait();
                    assert_eq!(client.get::<u8>("/x").send().unwrap_err().status(), Some(404));
                });
            }
        });
        eventually(|| entries("task") == 1);
        assert!((1..=3).contains(&(entries("fd") - files)));
    });
    assert!(server.requests().iter().any(|request| request.connection() > 8));
}
