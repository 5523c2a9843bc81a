//! The command's filters and columns, as an access review uses them.

use keycard_client::testing::Fault;
use serde_json::{Value, json};

use crate::support::command::*;
use crate::support::*;

#[test]
fn each_zone_flag_selects_its_users() {
    let server = server(12);
    for (flags, expected) in [
        ("--id user-0000009 --id user-0000002 --page-size 1", vec![2, 9]),
        ("--identifier user-0000003", vec![3]),
        ("--group fake-group", vec![4, 8, 12]),
        ("--external true", vec![3, 6, 9, 12]),
        ("--external false --group fake-group", vec![4, 8]),
        ("--issuer https://id.example.com --subject subject-1", vec![1]),
        ("--issuer other", vec![]),
    ] {
        let found = run(&server, &format!("zone a {flags}"));
        assert_eq!((found.code, numbers(&found.out)), (0, expected), "{flags}");
    }
}

#[test]
fn status_filters_on_our_side_and_max_counts_what_it_keeps() {
    let server = server(250);
    for route in ["list", "zone"] {
        let disabled = run(&server, &format!("{route} a --status disabled"));
        assert_eq!(
            (numbers(&disabled.out), &*disabled.err),
            ((17..=250).step_by(17).collect(), "")
        );
        assert_eq!(numbers(&run(&server, &format!("{route} a --status active")).out).len(), 236);
        let first = run(&server, &format!("{route} a --status disabled --max 2"));
        assert_eq!(numbers(&first.out), [17, 34]);
        first.assert(0, &["stopped at --max 2"]);
    }
}

#[test]
fn status_leaves_out_an_unknown_one_with_a_warning_and_fails_on_an_absent_one() {
    for (status, code, words) in [
        (r#""invited""#, 0, "warning: --status left out 1 user"),
        ("null", 1, "error: the server gave no status for 1 user"),
    ] {
        let server = scripted([Fault::none(), Fault::user_field(1, "status", status)]);
        let found = run(&server, "zone a --status active");
        assert_eq!(numbers(&found.out), [1, 3]);
        found.assert(code, &[words]);
    }
}

#[test]
fn roles_of_one_name_are_told_apart() {
    let admin = |owner, source| json!({ "role_id": "r", "role_identifier": "admin", "role_owner_type": owner, "source": source });
    let mut grants =
        [admin("platform", "user"), admin("customer", "user"), admin("platform", "group")];
    grants[1]["scope"] = json!({ "id": "z", "type": "zone" });
    grants[2]["group_id"] = json!("g1");
    let in_full = "customer/admin@zone:z; platform/admin; platform/admin via g1";
    let out = |format| {
        let server = scripted([
            Fault::none(),
            Fault::user_field(0, "role_assignments", json!(grants).to_string()),
        ]);
        run(&server, &format!("zone a --group-roles --format {format}")).out
    };
    assert!(out("table").contains(in_full));
    let csv = out("csv");
    let header = "id,identifier,status,external,authenticated_at,created_at,updated_at,\
        organization_id,zone_id,issuer,subject,provider_id,email,email_verified,role_grants\n";
    assert!(csv.starts_with(header), "{csv}");
    assert!(csv.contains(&format!(",true,{in_full}\n")), "{csv}");
}

#[test]
fn expansions_appear_in_all_four_formats() {
    let server = server(20);
    let out = |format| {
        let flags = "--id user-0000020 --expand credentials,grants --expand sessions,groups";
        let found = run(&server, &format!("zone a {flags} --format {format}"));
        assert_eq!((found.code, &*found.err), (0, ""));
        found.out
    };
    let cells =
        ["Auditors (fake-group)", "3", "0", "federation (https://id.example.com); password"];
    let csv = out("csv");
    assert!(
        csv.contains(",email_verified,groups,session_count,grant_count,credentials\n"),
        "{csv}"
    );
    assert!(csv.trim_end().ends_with(&cells.join(",")), "{csv}");
    let table = out("table");
    let row: Vec<_> =
        table.trim_end().split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect();
    assert!(row.ends_with(&cells), "{table}");

    let user: Value = serde_json::from_str(&out("jsonl")).unwrap();
    assert_eq!(serde_json::from_str::<Value>(&out("json")).unwrap(), json!([user]));
    assert_eq!(
        json!([
            user["groups"][0]["id"],
            user["session_count"],
            user["grant_count"],
            user["credentials"][1]["type"]
        ]),
        json!(["fake-group", 3, 0, "password"])
    );
}

#[test]
fn a_field_that_was_asked_for_and_that_no_user_has_is_warned_of() {
    let server = scripted([Fault::none(), Fault::paging_off()]);
    let found = run(&server, "zone a --group-roles --expand groups,sessions --format csv");
    found.assert(0, &["warning", "roles for no user", "groups for no", "session_count for no"]);
    assert!(found.out.ends_with(",true,?,?,?\n"), "{}", found.out);

    server.script([page(&["a"], None)]);
    run(&server, "list a --permissions --format json").assert(0, &["permissions for no user"]);
    for line in ["list a --permissions", "zone a --group-roles"] {
        assert_eq!(run(&server, line).err, "");
    }
    assert!(!run(&server, "zone a --group-roles --issuer x").err.contains("for no user"));
}

#[test]
fn bom_starts_a_csv_once() {
    for users in [1, 2500] {
        let out = run(&server(users), "list a --role viewer --format csv --bom").out;
        assert!(out.starts_with("\u{feff}id,") && out.matches('\u{feff}').count() == 1);
    }
}

#[test]
fn the_scheduled_export_outlasts_a_minute_of_rate_limit() {
    let (_, flag) = include_str!("../../../docs/command.md").split_once("--max-retries ").unwrap();
    let retries: i32 = flag.split(' ').next().unwrap().parse().unwrap();
    // The pauses of docs/settings.md, each at its shortest.
    let pauses = (0..retries).map(|retry| (0.5 * 2_f64.powi(retry)).min(8.0) * 0.75);
    assert!(pauses.sum::<f64>() >= 60.0);
}

#[test]
#[cfg(unix)]
fn the_manuals_recipes_work() {
    use crate::support::folder::{Folder, shell};

    let (server, folder) = (server(0), Folder::new());
    let shell = |script: &str| {
        assert!(script.contains(" --demo"), "{script}");
        shell(script, &server, &folder)
    };
    let blocks = include_str!("../../../docs/command.md").split("```sh\n").skip(1);
    let recipes: Vec<_> = blocks.map(|block| block.split("```").next().unwrap()).collect();
    let read = |name| folder.read(name);

    shell(recipes[0]).assert(0, &["7 users"]);
    let admins = read("admins.csv");
    assert_eq!(numbers(&admins), (4..=250).step_by(4).collect::<Vec<_>>());
    assert!(admins.starts_with("\u{feff}id,"));
    assert!(
        admins
            .lines()
            .skip(1)
            .all(|line| line.contains("via fake-group") && line.contains("Auditors"))
    );

    let sheet = "Name;Work Email\r\nAda Lee;Ada.1@Example.com\r\nAnn Roy;ann@example.com\r\n";
    std::fs::write(folder.path("leavers.csv"), sheet).unwrap();
    let leavers = shell(recipes[1]);
    leavers.assert(0, &["1 of 2 addresses"]);
    assert_eq!(numbers(&leavers.out), [1]);

    shell(recipes[2]).assert(0, &[]);
    for flags in ["--after expired", "--request-id wrong"] {
        shell(&recipes[2].replace("zone acme", &format!("zone acme {flags}")))
            .assert(1, &["FAILED"]);
    }
    assert_eq!(numbers(&read("users.jsonl")).len(), 250);

    let others = shell(recipes[3]);
    assert_eq!((others.code, numbers(&others.out).len()), (0, 250));
}
