//! What `--output` does with a file, on any system.

use std::time::Duration;
use std::{fs, thread};

use keycard_client::testing::Fault;

use crate::support::command::*;
use crate::support::folder::Folder;
use crate::support::*;

#[test]
fn the_file_gets_what_stdout_would_in_the_format_of_its_extension() {
    let (server, folder) = (server(250), Folder::new());
    for (name, flag, format) in [
        ("users.csv", "", "csv"),
        ("a.JSON", "", "json"),
        ("a.jsonl", "", "jsonl"),
        ("a.txt", "", "table"),
        ("b.csv", " --format json", "json"),
    ] {
        let written = folder.run(&server, &format!("list a --output {name}{flag}"));
        assert_eq!((written.code, written.out + &written.err), (0, String::new()));
        assert_eq!(folder.read(name), run(&server, &format!("list a --format {format}")).out);
    }
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 5);
}

#[test]
fn a_result_that_is_incomplete_leaves_the_old_file_and_makes_no_new_one() {
    let (server, folder) = (server(250), Folder::new());
    for name in ["users.csv", "new.csv"] {
        for (fault, flag) in [
            (Fault::status(503), "--max-retries 0"),
            (Fault::repeat_users(5), "--verbose"),
            (Fault::user_field(0, "source", "null"), "--keep-going"),
        ] {
            server.script([Fault::none(), fault]);
            let failed = folder.run(&server, &format!("list a --output {name} {flag}"));
            failed.assert(1, &[&format!("{name} is left as it was")]);
            assert!(!failed.err.contains("resume"), "{}", failed.err);
            folder.assert_untouched();
        }
    }
}

#[test]
fn a_killed_run_leaves_nothing_behind() {
    let (server, folder) = (server(250), Folder::new());
    server.script([Fault::none(), Fault::stall()]);
    let mut child =
        command(&server, "list a --output users.csv").current_dir(&folder.0).spawn().unwrap();
    while server.requests().len() < 2 && child.try_wait().unwrap().is_none() {
        thread::sleep(Duration::from_millis(2));
    }
    child.kill().unwrap();
    // Windows has no signals, and gives a killed process the status 1.
    assert_eq!(child.wait().unwrap().code(), cfg!(windows).then_some(1));
    folder.assert_untouched();
}

#[test]
fn a_name_that_gives_no_format_or_a_cursor_is_refused_before_any_request() {
    let (server, folder) = (server(3), Folder::new());
    for (flags, words) in [
        ("-o review.dat", "--format"),
        ("-o json", "--format"),
        ("-o users.csv --after c", ">>"),
        ("-o users.csv --before c", "--before"),
    ] {
        for route in ["list", "zone"] {
            folder.run(&server, &format!("{route} a {flags}")).assert(2, &[words]);
            folder.assert_untouched();
        }
    }
    assert!(server.requests().is_empty());
    for flags in ["-o review.dat --format csv", "-o - --after users+0/=="] {
        assert_eq!(folder.run(&server, &format!("list a {flags}")).err, "");
    }
}

#[test]
fn a_workbook_is_never_replaced_whatever_the_format() {
    let (server, folder) = (server(3), Folder::new());
    for name in ["tracker.xlsx", "old.XLS", "macros.xlsm", "open.ods"] {
        fs::write(folder.path(name), "workbook").unwrap();
        for line in ["list a", "list a --format json", "zone a --format csv --bom", "zone a --bom"]
        {
            folder.run(&server, &format!("{line} -o {name}")).assert(2, &[".csv", "--bom"]);
            assert_eq!(folder.read(name), "workbook");
        }
    }
    assert!(server.requests().is_empty());
}

#[test]
fn a_wrong_group_issuer_or_role_does_not_empty_the_file() {
    let (server, folder) = (server(30), Folder::new());
    for (flags, words) in [
        ("--group Auditors", "--expand groups shows the IDs"),
        ("--group fake-group,Admins --status disabled", "--group 'Admins'"),
        (
            "--issuer https://id.example.com/",
            "--issuer 'https://id.example.com/'; it must be exact",
        ),
        ("--has-role amdin --search @", "--group-roles"),
        ("--group Auditors --max 5 --keep-going", "--group 'Auditors'"),
    ] {
        let failed = folder.run(&server, &format!("zone a {flags} -o users.csv"));
        failed.assert(1, &[words, "users.csv is left as it was"]);
        folder.assert_untouched();
        folder.run(&server, &format!("zone a {flags} -o -")).assert(0, &["warning: no user"]);
    }
}

#[test]
fn an_empty_result_that_is_simply_true_replaces_the_file() {
    for (flags, expected) in [
        ("--status disabled", &[][..]),
        ("--status disabled --group fake-group --issuer https://id.example.com", &[]),
        ("--status disabled --has-role fake-auditor --search @", &[]),
        ("--search nobody", &[]),
        ("--email gone@example.com", &[]),
        ("--group fake-group,Admins", &[4, 8]),
    ] {
        let folder = Folder::new();
        folder.run(&server(9), &format!("zone a {flags} -o users.csv")).assert(0, &["warning: "]);
        let csv = folder.read("users.csv");
        assert!(csv.starts_with("id,") && numbers(&csv) == expected, "{flags}: {csv}");
    }
}

#[test]
fn an_empty_or_a_short_list_leaves_the_old_file() {
    let folder = Folder::new();
    for line in ["list a", "zone a", "zone a --status active", "zone a --has-role admin"] {
        let failed = folder.run(&server(0), &format!("{line} -o users.csv"));
        failed.assert(1, &["the list is empty", "users.csv is left as it was"]);
    }
    let server = server(200);
    server.script([Fault::none(), Fault::total_count(1000)]);
    folder.run(&server, "zone a -o users.csv").assert(1, &["at most 1000", "sent 200"]);
    folder.assert_untouched();
}

#[test]
fn the_old_file_is_swapped_out_and_never_written_to() {
    let folder = Folder::new();
    fs::hard_link(folder.path("users.csv"), folder.path("link.csv")).unwrap();
    folder.run(&server(3), "list a -o users.csv").assert(0, &[]);
    assert_eq!(numbers(&folder.read("users.csv")), [1, 2, 3]);
    assert_eq!(
        (&*folder.read("link.csv"), fs::read_dir(&folder.0).unwrap().count()),
        ("last week", 2)
    );
}

#[test]
fn a_path_past_the_classic_limit_of_windows_is_replaced() {
    let (folder, deep) = (Folder::new(), vec!["d".repeat(100); 3].join("/"));
    fs::create_dir_all(folder.path(&deep)).unwrap();
    for users in [3, 2] {
        folder.run(&server(users), &format!("list a -o {deep}/users.csv")).assert(0, &[]);
    }
    assert_eq!(numbers(&folder.read(&format!("{deep}/users.csv"))), [1, 2]);
    assert_eq!(fs::read_dir(folder.path(&deep)).unwrap().count(), 1);
}

#[test]
fn max_with_a_file_advises_no_run_that_would_replace_it_with_the_rest() {
    let cut = Folder::new().run(&server(250), "list a -o u.jsonl --max 100");
    cut.assert(0, &["stopped at --max 100", "without --max"]);
    assert!(!cut.err.contains("--after"), "{}", cut.err);
}

#[test]
fn an_unreadable_user_with_a_file_advises_stdout() {
    for flag in ["", " --keep-going"] {
        let server = scripted([Fault::user_field(0, "source", "null")]);
        Folder::new()
            .run(&server, &format!("list a -o users.csv{flag}"))
            .assert(1, &["redirect stdout"]);
        server.script([Fault::user_field(0, "source", "null")]);
        assert!(!run(&server, &format!("list a{flag}")).err.contains("redirect"));
    }
}

#[test]
fn a_kill_at_any_moment_leaves_the_old_file_or_the_whole_new_one() {
    let server = server(300);
    let whole = run(&server, "list a --format csv").out;
    for micros in (0..20).map(|step| step * step * 100) {
        let (folder, before) = (Folder::new(), server.requests().len());
        let mut export = command(&server, "list a -o users.csv");
        let mut child = export.current_dir(&folder.0).spawn().unwrap();
        wait_until(|| server.requests().len() == before + 3);
        thread::sleep(Duration::from_micros(micros));
        child.kill().unwrap();
        child.wait().unwrap();
        let left = folder.read("users.csv");
        assert!(left == "last week" || left == whole, "after {micros} µs: {left:?}");
    }
}
