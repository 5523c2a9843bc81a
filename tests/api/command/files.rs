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
fn a_name_that_gives_no_format_gets_a_table_and_a_warning() {
    let (server, folder) = (server(3), Folder::new());
    for name in ["review.xlsx", "json"] {
        folder.run(&server, &format!("list a -o {name}")).assert(0, &["warning", "--format"]);
        assert_eq!(folder.read(name), run(&server, "list a").out);
    }
    for flags in ["-o review.xlsx --format csv", "-o -"] {
        assert_eq!(folder.run(&server, &format!("list a {flags}")).err, "");
    }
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
