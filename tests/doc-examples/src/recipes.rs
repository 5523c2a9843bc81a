//! What the recipes for an audit print, and that neither reports a clean result without evidence.

use keycard_client::testing::{FakeServer, Fault};

use crate::{EXAMPLES, Outcome, run_example};

pub fn check() {
    let is_recipe = |number: &usize| EXAMPLES[*number].place.starts_with("docs/recipes.md");
    let recipes: Vec<usize> = (0..EXAMPLES.len()).filter(is_recipe).collect();
    let [admins, leavers, _, _] = recipes[..] else { panic!("expected four recipes: {recipes:?}") };

    // Every fourth user holds the role that stands in for the admin's, and only through a group.
    let server: FakeServer = FakeServer::start(250).unwrap();
    let report: String = run_example(admins, &server, &[]).stdout;
    assert_eq!(report.lines().count(), 62);
    assert_eq!(report.matches("has no recorded sign-in").count(), 8);

    for unreadable in ["last week", "2024-06-01", ""] {
        let fault: Fault = Fault::user_field(7, "authenticated_at", format!("{unreadable:?}"));
        server.script([Fault::none(), Fault::none(), fault]);
        let changed: String = run_example(admins, &server, &[]).stdout;
        let mut expected: Vec<&str> = report.lines().collect();
        let line: String = format!("hana.8@example.com has an unreadable sign-in: {unreadable:?}");
        expected[1] = &line;
        assert_eq!(changed.lines().collect::<Vec<&str>>(), expected);
    }

    let sample: String = format!("```text\n{}```", run_example(leavers, &server, &[]).stdout);
    assert!(include_str!("../../../docs/recipes.md").contains(&sample), "{sample}");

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
