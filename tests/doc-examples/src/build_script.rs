//! What the build script recipe generates, online and from a file.

use std::fs;

use keycard_client::testing::{FakeServer, Fault};

use crate::{EXAMPLES, Outcome, run_example};

pub fn check() {
    let number: usize = EXAMPLES
        .iter()
        .position(|example| example.place.starts_with("docs/build-scripts.md"))
        .unwrap();
    let server: FakeServer = FakeServer::start(30).unwrap();

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("admins.txt");
    let offline = || run_example(number, &server, &[("ADMINS_FILE", file.as_os_str())]);
    assert_fails(offline(), "admins.txt: ");
    for contents in [&b""[..], "\u{feff} \r\n\n".as_bytes(), b"\xff\xfea\0"] {
        fs::write(&file, contents).unwrap();
        assert_fails(offline(), "admins.txt");
    }
    fs::write(&file, "\u{feff}b \r\n\r\n \t\n\ta\n\n").unwrap();
    assert_eq!(offline().generated.unwrap(), "pub const ADMINS: &[&str] = &[\"a\", \"b\"];\n");
    assert!(server.requests().is_empty());

    let online: Outcome = run_example(number, &server, &[]);
    let unset: Outcome = run_example(number, &server, &[("ADMINS_FILE", "".as_ref())]);
    assert_eq!(unset.generated, online.generated);
    assert_fails(run_example(number, &FakeServer::start(0).unwrap(), &[]), "no active admins");
    let only_disabled: FakeServer = FakeServer::start(3).unwrap();
    only_disabled.script([Fault::none(), Fault::user_field(0, "status", r#""disabled""#)]);
    assert_fails(run_example(number, &only_disabled, &[]), "no active admins");

    let sample: String = format!("```text\n{}```", online.generated.unwrap());
    assert!(include_str!("../../../docs/build-scripts.md").contains(&sample), "{sample}");
    println!("the build script's output ... ok");
}

#[track_caller]
fn assert_fails(outcome: Outcome, words: &str) {
    assert_eq!((outcome.status, outcome.generated), (Some(1), None));
    assert!(outcome.stderr.contains(words), "{}", outcome.stderr);
}
