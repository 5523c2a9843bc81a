//! What the recipes for an audit print, and that neither reports a clean result without evidence.

use keycard_client::testing::{FakeServer, Fault};

use crate::{EXAMPLES, Outcome, run_example};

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
    println!("the recipes' output ... ok");
}
