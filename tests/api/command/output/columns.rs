//! The columns for roles and expansions.

use keycard_client::testing::Fault;
use serde_json::{Value, json};

use crate::support::command::*;
use crate::support::*;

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
