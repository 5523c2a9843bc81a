//! Status 0 means that nobody matches and that everything was checked.

use std::fs;

use keycard_client::testing::Fault;

use crate::support::addresses::zone_of;
use crate::support::command::*;
use crate::support::counts::without_pagination;
use crate::support::folder::Folder;
use crate::support::*;

/// Nobody matches these among 99 users. User 17 is disabled, and is no admin.
const CLEAR: [&str; 6] = [
    "--email gone@example.com",
    "--email emil.17@example.com --status active",
    "--email-file gone.csv",
    "--email-file gone.csv --email-column Email --has-role platform/admin",
    "--has-role platform/admin --status disabled",
    "--identifier user-0000017 --status active",
];

fn folder() -> Folder {
    let folder = Folder::new();
    fs::write(folder.path("gone.csv"), "Name,Email\nGone,gone@example.com").unwrap();
    fs::write(folder.path("dara.csv"), "Email\ngone@example.com\ndara.4@example.com").unwrap();
    folder
}

#[test]
fn a_leaver_fails_the_check_until_the_account_is_gone() {
    let line = "zone a --email cy@example.com --status active --fail-if-found";
    let active = run(&zone_of(&["bo@example.com", "Cy@example.com"]), line);
    active.assert(3, &["1 of 1 address in --email matched", "found 1 matching user"]);
    assert_eq!(numbers(&active.out), [2]);
    let gone = run(&zone_of(&["bo@example.com"]), line);
    gone.assert(0, &["0 of 1 address in --email matched, among 1 user"]);
    assert!(numbers(&gone.out).is_empty() && !gone.err.contains("warning"), "{}", gone.err);
}

#[test]
fn any_question_can_be_a_check() {
    let (server, folder) = (server(99), folder());
    for question in CLEAR {
        let clear = folder.run(&server, &format!("zone a --fail-if-found {question}"));
        assert_eq!((clear.code, numbers(&clear.out)), (0, vec![]), "{question}: {}", clear.err);
    }
    for (question, found) in [
        ("--has-role fake-auditor --status disabled", &[68][..]),
        ("--email emil.17@example.com,gone@example.com", &[17]),
        ("--email-file dara.csv", &[4]),
        ("--id user-0000002,user-0000017 --status active", &[2]),
    ] {
        let failed = folder.run(&server, &format!("zone a --fail-if-found {question}"));
        assert_eq!((failed.code, &*numbers(&failed.out)), (3, found), "{question}: {}", failed.err);
    }
}

#[test]
fn beside_each_other_flag_the_users_are_printed_as_without_it() {
    let (server, folder) = (server(99), folder());
    for flag in [
        "--has-role fake-auditor",
        "--id user-0000004",
        "--identifier user-0000004",
        "--group fake-group",
        "--issuer https://id.example.com",
        "--subject subject-4",
        "--external false",
        "--search dara",
        "--status active",
        "--group-roles",
        "--expand groups,sessions,grants,credentials",
        "--sort -email",
        "--total-count",
        "--format json",
        "--format jsonl",
        "--format csv --bom",
        "--output -",
        "--strict",
        "--keep-going",
        "--page-size 7",
        &format!("--request-id {REQUEST_ID} --base-url {}", server.url()),
        "--timeout 30 --max-retries 0 --max-retry-after 1 --verbose",
        "--demo",
    ] {
        for (question, code) in [
            ("--email gone@example.com", 0),
            ("--email-file gone.csv", 0),
            ("--email dara.4@example.com", 3),
            ("--email-file dara.csv", 3),
        ] {
            let line = format!("zone a {question} {flag}");
            let checked = folder.run(&server, &format!("{line} --fail-if-found"));
            let plain = folder.run(&server, &line.replace(" --strict", ""));
            assert_eq!((checked.code, checked.out), (code, plain.out), "{line}: {}", checked.err);
        }
    }
}

#[test]
fn only_a_check_that_was_made_replaces_the_output() {
    for (question, code, saved) in [
        ("--email-file dara.csv", 3, Some(vec![4])),
        ("--email dara.4@example.com --keep-going", 3, Some(vec![4])),
        ("--email-file gone.csv", 0, Some(vec![])),
        ("--email dara.4@example.com,gone@exmaple.com", 1, None),
    ] {
        let folder = folder();
        let done =
            folder.run(&server(9), &format!("zone a --fail-if-found -o users.csv {question}"));
        let csv = folder.read("users.csv");
        assert_eq!((done.code, (csv != "last week").then(|| numbers(&csv))), (code, saved));
        assert_eq!(done.err.contains("left as it was"), code == 1, "{}", done.err);
    }
}

#[test]
fn a_flag_that_leaves_part_of_the_list_unchecked_is_wrong_usage() {
    let (server, folder) = (server(3), folder());
    for flag in ["--max 5", "--after c", "--before c", "--no-count"] {
        run(&server, &format!("zone a --fail-if-found {flag}")).assert(2, &["cannot be used with"]);
    }
    for line in ["list a", "items zones"] {
        run(&server, &format!("{line} --fail-if-found")).assert(2, &["unexpected argument"]);
    }
    let both = folder.run(&server, "zone a --email bo.2@example.com --email-file dara.csv");
    both.assert(2, &["--email <ADDRESS>", "--email-file <FILE>"]);
    assert!(server.requests().is_empty());
}

#[test]
fn a_short_list_a_missing_count_or_an_empty_zone_never_passes() {
    let folder = folder();
    for question in CLEAR {
        let line = format!("zone a --fail-if-found {question}");
        let healthy = server(99);
        folder.run(&healthy, &line).assert(0, &[]);
        let uncounted = without_pagination(&healthy, healthy.requests()[1].target());
        for flag in ["", " --keep-going"] {
            for (users, fault) in [
                (99, Fault::total_count(100)),
                (99, Fault::total_count(0)),
                (99, uncounted.clone()),
                (99, Fault::paging_off()),
                (99, Fault::user_field(0, "created_at", "7")),
                (99, Fault::status(403)),
                (0, Fault::none()),
            ] {
                let server = server(users);
                server.script([Fault::none(), fault.clone()]);
                let failed = folder.run(&server, &format!("{line}{flag}"));
                assert_eq!(failed.code, 1, "{line}{flag}, {fault:?}: {}", failed.err);
            }
        }
    }
    run(&server(0), "zone a --fail-if-found").assert(1, &["the list is empty"]);
}

#[test]
fn a_value_that_may_be_mistyped_never_passes() {
    for (question, words) in [
        (
            "--email ada.1@exmaple.com",
            "it has 'ada.1@exmaple.com', and the account has 'ada.1@example.com'",
        ),
        ("--email gone@example.com,gone@exmaple.com", "no account in this list has, which"),
        ("--email 1.ada.1@example.com", "other text before it"),
        ("--email email=ada.1@example.com", "without --fail-if-found"),
        ("--email adà.1@example.com", "outside ASCII"),
        ("--email a@x.io,b@x.io,c@x.io,d@x.io,e@x.io,f@x.io", "'e@x.io' and 1 more"),
        ("--has-role amdin --status disabled", "'amdin'"),
        ("--has-role fake-reader,amdin --status disabled --search @", "'amdin'"),
        ("--group Auditors", "'Auditors'"),
        ("--issuer https://id.example.com/", "--issuer"),
        ("--id user-1", "--id"),
        ("--identifier ada", "--identifier"),
        ("--subject ada", "--subject"),
        ("--search Ada", "--search"),
    ] {
        let failed = run(&server(9), &format!("zone a --fail-if-found {question}"));
        failed.assert(1, &[words]);
        assert!(!failed.err.contains("line") && !failed.err.contains("sheet"), "{}", failed.err);
    }
}

#[test]
fn a_user_whose_status_is_unknown_never_passes() {
    for status in [r#""invited""#, "null"] {
        let server = scripted([Fault::none(), Fault::user_field(0, "status", status)]);
        let line = "zone a --fail-if-found --email ada.1@example.com --status active";
        run(&server, line).assert(1, &["status"]);
    }
}
