//! "Who are the admins?" gets all of them, or a warning.

use keycard_client::testing::{FakeServer, Fault};
use serde_json::json;

use crate::support::command::*;
use crate::support::folder::Folder;
use crate::support::*;

/// Users 1 and 2 are granted `admin`, of two owners, and 3 holds it in a scope through a group.
fn admins() -> FakeServer {
    let made_up = zone(&server(4)).page().unwrap().into_items();
    let grants = [
        ("platform", "admin", "user"),
        ("customer", "admin", "user"),
        ("platform", "admin", "group"),
        ("platform", "viewer", "user"),
    ];
    let users = made_up.iter().zip(grants).map(|(user, (owner, role, source))| {
        let scope = (source == "group").then(|| json!({ "id": "z", "type": "zone" }));
        let mut user = json!(user);
        user["role_assignments"] = json!([{
            "role_id": "r", "role_identifier": role, "role_owner_type": owner,
            "source": source, "scope": scope,
        }]);
        serde_json::from_value(user).unwrap()
    });
    FakeServer::with_users(&[], &users.collect::<Vec<_>>()).unwrap()
}

#[test]
fn has_role_gives_every_holder() {
    let server = admins();
    for (flags, expected) in [
        ("--has-role admin", vec![1, 2, 3]),
        ("--has-role Admin --role-assignments", vec![1, 2, 3]),
        ("--has-role platform/admin", vec![1, 3]),
        ("--has-role customer/admin,viewer", vec![2, 4]),
        ("--has-role viewer --has-role customer/admin\r", vec![2, 4]),
        ("--has-role admin --external true", vec![3]),
    ] {
        let found = run(&server, &format!("zone a {flags}"));
        assert_eq!((found.code, numbers(&found.out), &*found.err), (0, expected, ""), "{flags}");
        assert!(found.out.contains("ROLES"));
        let sent = server.requests().pop().unwrap();
        assert!(sent.query("role_source") == ["all"] && sent.query("filter[role]").is_empty());
    }
}

#[test]
fn role_still_lists_direct_grants_and_names_has_role() {
    let server = admins();
    for (flags, is_warned) in [
        ("", true),
        (" --group-roles", true),
        (" --group-roles --role-assignments", true),
        (" --role-assignments", false),
    ] {
        let found = run(&server, &format!("zone a --role admin{flags}"));
        assert_eq!((found.code, numbers(&found.out)), (0, vec![1, 2]));
        assert_eq!(found.err.contains("--has-role"), is_warned, "{flags}");
    }
    run(&server, "zone a --role platform/admin").assert(2, &["--has-role platform/admin"]);
}

#[test]
fn a_role_that_nobody_holds_is_named_and_one_with_a_scope_is_wrong_usage() {
    let server = admins();
    let found = run(&server, "zone a --has-role admin,amdin,customer/viewer");
    found.assert(0, &["--has-role 'amdin'", "--has-role 'customer/viewer'"]);
    assert!(!found.err.contains("'admin'"), "{}", found.err);
    run(&server, "zone a --has-role amdin").assert(0, &["the result is empty"]);
    run(&server, "zone a --has-role platform/admin@zone:z").assert(2, &["`platform/admin`"]);
    run(&server, "zone a --has-role ,").assert(2, &["blank"]);
}

#[test]
fn a_user_whose_roles_are_not_stated_is_kept_with_a_warning() {
    let server = admins();
    server.script([Fault::none(), Fault::user_field(3, "role_assignments", "null")]);
    let found = run(&server, "zone a --has-role customer/admin");
    assert_eq!(numbers(&found.out), [2, 4]);
    found.assert(0, &["warning: --has-role kept 1 user"]);
}

#[test]
fn it_comes_after_the_count_and_with_status_and_before_max() {
    let server = server(250);
    let both = run(&server, "zone a --has-role fake-auditor --status disabled --total-count");
    assert_eq!(numbers(&both.out), [68, 136, 204]);
    both.assert(0, &["250 users, before --status and --has-role"]);

    let first = run(&server, "zone a --has-role fake-auditor --max 2");
    assert_eq!(numbers(&first.out), [4, 8]);
    assert_eq!(server.requests().pop().unwrap().query("limit"), ["100"]);

    server.script([Fault::none(), Fault::none(), Fault::end_early()]);
    run(&server, "zone a --has-role fake-auditor").assert(1, &["counts 250", "sent 200"]);
}

#[test]
fn the_demos_auditors_make_a_csv_with_no_warning() {
    let folder = Folder::new();
    let line = "zone acme --demo --has-role customer/fake-auditor --strict --output auditors.csv";
    let written = folder.run(&server(0), line);
    assert!(written.code == 0 && !written.err.contains("warning"), "{}", written.err);
    let csv = folder.read("auditors.csv");
    assert!(csv.lines().next().unwrap().ends_with(",roles,role_grants"));
    assert_eq!(numbers(&csv), (4..=250).step_by(4).collect::<Vec<_>>());
}
