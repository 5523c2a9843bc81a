//! What the recipes for an audit print, and that neither reports a clean result without evidence.

use std::fs;

use keycard_client::testing::{FakeServer, Fault};

use crate::{EXAMPLES, Example, Outcome, example_command, run_example, run_in};

pub fn check() {
    let is_recipe = |number: &usize| EXAMPLES[*number].place.starts_with("docs/recipes.md");
    let recipes: Vec<usize> = (0..EXAMPLES.len()).filter(is_recipe).collect();
    let [admins, leavers, _, _] = recipes[..] else { panic!("expected four recipes: {recipes:?}") };

    // Two of every hundred users are admins, and one of them only through a group. User 61 manages
    // a custom zone.
    let server: FakeServer = FakeServer::start(250).unwrap();
    let report: String = run_example(admins, &server, &[]).stdout;
    assert_eq!(report.lines().count(), 7);
    assert_eq!(report.matches("has no recorded sign-in").count(), 1);

    for unreadable in ["last week", "2024-06-01", ""] {
        let fault: Fault = Fault::user_field(40, "authenticated_at", format!("{unreadable:?}"));
        server.script([Fault::none(), Fault::none(), fault]);
        let changed: String = run_example(admins, &server, &[]).stdout;
        let mut expected: Vec<&str> = report.lines().collect();
        let line: String = format!("emil.41@example.com has an unreadable sign-in: {unreadable:?}");
        expected[1] = &line;
        assert_eq!(changed.lines().collect::<Vec<&str>>(), expected);
    }

    let sample: String = format!("```text\n{}```", run_example(leavers, &server, &[]).stdout);
    assert!(include_str!("../../../docs/recipes.md").contains(&sample), "{sample}");

    // The account has other capitals than the leaver's address, or there is none.
    for (address, found) in [(r#""ADA.1@example.COM""#, 1), (r#""other@example.com""#, 0)] {
        server.script([Fault::none(), Fault::none(), Fault::user_field(0, "email", address)]);
        let outcome: Outcome = run_example(leavers, &server, &[]);
        assert_eq!((outcome.status, outcome.stdout.lines().count()), (Some(0), found));
    }

    for (recipe, users, fault) in [
        (admins, 0, Fault::none()),
        (leavers, 0, Fault::none()),
        (admins, 250, Fault::user_field(0, "role_assignments", "null")),
    ] {
        let server: FakeServer = FakeServer::start(users).unwrap();
        server.script([Fault::none(), Fault::none(), fault.clone()]);
        let outcome: Outcome = run_example(recipe, &server, &[]);
        assert_eq!((outcome.status, &*outcome.stdout), (Some(1), ""), "{users} users, {fault:?}");
    }
    check_files_of_leavers(leavers);
    check_unheld_role(admins);
    println!("the recipes' output ... ok");
}

fn check_files_of_leavers(recipe: usize) {
    let server: FakeServer = FakeServer::start(3).unwrap();
    let run_on = |bytes: Option<&[u8]>| -> Outcome {
        let folder = tempfile::tempdir().unwrap();
        if let Some(bytes) = bytes {
            fs::write(folder.path().join("leavers.txt"), bytes).unwrap();
        }
        run_in(folder.path(), &mut example_command(recipe, server.url()))
    };
    for (bytes, words) in [
        (Some(&b"ada.1@example.com\n\nBo <bo.2@example.com>"[..]), "line 3: email has a space"),
        (Some(b"Email\nada.1@example.com"), "line 1: email has no `@`"),
        (Some(b"ada.1@example.com;bo.2@example.com"), "line 1: email has more than one"),
        (Some(b"ada.1@example.com\rbo.2@example.com"), "line 1: "),
        (Some(b"zo\xeb@example.com"), "UTF-8"),
        (Some(b"\r\n"), "no addresses"),
        (None, "cannot use leavers.txt"),
    ] {
        let outcome: Outcome = run_on(bytes);
        assert_eq!((outcome.status, &*outcome.stdout), (Some(1), ""), "{words}");
        assert!(outcome.stderr.contains(words), "{}", outcome.stderr);
    }
    assert!(server.requests().is_empty());
    let from_notepad: &str = "\u{feff}ada.1@example.com\r\n \r\nBO.2@example.com \r\n";
    let outcome: Outcome = run_on(Some(from_notepad.as_bytes()));
    assert_eq!((outcome.status, outcome.stdout.lines().count()), (Some(0), 2));
}

/// A wrong name for the role looks like a zone in which nobody holds it.
fn check_unheld_role(recipe: usize) {
    let is_readmes =
        |it: &Example| it.place.starts_with("README") && it.code.contains("zone_users");
    let readme: usize = EXAMPLES.iter().position(is_readmes).unwrap();
    for example in [recipe, readme] {
        // The first admin is user 21.
        let outcome: Outcome = run_example(example, &FakeServer::start(20).unwrap(), &[]);
        assert_eq!((outcome.status, &*outcome.stdout), (Some(1), ""));
        assert!(outcome.stderr.contains("nobody holds"), "{}", outcome.stderr);
    }
}
