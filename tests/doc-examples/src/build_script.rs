//! What the build script recipe generates, online and from a file.

use std::fs;

use keycard_client::testing::FakeServer;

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
    assert_eq!(offline().status, Some(1), "a missing file must fail the build");
    fs::write(&file, "\u{feff}b \r\n\r\n \t\n\ta\n\n").unwrap();
    assert_eq!(offline().generated.unwrap(), "pub const ADMINS: &[&str] = &[\"a\", \"b\"];\n");
    assert!(server.requests().is_empty());

    let online: Outcome = run_example(number, &server, &[]);
    let sample: String = format!("```text\n{}```", online.generated.unwrap());
    assert!(include_str!("../../../docs/build-scripts.md").contains(&sample), "{sample}");
    println!("the build script's output ... ok");
}
