//! "Who are the admins?" gets all of them, or fails.

use keycard_client::testing::{FakeServer, Fault};
use serde_json::{Value, json};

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
        ("--role Admin", vec![1, 2, 3]),
        ("--has-role platform/admin", vec![1, 3]),
        ("--role platform/admin --has-role viewer", vec![1, 3, 4]),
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
fn a_customers_role_cannot_pass_for_the_platforms() {
    for name in ["platform/admin", "x; platform/admin"] {
        let grants = json!([{
            "role_id": "r", "role_identifier": name, "role_owner_type": "customer", "source": "user",
        }]);
        let listed = |flags: &str| {
            let server = admins();
            server.script([
                Fault::none(),
                Fault::user_field(3, "role_assignments", grants.to_string()),
            ]);
            run(&server, &format!("zone a --format csv {flags}")).out
        };
        assert_eq!(numbers(&listed("--has-role platform/admin")), [1, 3]);
        let csv = listed("--group-roles");
        let cell = csv.trim_end().rsplit(',').next().unwrap();
        assert!(cell.starts_with("customer/") && !cell.contains(';'), "{cell}");
    }
}

#[test]
fn a_role_that_nobody_in_the_zone_holds_is_a_failure_that_leaves_the_file() {
    let uncounted = ok(&json!({ "items": [], "pagination": {} }));
    let empty = scripted([Fault::none(), uncounted]);
    for (server, flags, words) in [
        (&admins(), "org_admin", "no user in the zone matches --has-role 'org_admin'"),
        (&admins(), "org_admin --keep-going", "'org_admin'"),
        (&admins(), "org_admin --max 9", "'org_admin'"),
        (&admins(), "admin,amdin --status active", "'amdin'"),
        (&empty, "admin", "the list is empty"),
    ] {
        let folder = Folder::new();
        let failed = folder.run(server, &format!("zone a -o users.csv --has-role {flags}"));
        failed.assert(1, &[words, "users.csv is left as it was"]);
        folder.assert_untouched();
    }
}

#[test]
fn without_the_whole_zone_a_role_that_nobody_holds_is_at_most_a_warning() {
    let server = admins();
    let searched = run(&server, "zone a --has-role viewer --search ada");
    searched.assert(0, &["warning: no user in this list matches --has-role 'viewer'"]);
    run(&server, "zone a --has-role admin,amdin --max 1").assert(0, &["stopped at --max 1"]);
    run(&server, "zone a --has-role amdin --after zone+0/==").assert(0, &["the result is empty"]);
}

#[test]
fn keep_going_prints_the_other_holders_and_names_a_user_whose_roles_cannot_be_read() {
    let server = admins();
    let without_owner = r#"[{"role_id":"r","role_identifier":"admin","source":"user"}]"#;
    server.script([Fault::none(), Fault::user_field(1, "role_assignments", without_owner)]);
    let passed = run(&server, "zone a --has-role admin --keep-going");
    passed.assert(1, &["\"user-0000002\": role_assignments", "1 user could not be read"]);
    assert!(
        numbers(&passed.out) == [1, 3] && !passed.err.contains("credentials"),
        "{}",
        passed.err
    );
}

#[test]
fn the_demo_has_admins_of_each_kind() {
    let found = run(&server(0), "zone acme --demo --strict --has-role platform/admin");
    assert_eq!((found.code, numbers(&found.out)), (0, vec![21, 41, 61, 121, 141, 221, 241]));
    for grant in ["admin\n", "admin via fake-admins", "admin@zone:fake-custom-zone"] {
        assert!(found.out.contains(&format!("platform/{grant}")), "{}", found.out);
    }
}

#[test]
fn a_role_that_nobody_holds_is_named_and_one_with_a_scope_is_wrong_usage() {
    let server = admins();
    let found = run(&server, "zone a --has-role admin,amdin,customer/viewer");
    found.assert(1, &["--has-role 'amdin'", "--has-role 'customer/viewer'"]);
    assert!(!found.err.contains("'admin'"), "{}", found.err);
    run(&server, "zone a --has-role platform/admin@zone:z").assert(2, &["`platform/admin`"]);
    run(&server, "zone a --has-role ,").assert(2, &["blank"]);
}

#[test]
fn a_user_whose_roles_are_not_stated_is_a_failure() {
    for fault in [Fault::user_field(3, "role_assignments", "null"), Fault::paging_off()] {
        for flags in ["", " --keep-going"] {
            let server = admins();
            server.script([Fault::none(), fault.clone()]);
            let failed = run(&server, &format!("zone a --has-role admin{flags}"));
            assert_eq!((failed.code, &*failed.out), (1, ""), "{}", failed.err);
        }
    }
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
    assert!(csv.lines().next().unwrap().ends_with(",email_verified,role_grants"));
    assert_eq!(numbers(&csv), (4..=250).step_by(4).collect::<Vec<_>>());
}

#[test]
fn a_zone_with_pagination_disabled_is_named_as_the_cause_of_missing_roles() {
    for (users, flags) in [(4, ""), (250, ""), (4, " --email-file leavers.txt")] {
        let (server, folder) = (server(users), Folder::new());
        std::fs::write(folder.path("leavers.txt"), "ada.1@example.com").unwrap();
        server.script([Fault::none(), Fault::paging_off()]);
        let failed = folder.run(&server, &format!("zone a --has-role admin{flags}"));
        failed.assert(1, &["this zone has pagination disabled"]);
        assert!(failed.out.is_empty() && !failed.err.contains("matched"), "{}", failed.err);
    }
}

#[test]
fn holders_who_are_dropped_with_their_page_are_not_counted_as_printed() {
    let server = admins();
    let mut users: Vec<_> = zone(&server).role("admin").read_as::<Value>().fetch_all().unwrap();
    users[2]["role_assignments"] = json!(null);
    let short = json!({ "items": users, "pagination": { "total_count": 9 } });
    server.script([Fault::none(), ok(&short)]);
    let failed = run(&server, "zone a --has-role admin");
    failed.assert(1, &["incomplete after 0 users"]);
    assert_eq!(failed.out, "");
}
