//! `--output` never changes who can read a file, and writes one that cannot be renamed over.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

use crate::support::command::*;
use crate::support::folder::Folder;

const PROGRAM: &str = env!("CARGO_BIN_EXE_keycard-users");
const ACL: &str = "system.posix_acl_access";
const NOBODY: u32 = 65534;

/// As the kernel stores `user::rw-, user:nobody:r--, group::---, mask::r--, other::---`.
fn acl() -> Vec<u8> {
    let entries = [
        (1_u16, 6_u16, u32::MAX),
        (2, 4, NOBODY),
        (4, 0, u32::MAX),
        (16, 4, u32::MAX),
        (32, 0, u32::MAX),
    ];
    let entry = |(tag, rights, id): (u16, u16, u32)| {
        [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
    };
    [vec![2, 0, 0, 0], entries.map(entry).concat()].concat()
}

fn access(file: &Path) -> (u32, u32, u32, Option<Vec<u8>>) {
    let metadata = fs::metadata(file).unwrap();
    (metadata.uid(), metadata.gid(), metadata.mode(), xattr::get(file, ACL).unwrap())
}

/// Gives whether the file was renamed over.
#[track_caller]
fn export_keeping_access(mut program: Command, file: &Path) -> bool {
    let (before, inode) = (access(file), fs::metadata(file).unwrap().ino());
    finish(program.args(["list", "a", "--demo", "-o"]).arg(file)).assert(0, &[]);
    let written = fs::read_to_string(file).unwrap();
    assert_eq!(
        (access(file), numbers(&written).len(), written.lines().count()),
        (before, 250, 251)
    );
    fs::metadata(file).unwrap().ino() != inode
}

#[test]
fn an_acl_is_neither_lost_nor_gained() {
    let folder = tempfile::tempdir().unwrap();
    let [with, without] = ["with.csv", "without.csv"].map(|name| folder.path().join(name));
    for file in [&with, &without] {
        fs::write(file, "last week").unwrap();
        fs::set_permissions(file, Permissions::from_mode(0o640)).unwrap();
    }
    if let Err(error) = xattr::set(&with, ACL, &acl()) {
        return eprintln!("skipped: this file system takes no ACL: {error}");
    }
    assert!(export_keeping_access(Command::new(PROGRAM), &with));
    xattr::set(folder.path(), "system.posix_acl_default", &acl()).unwrap();
    assert!(export_keeping_access(Command::new(PROGRAM), &without));
}

#[test]
fn another_users_file_stays_theirs_even_in_a_folder_that_is_not_writable() {
    let folder = tempfile::tempdir().unwrap();
    let [file, program] = ["users.csv", "program"].map(|name| folder.path().join(name));
    fs::write(&file, "").unwrap();
    if let Err(error) = chown(&file, Some(1234), Some(NOBODY)) {
        return eprintln!("skipped: only root can act as two users: {error}");
    }
    fs::set_permissions(&file, Permissions::from_mode(0o660)).unwrap();
    assert!(export_keeping_access(Command::new(PROGRAM), &file));

    // The build's folder may be closed to other users. A copy made by this process could be "busy".
    assert!(Command::new("cp").arg(PROGRAM).arg(&program).status().unwrap().success());
    for (mode, old_lines) in [(0o777, 1), (0o755, 9000)] {
        fs::set_permissions(&folder, Permissions::from_mode(mode)).unwrap();
        fs::write(&file, "last week\n".repeat(old_lines)).unwrap();
        let mut as_nobody = Command::new(&program);
        as_nobody.uid(NOBODY).gid(NOBODY).env_clear();
        assert!(!export_keeping_access(as_nobody, &file));
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    }
}

#[test]
fn a_mounted_file_is_written_and_only_with_a_complete_result() {
    let folder = tempfile::tempdir().unwrap();
    let in_namespace = |script: &str| {
        let script = format!(
            "{script} && mount --bind host/users.csv users.csv && \"$0\" \"$@\"; s=$?; cat host/users.csv; exit $s"
        );
        let mut shell = Command::new("unshare");
        shell.args(["--mount", "sh", "-c", &script]).current_dir(&folder);
        shell
    };
    let on_disk_of = |size: &str| {
        in_namespace(&format!(
            "mount -t tmpfs -o size={size} none host && echo old >host/users.csv"
        ))
    };
    fs::create_dir(folder.path().join("host")).unwrap();
    fs::write(folder.path().join("users.csv"), "").unwrap();
    if !on_disk_of("1m").arg("true").output().is_ok_and(|output| output.status.success()) {
        return eprintln!("skipped: no mount can be made here");
    }
    let export = [PROGRAM, "list", "a", "--demo", "-o", "users.csv"];
    let whole = finish(on_disk_of("1m").args(export));
    assert_eq!((whole.code, numbers(&whole.out).len()), (0, 250), "{}", whole.err);

    let refused = finish(on_disk_of("1m").args(export).args(["--after", "expired"]));
    let no_room = finish(on_disk_of("8k").args(export));
    no_room.assert(1, &["users.csv is left as it was"]);
    assert_eq!((refused.code, &*refused.out, &*no_room.out), (1, "old\n", "old\n"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
fn where_no_folder_takes_a_new_file_both_are_named() {
    let missing = tempfile::tempdir().unwrap().path().join("gone");
    // A regular file that anyone may write, in a folder where not even root can make one.
    let mut export = Command::new(PROGRAM);
    export.args(["list", "a", "--demo", "-o", "/proc/self/comm"]).env("TMPDIR", &missing);
    finish(&mut export).assert(1, &["the folder /proc/self:", "TMPDIR", missing.to_str().unwrap()]);
}

#[test]
fn a_full_disk_that_shows_only_at_the_sync_leaves_the_old_contents() {
    // As on NFS. With no `fchown`, the result has to be copied into the file.
    const LIKE_NFS: &str = "#include <errno.h>
        int fsync(int file) { errno = ENOSPC; return -1; }
        int fchown(int file, unsigned user, unsigned group) { errno = EPERM; return -1; }";
    let (tools, folder) = (tempfile::tempdir().unwrap(), Folder::new());
    fs::write(tools.path().join("nfs.c"), LIKE_NFS).unwrap();
    let mut compiler = Command::new("cc");
    compiler.args(["-shared", "-fPIC", "-o", "nfs.so", "nfs.c"]).current_dir(&tools);
    if cfg!(target_feature = "crt-static") || !compiler.status().is_ok_and(|done| done.success()) {
        return eprintln!("skipped: it takes `cc` and a dynamic C library");
    }
    let mut export = Command::new(PROGRAM);
    export.args(["list", "a", "--demo", "-o", "users.csv"]).current_dir(&folder.0);
    let failed = finish(export.env("LD_PRELOAD", tools.path().join("nfs.so")));
    failed.assert(1, &["No space left", "users.csv is left as it was"]);
    folder.assert_untouched();
}
