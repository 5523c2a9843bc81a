//! What the build script recipe generates, online and from a file.

use std::ffi::OsStr;
use std::fs;

use keycard_client::testing::{FakeServer, Fault};

use crate::{EXAMPLES, Outcome, run_example};

pub fn check() {
    let is_recipe = |number: &usize| EXAMPLES[*number].place.starts_with("docs/build-scripts.md");
    let recipes: Vec<usize> = (0..EXAMPLES.len()).filter(is_recipe).collect();
    let [number, on_zone] = recipes[..] else { panic!("expected two forms: {recipes:?}") };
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
    for (contents, line) in [
        ("ID            ROLE       EMAIL\nuser-0000001  org_admin  ada@example.com", 1),
        ("\u{feff}id,role,email\nuser-0000001,org_admin,ada@example.com", 1),
        ("a\n\nuser-0000001;org_admin", 3),
        ("a\nuser-0000001\torg_admin", 2),
        ("id\nuser-0000001", 1),
        ("a\nada@example.com", 2),
        ("\"user-0000001\"", 1),
        ("[\n]", 1),
        ("{\"id\":\"user-0000001\"}", 1),
        ("a\0b\0", 1),
    ] {
        fs::write(&file, contents).unwrap();
        assert_fails(offline(), &format!("admins.txt: line {line} is not an ID"));
    }
    for id in ["0b0e4f6a-1c2d-4e3f-8a9b-5c6d7e8f9a0b", "usr_2NZ.x", "idp|42", "urn:a/b+c=="] {
        fs::write(&file, id).unwrap();
        assert!(offline().generated.unwrap().ends_with(&format!("&[{id:?}];\n")));
    }
    assert!(server.requests().is_empty());

    let online: Outcome = run_example(number, &server, &[]);
    let unset: Outcome = run_example(number, &server, &[("ADMINS_FILE", "".as_ref())]);
    assert_eq!(unset.generated, online.generated);
    assert_fails(run_example(number, &FakeServer::start(0).unwrap(), &[]), "no active admins");
    let only_disabled: FakeServer = FakeServer::start(3).unwrap();
    only_disabled.script([Fault::none(), Fault::user_field(0, "status", r#""disabled""#)]);
    assert_fails(run_example(number, &only_disabled, &[]), "no active admins");

    // The client cannot tell that a role which it does not know contradicts the filter.
    server.script([Fault::none(), Fault::user_field(1, "role", r#""member""#)]);
    let without_member: String = run_example(number, &server, &[]).generated.unwrap();
    assert!(
        without_member.ends_with("&[\"user-0000001\", \"user-0000021\"];\n"),
        "{without_member}"
    );

    let saving_to = |path: &OsStr| run_example(number, &server, &[("ADMINS_SAVE_TO", path)]);
    assert_eq!(saving_to("".as_ref()).generated, online.generated);
    for id in [r#""a\nb""#, r#""a@example.com""#, r#"" a""#] {
        server.script([Fault::none(), Fault::user_field(0, "id", id)]);
        assert_fails(saving_to(file.as_os_str()), "cannot be stored");
    }

    // User 41 holds the role through a group, user 61 only in a scope, and user 221 is disabled.
    let zone: FakeServer = FakeServer::start(250).unwrap();
    let admins: Vec<String> = [21, 41, 121, 141, 241].map(|it| format!("user-{it:07}")).into();
    let of_zone: Option<String> = Some(format!("pub const ADMINS: &[&str] = &{admins:?};\n"));
    assert_eq!(run_example(on_zone, &zone, &[]).generated, of_zone);
    assert!(zone.requests().iter().all(|request| !request.target().contains("acme/users")));
    assert_fails(run_example(on_zone, &FakeServer::start(0).unwrap(), &[]), "no active admins");
    for field in ["role_assignments", "status"] {
        zone.script([Fault::none(), Fault::none(), Fault::user_field(20, field, "null")]);
        assert_fails(run_example(on_zone, &zone, &[]), "the server left out");
    }

    zone.script([Fault::none(), Fault::none(), Fault::user_field(1, "status", "null")]);
    assert_eq!(run_example(on_zone, &zone, &[]).generated, of_zone, "user 2 is no admin");

    let sample: String = format!("```text\n{}```", online.generated.unwrap());
    assert!(include_str!("../../../docs/build-scripts.md").contains(&sample), "{sample}");
    println!("the build script's output ... ok");
}

#[track_caller]
fn assert_fails(outcome: Outcome, words: &str) {
    assert_eq!((outcome.status, outcome.generated), (Some(1), None));
    assert!(outcome.stderr.contains(words), "{}", outcome.stderr);
}
