//! `--output` never changes who can read a file, and leaves one that it cannot swap out.

use std::fs::{self, Permissions};
use std::io::ErrorKind;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::Command;

use crate::support::command::*;
use crate::support::folder::Folder;
use crate::support::missing::{lacks_feature, lacks_program};
use crate::support::server;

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

#[track_caller]
fn assert_export_keeps_access(file: &Path) {
    let before = access(file);
    finish(Command::new(PROGRAM).args(["list", "a", "--demo", "-o"]).arg(file)).assert(0, &[]);
    let written = fs::read_to_string(file).unwrap();
    assert_eq!(
        (access(file), numbers(&written).len(), written.lines().count()),
        (before, 250, 251)
    );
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
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        return lacks_feature("ACLs");
    }
    assert_export_keeps_access(&with);
    xattr::set(folder.path(), "system.posix_acl_default", &acl()).unwrap();
    assert_export_keeps_access(&without);
}

#[test]
fn another_users_file_stays_theirs_or_is_refused_before_any_request() {
    let folder = tempfile::tempdir().unwrap();
    let [file, program] = ["users.csv", "program"].map(|name| folder.path().join(name));
    fs::write(&file, "").unwrap();
    if chown(&file, Some(1234), Some(NOBODY)).is_err() {
        return lacks_feature("right to act as two users");
    }
    fs::set_permissions(&file, Permissions::from_mode(0o660)).unwrap();
    assert_export_keeps_access(&file);

    // The build's folder may be closed to other users. A copy made by this process could be "busy".
    assert!(Command::new("cp").arg(PROGRAM).arg(&program).status().unwrap().success());
    let server = server(3);
    for (mode, owner, group, words) in [
        (0o777, 1234, NOBODY, "run as its owner"),
        (0o777, NOBODY, 1234, "in its group"),
        (0o755, NOBODY, NOBODY, "choose a folder that you may write to"),
    ] {
        fs::set_permissions(&folder, Permissions::from_mode(mode)).unwrap();
        fs::write(&file, "last week").unwrap();
        chown(&file, Some(owner), Some(group)).unwrap();
        let mut as_nobody = Command::new(&program);
        as_nobody.uid(NOBODY).gid(NOBODY).env_clear().env("KEYCARD_API_API_KEY", "unused");
        as_nobody.args(["list", "a", "--base-url", server.url(), "-o"]).arg(&file);
        finish(&mut as_nobody).assert(1, &["cannot write", words]);
        assert_eq!(fs::read_to_string(&file).unwrap(), "last week");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    }
    assert!(server.requests().is_empty());
}

/// Runs an export to `users.csv` after these mounts, and then prints the folder's files.
fn export_after(mounts: &str, folder: &Folder) -> Option<Run> {
    let shell = |script: &str| {
        let mut shell = Command::new("unshare");
        shell.args(["--mount", "sh", "-c", script, PROGRAM]).current_dir(&folder.0);
        shell
    };
    let Ok(trial) = shell("mount -t tmpfs none .").output() else {
        lacks_program("unshare");
        return None;
    };
    if !trial.status.success() {
        lacks_feature("right to mount");
        return None;
    }
    let export = r#""$0" list a --demo -o users.csv; s=$?; ls -A; cat users.csv; exit $s"#;
    Some(finish(&mut shell(&format!("{mounts} && {export}"))))
}

#[test]
fn a_file_that_is_mounted_by_itself_is_refused_before_the_listing() {
    let folder = Folder::new();
    let Some(done) = export_after("mount --bind users.csv users.csv", &folder) else { return };
    done.assert(1, &["cannot write users.csv", "mount its folder instead"]);
    assert!(!done.err.contains("demo"), "{}", done.err);
    folder.assert_untouched();

    let done = export_after(r#"mount --bind . . && cd "$PWD""#, &folder).unwrap();
    assert_eq!((done.code, numbers(&done.out).len()), (0, 250), "{}", done.err);
}

#[test]
fn a_full_disk_leaves_the_old_file_during_the_listing_and_during_the_swap() {
    // The result takes about 30 KB, so the larger disk has room for only one copy.
    for size in ["8k", "48k"] {
        let mounts =
            format!(r#"mount -t tmpfs -o size={size} none . && cd "$PWD" && echo old >users.csv"#);
        let Some(done) = export_after(&mounts, &Folder::new()) else { return };
        done.assert(1, &["No space left", "users.csv is left as it was"]);
        assert_eq!(done.out, "users.csv\nold\n");
    }
}

/// Returns an export that runs with these C functions in place of the system's.
fn export_with(functions: &str, tools: &Path, folder: &Folder) -> Option<Command> {
    fs::write(tools.join("shim.c"), functions).unwrap();
    let mut compiler = Command::new("cc");
    compiler.args(["-shared", "-fPIC", "-o", "shim.so", "shim.c"]).current_dir(tools);
    if cfg!(target_feature = "crt-static") || !cfg!(target_pointer_width = "64") {
        lacks_feature("way to preload a library that was built for the host");
        return None;
    }
    let Ok(compiled) = compiler.status() else {
        lacks_program("cc");
        return None;
    };
    assert!(compiled.success());
    let mut export = Command::new(PROGRAM);
    export.args(["list", "a", "--demo", "-o", "users.csv"]).current_dir(&folder.0);
    export.env("LD_PRELOAD", tools.join("shim.so"));
    Some(export)
}

#[test]
fn a_full_disk_that_shows_only_at_the_sync_leaves_the_old_contents() {
    const LIKE_NFS: &str = "#include <errno.h>\nint fsync(int file) { errno = ENOSPC; return -1; }";
    let (tools, folder) = (tempfile::tempdir().unwrap(), Folder::new());
    let Some(mut export) = export_with(LIKE_NFS, tools.path(), &folder) else { return };
    finish(&mut export).assert(1, &["No space left", "users.csv is left as it was"]);
    folder.assert_untouched();
}

#[test]
fn a_drive_that_cannot_change_access_takes_a_new_file_that_already_has_the_old_ones() {
    const LIKE_A_SHARE: &str = "#include <errno.h>
        int fchown(int file, unsigned user, unsigned group) { errno = EPERM; return -1; }
        int fchmod(int file, unsigned mode) { errno = EPERM; return -1; }";
    let (tools, folder) = (tempfile::tempdir().unwrap(), Folder::new());
    let Some(mut export) = export_with(LIKE_A_SHARE, tools.path(), &folder) else { return };
    let set_mode =
        |mode| fs::set_permissions(folder.path("users.csv"), Permissions::from_mode(mode));

    set_mode(0o640).unwrap();
    finish(&mut export).assert(1, &["owner, group and permissions"]);
    folder.assert_untouched();

    set_mode(0o600).unwrap();
    finish(&mut export).assert(0, &[]);
    assert_eq!(numbers(&folder.read("users.csv")).len(), 250);
}

#[test]
fn a_drive_that_has_no_attributes_takes_a_new_file() {
    // The call is made without the C library, so the kernel has to refuse it.
    const NO_ATTRIBUTES: &str = "#include <errno.h>
        #include <linux/filter.h>
        #include <linux/seccomp.h>
        #include <sys/prctl.h>
        #include <sys/syscall.h>
        #include <unistd.h>
        __attribute__((constructor)) static void refuse(void) {
            struct sock_filter steps[] = {
                BPF_STMT(BPF_LD | BPF_W | BPF_ABS, 0),
                BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_flistxattr, 0, 1),
                BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EOPNOTSUPP),
                BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
            };
            struct sock_fprog filter = { 4, steps };
            prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
            if (prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter)) _exit(77);
        }";
    let (tools, folder) = (tempfile::tempdir().unwrap(), Folder::new());
    let Some(mut export) = export_with(NO_ATTRIBUTES, tools.path(), &folder) else { return };
    let done = finish(&mut export);
    if done.code == 77 {
        return lacks_feature("filter for system calls");
    }
    done.assert(0, &[]);
    assert_eq!(numbers(&folder.read("users.csv")).len(), 250);
}

#[test]
fn a_signal_just_before_the_swap_leaves_the_old_file() {
    for signal in [15, 9] {
        let (tools, folder) = (tempfile::tempdir().unwrap(), Folder::new());
        let functions =
            format!("#include <signal.h>\nint fsync(int file) {{ return raise({signal}); }}");
        let Some(mut export) = export_with(&functions, tools.path(), &folder) else { return };
        assert_eq!(export.output().unwrap().status.signal(), Some(signal));
        assert_eq!(folder.read("users.csv"), "last week");
    }
}

#[test]
fn an_attribute_of_the_old_contents_is_dropped_and_one_that_cannot_be_copied_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let [file, program] = ["users.csv", "program"].map(|name| folder.path().join(name));
    fs::set_permissions(&folder, Permissions::from_mode(0o777)).unwrap();
    assert!(Command::new("cp").arg(PROGRAM).arg(&program).status().unwrap().success());
    for (attribute, code) in [("security.ima", 0), ("security.NTACL", 1)] {
        fs::write(&file, "last week").unwrap();
        let digest = [&[4, 4][..], &[7; 32]].concat();
        if chown(&file, Some(NOBODY), Some(NOBODY))
            .and(xattr::set(&file, attribute, &digest))
            .is_err()
        {
            return lacks_feature("right to set a security attribute");
        }
        let mut as_owner = Command::new(&program);
        as_owner.uid(NOBODY).gid(NOBODY).args(["list", "a", "--demo", "-o"]).arg(&file);
        let done = finish(&mut as_owner);
        assert_eq!((done.code, done.err.contains(attribute)), (code, code == 1), "{}", done.err);
        assert!(!done.err.contains("its owner"), "{}", done.err);
        assert_eq!(fs::read_to_string(&file).unwrap() == "last week", code == 1);
        assert_eq!(xattr::get(&file, attribute).unwrap() == Some(digest), code == 1);
    }
}

#[test]
fn an_ordinary_file_in_a_folder_named_fd_is_replaced() {
    let Ok(shared) = tempfile::tempdir_in("/dev/shm") else { return lacks_feature("/dev/shm") };
    let file = shared.path().join("fd/users.csv");
    fs::create_dir(file.parent().unwrap()).unwrap();
    fs::write(&file, "last week\n").unwrap();
    assert_export_keeps_access(&file);
}

#[test]
fn a_full_disk_does_not_claim_that_none_of_the_withheld_users_was_printed() {
    let folder = Folder::new();
    fs::write(folder.path("leavers.txt"), "ada.1@example.com").unwrap();
    let mut zone = command(&server(3), "zone a --email-file leavers.txt");
    let full = fs::File::create("/dev/full").unwrap();
    let failed = finish(zone.args(["--demo"]).current_dir(&folder.0).stdout(full));
    failed.assert(1, &["the output is incomplete", "No space left"]);
    assert!(!failed.err.contains("nobody is printed"), "{}", failed.err);
}
