//! An empty list reads as "nobody has this access", so a typo must never cause one without a
//! warning.

use keycard_client::testing::Fault;

use crate::support::addresses::{ODD_ADDRESSES, check, zone_of};
use crate::support::command::*;
use crate::support::*;

fn zone_with(arguments: &[&str]) -> Run {
    finish(command(&server(250), "zone a").args(arguments))
}

#[test]
fn values_are_trimmed_and_split() {
    for (flag, value, expected) in [
        ("--email", "ada.1@example.com\r", vec![1]),
        ("--email", "\u{feff}ada.1@example.com\r\nbo.2@example.com\r\n", vec![1, 2]),
        ("--email", "ada.1@example.com, bo.2@example.com;chidi.3@example.com,", vec![1, 2, 3]),
        ("--id", "user-0000001,user-0000002", vec![1, 2]),
        ("--id", "\"user-0000001\",\"user-0000002\"", vec![1, 2]),
        ("--role", "fake-reader,fake-operator", (1..=250).collect()),
        ("--identifier", " user-0000003\u{a0}", vec![3]),
        ("--subject", "subject-4\nsubject-5", vec![4, 5]),
        ("--search", "\tada.13@", vec![13]),
        ("--role", "fake-operator\r", (1..=250).step_by(10).collect()),
        ("--group", " fake-group ", (4..=250).step_by(4).collect()),
    ] {
        let found = zone_with(&[flag, value]);
        assert_eq!((found.code, numbers(&found.out), &*found.err), (0, expected, ""), "{value:?}");
    }
}

#[test]
fn a_separator_that_can_be_part_of_a_value_is_kept() {
    let server = server(3);
    for (flag, key, value) in [
        ("--subject", "filter[subject]", "CN=Ann, O=Acme"),
        ("--identifier", "filter[identifier]", "Lee, Ann"),
        ("--search", "query[]", "a,b"),
    ] {
        finish(command(&server, "zone a").args([flag, value])).assert(0, &[]);
        assert!(server.requests().iter().any(|request| request.query(key) == [value]), "{flag}");
    }
}

#[test]
fn a_blank_value_is_wrong_usage() {
    for flag in ["--email", "--id", "--has-role", "--group", "--identifier", "--issuer", "--search"]
    {
        zone_with(&[flag, " \r"]).assert(2, &[flag, "blank"]);
    }
    zone_with(&["--email", ","]).assert(2, &["blank"]);
    zone_with(&["--id", &ids(0..101).join(",")]).assert(2, &["at most 100"]);
    zone_with(&["--role", "platform/"]).assert(2, &["after its owner"]);
}

#[test]
fn a_value_that_the_library_refuses_is_wrong_usage_before_any_request() {
    let server = server(3);
    run(&server, "zone a --has-role admin,platfrom/admin").assert(2, &["`platform` or `customer`"]);
    run(&server, &format!("zone a --id {}", ids(0..101).join(",")))
        .assert(2, &["--id takes at most 100"]);
    assert!(server.requests().is_empty());
    run(&server, "zone a --has-role fake-reader --search a").assert(0, &[]);
    assert_eq!(server.requests().len(), 2);
    let repeated = format!("zone a --id {0} --id {0}", ids(1..=100).join(","));
    assert_eq!(numbers(&run(&server, &repeated).out), [1, 2, 3]);
}

#[test]
fn after_a_complete_listing_each_value_that_matched_nobody_is_named() {
    for (flags, hit, miss) in [
        (&["--email"][..], "ada.1@example.com", "ann@example.com"),
        (&["--id"], "user-0000001", "user-1"),
        (&["--search"], "ada.", "*@example.com"),
        (&["--expand=groups", "--group"], "fake-group", "Auditors"),
        (&["--search=@", "--role"], "fake-operator", "amdin"),
    ] {
        let found = zone_with(&[flags, &[hit, flags[flags.len() - 1], miss]].concat());
        found.assert(0, &["warning", miss]);
        assert!(!numbers(&found.out).is_empty() && !found.err.contains(hit), "{}", found.err);
    }
    let two = ["--email", "ada.1@example.com,bo.2@example.com"];
    for rest in [["--max", "1"], ["--after", "zone+0/=="]] {
        assert!(!zone_with(&[two, rest].concat()).err.contains("warning"));
    }
}

#[test]
fn an_empty_result_under_a_filter_gets_a_warning() {
    zone_with(&["--search", "*@example.com"])
        .assert(0, &["not as a pattern", "the result is empty"]);
    for line in [
        "zone a --role admin --search @",
        "zone a --role fake-operator --status disabled",
        "zone a --external true",
        "list a --role viewer",
        "list a --status disabled",
    ] {
        run(&server(2), line).assert(0, &["warning: the result is empty"]);
    }
}

#[test]
fn an_empty_list_with_no_filter_is_a_failure_unless_it_is_the_rest_of_one() {
    for line in ["list a", "zone a"] {
        let failed = run(&server(0), &format!("{line} --format json"));
        failed.assert(1, &["error: the list is empty, with no filter"]);
        assert_eq!(failed.out, "");
    }
    assert_eq!(run(&scripted([page(&[], None)]), "list a --after last").err, "");
}

#[test]
fn a_zone_with_pagination_disabled_is_searched_by_address_only_if_it_is_whole() {
    for (users, code) in [(99, 0), (250, 1)] {
        let server = server(users);
        server.script([Fault::none(), Fault::paging_off()]);
        let found = run(&server, "zone a --email chidi.3@example.com");
        found.assert(code, &["pagination disabled"]);
        assert_eq!(numbers(&found.out), [3]);
    }
}

#[test]
fn the_count_is_said_to_be_from_before_status() {
    let found = zone_with(&["--status", "disabled", "--total-count"]);
    found.assert(0, &["250 users, before --status"]);
    assert!(!found.err.contains("matching"), "{}", found.err);
}

#[test]
fn addresses_are_read_as_they_are_pasted() {
    for pasted in [
        "Ada Lee <ada.1@example.com>; Bo <bo.2@example.com>;",
        "Lee, Ada <ada.1@example.com>; O'Brien, Bo (HR) <bo.2@example.com>",
        r#"To: "Lee, Ada \"A; L\"" <ada.1@example.com>, bo.2@example.com"#,
        "'ada.1@example.com' <ada.1@example.com>,<bo.2@example.com>",
        "ada.1@example.com, Bo <bo.2@example.com>;",
        "(Ada.1@example.com) <ada.1@example.com>, Bo@Acme: <bo.2@example.com>",
        "@ada <ada.1@example.com>, Bo (bo@home.example) <bo.2@example.com>",
        "ada.1@example.com<mailto:ada.1@example.com> Bo <bo.2@example.com<mailto:bo.2@example.com>>",
        r#""ada.1@example.com","","bo.2@example.com""#,
        "\u{feff}\"ada.1@example.com\"\r\n\"bo.2@example.com\"\r\n",
        r#""""Lee, Ada"" <ada.1@example.com>, bo.2@example.com""#,
        "“ada.1@example.com”\t‘bo.2@example.com’",
        "mailto:ada.1@example.com\u{a0}bo.2@example.com\u{200b}",
    ] {
        let found = zone_with(&["--email", pasted]);
        assert_eq!((found.code, numbers(&found.out), &*found.err), (0, vec![1, 2], ""), "{pasted}");
    }
}

#[test]
fn an_unusual_but_real_address_is_found() {
    for address in ODD_ADDRESSES {
        let server = zone_of(&[address, "a@example.com", "b@example.com"]);
        let found =
            finish(command(&server, "zone a --email").arg(format!("{address}, b@example.com")));
        assert_eq!(
            (found.code, numbers(&found.out), &*found.err),
            (0, vec![1, 3], ""),
            "{address}"
        );
    }
}

#[test]
fn what_is_not_an_address_is_wrong_usage_and_named() {
    let server = server(3);
    for (pasted, piece) in [
        ("Ann Lee", "Ann Lee"),
        ("Ann Lee; Bo <bo@example.com>", "Ann Lee"),
        ("Ann Lee, Bo <bo@example.com>", "Ann Lee"),
        ("Ann Lee\tBo <bo@example.com>", "Ann Lee"),
        ("Ann, bo@example.com, Cy <cy@example.com>;", "Ann"),
        ("email\nann@example.com", "email"),
        ("Ann <>; bo@example.com", "Ann <"),
        ("Ann <ann>", "Ann < ann"),
        ("ann@, Bo <bo@example.com>;", "ann@"),
        ("@example.com", "@example.com"),
        ("ann@example.com.", "ann@example.com."),
        ("ann@example.com. Bo <bo@example.com>", "ann@example.com."),
        ("「ann@example.com」 Bo <bo@example.com>", "「ann@example.com」"),
        ("\"ann@example.com", "\"ann@example.com"),
        ("\"Ann\",\"ann@example.com\"", "\"Ann\""),
        ("ann@example.com。", "ann@example.com。"),
        ("ann@example.com。 Bo <bo@example.com>", "ann@example.com。"),
        ("\"ann@example.com。\" Bo <bo@example.com>", "\"ann@example.com。\""),
        ("cy@example.com，Ann Lee，Bo <bo@example.com>", "Ann Lee"),
    ] {
        let refused = finish(command(&server, "zone a --email").arg(pasted));
        refused.assert(2, &[&format!("'{piece}' is not an address")]);
    }
    assert!(server.requests().is_empty());
}

#[test]
fn the_organization_is_trimmed() {
    let server = server(3);
    for name in ["acme\r", "\u{feff}acme\u{200b}"] {
        finish(command(&server, "list").arg(name)).assert(0, &[]);
        assert_eq!(
            server.requests().pop().unwrap().target(),
            "/organizations/acme/users?limit=100"
        );
    }
}

#[test]
fn an_address_matches_in_any_capitals_and_is_never_sent_to_the_server() {
    let mut accounts: Vec<_> = (1..=250).map(|n| format!("user{n}@example.com")).collect();
    accounts[200] = "Ann@Example.com".into();
    let server = zone_of(&accounts.iter().map(String::as_str).collect::<Vec<_>>());
    for (addresses, expected) in [
        ("Ann@Example.com,USER7@example.com", vec![7, 201]),
        ("ann@example.com", vec![201]),
        ("user7@example.com,ANN@EXAMPLE.COM", vec![7, 201]),
    ] {
        let before = server.requests().len();
        let found = run(&server, &format!("zone a --strict --email {addresses}"));
        assert_eq!((found.code, numbers(&found.out)), (0, expected), "{}", found.err);
        assert_eq!(server.requests().len() - before, 4, "{addresses}");
    }
    // These are too many for one query.
    let many: Vec<_> = (241..900).map(|n| format!("User{n}@example.com")).collect();
    let found = run(&server, &format!("zone a --email {}", many.join(",")));
    assert_eq!((found.code, numbers(&found.out)), (0, (241..=250).collect()));
    assert!(server.requests().iter().all(|request| !request.target().contains("example")));
}

#[test]
fn an_address_finds_each_of_its_accounts_before_status_chooses() {
    let mut accounts = vec!["other@example.com"; 20];
    (accounts[16], accounts[19]) = ("ann@example.com", "Ann@Example.com");
    for (flag, expected) in
        [("", &[17, 20][..]), (" --status active", &[20]), (" --status disabled", &[17])]
    {
        let found =
            run(&zone_of(&accounts), &format!("zone a --strict --email ann@example.com{flag}"));
        assert_eq!((found.code, &*numbers(&found.out)), (0, expected), "{}", found.err);
    }
}

#[test]
fn a_lookup_by_address_that_proves_nothing_is_a_failure() {
    for (faults, words) in [
        (vec![Fault::end_early()], "sent 100"),
        (vec![Fault::paging_off(); 2], "pagination disabled"),
    ] {
        let server = server(250);
        server.script([Fault::none()].into_iter().chain(faults));
        let failed = run(&server, "zone a --email stranger@example.com");
        failed.assert(1, &[words]);
        assert_eq!(failed.out, "");
    }
}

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
fn a_final_sigma_is_only_a_matter_of_letter_case() {
    let server = zone_of(&["ΝΙΚΟΣ.Π@example.com", "ΟΔΥΣΣΕΑΣ@example.com"]);
    let typed = "νικος.π@example.com,οδυσσεασ@example.com";
    for found in [
        run(&server, &format!("zone a --strict --email {typed}")),
        check(&server, typed, "--strict"),
    ] {
        assert_eq!((found.code, numbers(&found.out)), (0, vec![1, 2]), "{}", found.err);
    }
}

#[test]
fn a_server_that_knows_no_groups_fails_group() {
    let server = server(9);
    let everyone = zone(&server).fetch_all().unwrap();
    let page = serde_json::json!({ "items": everyone, "pagination": { "total_count": 9 } });
    for flags in ["", " --strict", " --keep-going"] {
        server.script([Fault::none(), ok(&page)]);
        let failed = run(&server, &format!("zone a --group g1{flags}"));
        failed.assert(1, &["cannot be filtered by group"]);
        assert_eq!(failed.out, "");
    }
}
