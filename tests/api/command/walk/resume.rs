//! A listing that stops early, and the flag that resumes it.

use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

use keycard_client::testing::Fault;
use serde_json::Value;

use crate::support::command::*;
use crate::support::*;

#[test]
fn a_failure_part_way_keeps_the_output_and_gives_the_flag_that_resumes() {
    for format in ["table", "json", "jsonl", "csv"] {
        let server = server(250);
        server.script([Fault::none(), Fault::none(), Fault::status(500)]);
        let failed = run(&server, &format!("list acme --max-retries 0 --format {format}"));
        assert_eq!((failed.code, numbers(&failed.out)), (1, (1..=200).collect()));
        assert!(serde_json::from_str::<Value>(&failed.out).is_err());
        assert!(failed.err.contains("HTTP 500"), "{}", failed.err);
        assert!(failed.err.ends_with("resume with: --after 'users+199/=='\n"), "{}", failed.err);
    }
    let rest = run(&server(250), "list acme --after users+199/==");
    assert_eq!(numbers(&rest.out), (201..=250).collect::<Vec<_>>());
}

#[test]
fn a_backward_walk_resumes_backward() {
    let server = server(10);
    server.script([Fault::none(), Fault::status(500)]);
    let failed = run(&server, "list acme --max-retries 0 --page-size 2 --before users+9/==");
    assert_eq!((failed.code, numbers(&failed.out)), (1, vec![9, 8]));
    assert!(failed.err.ends_with("--before 'users+7/=='\n"), "{}", failed.err);
}

#[test]
#[cfg(unix)]
fn each_shell_reads_the_resume_flag_back_as_the_cursor() {
    for cursor in ["$(echo RAN) `a` *; (b) {c,d} ~ # é", "--help"] {
        let server = scripted([page(&["a"], Some(cursor)), Fault::status(500)]);
        let err = run(&server, "list acme --max-retries 0").err;
        let word = err.split_once("--after ").unwrap().1;
        for shell in ["sh", "bash", "zsh", "fish"] {
            let script = format!("printf %s {word}");
            match std::process::Command::new(shell).args(["-c", &script]).output() {
                Ok(echoed) => assert_eq!(echoed.stdout, cursor.as_bytes(), "{shell}"),
                Err(_) => crate::support::missing::lacks_program(shell),
            }
        }
    }
}

#[test]
fn a_cursor_that_shells_would_quote_differently_gets_no_hint() {
    for cursor in [r"a\'; echo RAN; #", "RAN's", "RAN\"", r"RAN\", "RAN\n", "RAN’", "RAN\u{202e}"]
    {
        let server = scripted([page(&["a"], Some(cursor)), Fault::status(500)]);
        let failed = run(&server, "list acme --max-retries 0");
        failed.assert(1, &["starts over"]);
        assert!(!failed.err.contains("RAN") && !failed.err.contains("--after"), "{}", failed.err);
    }
}

#[test]
fn a_failure_at_the_start_prints_nothing() {
    for format in ["table", "json", "csv"] {
        let server = scripted([Fault::status(404)]);
        let failed = run(&server, &format!("list acme --format {format}"));
        assert_eq!((failed.code, failed.out.as_str()), (1, ""));
        assert!(failed.err.contains("keycard-users zone"), "{}", failed.err);
    }
    let failed = finish(command(&server(3), "list acme").env_remove("KEYCARD_API_API_KEY"));
    assert!(failed.code == 1 && failed.err.contains("KEYCARD_API_API_KEY"), "{}", failed.err);
}

#[test]
fn max_stops_the_fetching_and_says_that_the_list_goes_on() {
    let server = server(250);
    let cut = run(&server, "list acme --max 150");
    assert_eq!((cut.code, numbers(&cut.out).len(), server.requests().len()), (0, 150, 2));
    assert!(cut.err.contains("before the end") && cut.err.contains("last 50"), "{}", cut.err);
    assert_eq!(run(&server, "list acme --max 250").err, "");
}

#[test]
fn output_streams_and_a_closed_pipe_stops_the_fetching_quietly() {
    for format in ["table", "json", "jsonl", "csv"] {
        let server = server(1_000_000);
        let mut command = command(&server, &format!("list acme --format {format}"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().take(3).count(), 3);
        let mut err = String::new();
        child.stderr.take().unwrap().read_to_string(&mut err).unwrap();
        assert_eq!((child.wait().unwrap().code(), err.as_str()), (Some(141), ""));
        assert!(server.requests().len() < 200);
    }
}
