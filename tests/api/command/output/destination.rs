//! Where the command's output goes on Unix: modes, links, devices and slow pipes.

use std::fs::{self, Permissions};
use std::io::Read;
use std::os::fd::OwnedFd;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::net::UnixStream;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use crate::support::command::*;
use crate::support::folder::Folder;
use crate::support::*;

impl Folder {
    fn mode(&self, name: &str) -> u32 {
        fs::metadata(self.path(name)).unwrap().permissions().mode() & 0o777
    }
}

#[test]
fn a_file_that_cannot_be_written_is_refused_before_any_request() {
    let (server, folder) = (server(3), Folder::new());
    fs::set_permissions(folder.path("users.csv"), Permissions::from_mode(0o444)).unwrap();
    // Root may write anything.
    let is_locked = fs::File::options().append(true).open(folder.path("users.csv")).is_err();
    let locked = is_locked.then_some("users.csv");
    for name in ["missing/a.csv", ".", "new/", "users.csv/a"].into_iter().chain(locked) {
        folder.run(&server, &format!("zone a --output {name}")).assert(1, &["cannot write", name]);
    }
    assert!(server.requests().is_empty());
    folder.assert_untouched();
}

#[test]
fn running_out_of_room_leaves_the_old_file() {
    let folder = Folder::new();
    let script = "trap '' XFSZ; ulimit -f 8; exec \"$0\" list a --demo --output users.csv";
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_keycard-users")]).current_dir(&folder.0);
    finish(&mut shell).assert(1, &["output is incomplete", "users.csv is left as it was"]);
    folder.assert_untouched();
}

#[test]
fn permissions_and_links_are_as_after_a_plain_write() {
    let (server, folder) = (server(3), Folder::new());
    let usual = folder.mode("users.csv");
    fs::set_permissions(folder.path("users.csv"), Permissions::from_mode(0o640)).unwrap();
    fs::create_dir(folder.path("links")).unwrap();
    for (target, mode) in [("users.csv", 0o640), ("new.csv", usual)] {
        let link = format!("links/{target}");
        symlink(format!("../{target}"), folder.path(&link)).unwrap();
        folder.run(&server, &format!("list a --output {link}")).assert(0, &[]);
        assert!(folder.path(&link).is_symlink());
        assert_eq!((numbers(&folder.read(target)), folder.mode(target)), (vec![1, 2, 3], mode));
    }
}

#[test]
fn a_pipe_or_an_open_file_is_written_in_place() {
    let (server, folder) = (server(3), Folder::new());
    for name in ["-", "/dev/stdout"] {
        assert_eq!(
            numbers(&folder.run(&server, &format!("list a --output {name}")).out),
            [1, 2, 3]
        );
    }
    folder.assert_untouched();
    let log = fs::File::options().append(true).open(folder.path("users.csv")).unwrap();
    finish(command(&server, "list a --output /dev/stdout").stdout(log)).assert(0, &[]);
    assert!(folder.read("users.csv").starts_with("last weekID"));
}

#[test]
fn a_non_blocking_stdout_is_waited_for() {
    let server = server(3000);
    let (mut reader, writer) = UnixStream::pair().unwrap();
    writer.set_nonblocking(true).unwrap();
    let stdout = Stdio::from(OwnedFd::from(writer));
    let mut child =
        command(&server, "list a --permissions --format jsonl").stdout(stdout).spawn().unwrap();
    // The requests stop when the socket is full.
    let mut seen = 0;
    while child.try_wait().unwrap().is_none() && (seen == 0 || seen != server.requests().len()) {
        seen = server.requests().len();
        thread::sleep(Duration::from_millis(200));
    }
    let mut out = String::new();
    reader.read_to_string(&mut out).unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(numbers(&out), (1..=3000).collect::<Vec<_>>());
}

#[test]
fn a_socket_is_written_under_the_name_of_its_stream() {
    let server = server(3);
    for name in ["/dev/stdout", "/dev/fd/1", "/dev/stderr"] {
        let (mut reader, writer) = UnixStream::pair().unwrap();
        let (mut list, socket) =
            (command(&server, &format!("list a -o {name}")), OwnedFd::from(writer));
        finish(if name == "/dev/stderr" { list.stderr(socket) } else { list.stdout(socket) })
            .assert(0, &[]);
        drop(list);
        let mut out = String::new();
        reader.read_to_string(&mut out).unwrap();
        assert_eq!(numbers(&out), [1, 2, 3]);
    }
}
