//! `--email-file` reads the file that HR sent, and never calls an existing account gone.

use std::fs::{self, File};

use keycard_client::testing::Fault;

use crate::support::addresses::*;
use crate::support::command::*;
use crate::support::folder::Folder;
use crate::support::*;

#[test]
fn ten_accounts_are_found_among_two_thousand_leavers_with_no_warning() {
    let server = server(250);
    let mut sheet = "Leavers 2026\r\n\r\nName;Email\r\n".to_owned();
    for user in zone(&server).iter().step_by(25) {
        sheet += &format!("Still here;{}\r\n", user.unwrap().email().to_uppercase());
    }
    sheet.extend((0..1990).map(|n| format!("Gone;gone.{n}@example.com\r\n")));
    let found = check(&server, sheet, "--strict");
    assert_eq!((found.code, numbers(&found.out)), (0, (1..=250).step_by(25).collect()));
    let summary = "keycard-users: 10 of 2000 addresses in leavers.csv matched, among 250 users; \
        read the column 'Email' below line 3\n";
    assert_eq!(found.err, summary);
    assert!(server.requests().iter().all(|request| !request.target().contains("filter")));
}

#[test]
fn both_sides_are_cleaned_up_and_only_equal_addresses_match() {
    let server = zone_of(&[
        " Dan.O’Neil@My-Firm.example",
        "dan.o'neil@my-firm.example",
        "ZOË@example.com",
        "a/b=c@example.com",
        "ann+hr@example.com",
        "joann@example.com",
        "ann@example.com.au",
        "",
    ]);
    let file =
        "dan.o‘neil@my\u{2011}firm.example\nzoë@example.com\na/b=c@example.com\nann@example.com";
    let found = check(&server, file, "--strict");
    found.assert(0, &["3 of 4 addresses"]);
    assert_eq!(numbers(&found.out), [1, 2, 3, 4]);
}

#[test]
fn each_warning_names_the_first_few() {
    let accents: String = (1..=7).map(|n| format!("zoë{n}@example.com\n")).collect();
    for (file, flags, words) in [
        ("Email\nada.1@example.com\n\nBo;n/a\n", "", "no address on line 4, so"),
        (
            "a@example.com\n1\n2\n3\n4\n5\n6\n7",
            "",
            "line 2, line 3, line 4, line 5, line 6 and 2 more",
        ),
        (&accents, "", "line 5 and 2 more"),
        ("émile@example.com", "", "line 1 has 'émile@example.com'"),
        ("ada.1@example.com", "--after zone+0/==", "only part of the list"),
        ("ada.1@example.com", "--max 1", "only part of the list"),
    ] {
        let warned = check(&server(250), file, flags);
        warned.assert(0, &["warning: ", words]);
        assert_eq!(warned.err.matches("warning").count(), 1, "{}", warned.err);
        let strict = check(&server(250), file, &format!("--strict {flags}"));
        strict.assert(1, &[words, "--strict fails"]);
        let is_compared = flags.is_empty() && !warned.err.contains("no address on");
        assert_eq!(strict.err.contains("matched, among"), is_compared, "{}", strict.err);
    }
    for joined in ["email=ada.1@example.com", "-ada.1@example.com", "→ada.1@example.com"] {
        check(&server(3), joined, "").assert(1, &["unusual punctuation on line 1", joined]);
    }
    check(&server(0), "a@x.io", "").assert(1, &["error: the server returned no users"]);
    let uncounted = scripted([Fault::none(), Fault::paging_off()]);
    check(&uncounted, "a@x.io", "--strict").assert(1, &["warning: ", "no count"]);
}

#[test]
fn nobody_left_is_a_success_and_other_filters_narrow_the_result() {
    let (server, both) = (server(20), "dara.4@example.com\nemil.17@example.com");
    for (file, flags, expected, summary) in [
        ("o'b_r&d+x-y@example.com", "", vec![], "0 of 1 address in"),
        (both, "--status disabled", vec![17], "2 of 2"),
        ("emil.17@example.com", "--status active", vec![], "1 of 1"),
        (
            both,
            "--has-role fake-auditor",
            vec![4],
            "2 of 2 addresses in leavers.csv matched, among 20",
        ),
        (both, "--group fake-group", vec![4], "1 of 2 addresses in leavers.csv matched, among 5"),
    ] {
        let found = check(&server, file, &format!("--strict {flags}"));
        found.assert(0, &[summary]);
        assert_eq!((numbers(&found.out), found.err.lines().count()), (expected, 1), "{flags}");
    }
}

#[test]
fn the_summary_says_who_could_not_be_compared() {
    let some = check(&zone_of(&["", "a@x.io", "A <a@x.io>"]), "a@x.io", "--strict");
    some.assert(0, &["among 3 users; 2 users had no address to compare"]);
    check(&zone_of(&["", ""]), "a@x.io", "")
        .assert(1, &["error: the server returned no addresses"]);
    check(&zone_of(&["a@x.io"]), "a@x.io", "--search b@x.io")
        .assert(1, &["error: the server returned no users", "other filters"]);

    for (flags, is_said) in
        [("--external true", true), ("--search a", true), ("--status active", false)]
    {
        let found = check(&server(9), "a@x.io", flags);
        assert_eq!(found.err.contains("only the users who match the other filters"), is_said);
    }
}

#[test]
fn the_output_may_not_be_the_file_by_any_path() {
    let (server, folder, sheet) = (server(3), Folder::new(), "Name,Email\nAda,ada.1@example.com\n");
    let path = folder.path("hr.csv");
    fs::write(&path, sheet).unwrap();
    fs::create_dir(folder.path("sub")).unwrap();
    fs::hard_link(&path, folder.path("hard.csv")).unwrap();
    let mut names = vec!["hr.csv", "./hr.csv", "sub/../hr.csv", "hard.csv", path.to_str().unwrap()];
    #[cfg(unix)]
    std::os::unix::fs::symlink("hr.csv", folder.path("soft.csv")).unwrap();
    names.push(if cfg!(unix) { "soft.csv" } else { "HR.CSV" });
    for name in names {
        for (input, output) in [("hr.csv", name), (name, "hr.csv"), ("-", name)] {
            let mut zone = command(&server, "zone a");
            zone.args(["--email-file", input, "-o", output]).current_dir(&folder.0);
            let refused = finish(zone.stdin(File::open(&path).unwrap()));
            refused.assert(2, &["--output names the same file"]);
            assert_eq!(folder.read("hr.csv"), sheet);
        }
    }
    assert!(server.requests().is_empty());

    fs::write(folder.path("copy.csv"), sheet).unwrap();
    folder.run(&server, "zone a --email-file hr.csv -o copy.csv").assert(0, &[]);
    assert_eq!(numbers(&folder.read("copy.csv")), [1]);
}

#[test]
fn an_incomplete_list_fails_counts_no_matches_and_leaves_the_output() {
    let folder = Folder::new();
    fs::write(folder.path("leavers.csv"), "ada.1@example.com").unwrap();
    let unreadable = Fault::user_field(0, "email", "7");
    for fault in [Fault::end_early(), Fault::paging_off(), Fault::status(403), unreadable] {
        let server = server(250);
        server.script([Fault::none(), fault]);
        let failed =
            folder.run(&server, "zone a --email-file leavers.csv --keep-going -o users.csv");
        failed.assert(1, &["error: "]);
        assert!(!failed.err.contains("matched"), "{}", failed.err);
        assert_eq!(folder.read("users.csv"), "last week");
    }
}

#[test]
fn text_from_the_file_is_shortened_and_safe() {
    let hostile = format!("\u{1b}[2J\u{202e}{}@example.com", "é".repeat(999));
    for (file, code) in [(hostile.clone(), 0), (format!("Email\n{hostile},b@x.io"), 2)] {
        let said = check(&server(3), file, "");
        said.assert(code, &["é…"]);
        assert!(said.err.len() < 900 && !said.err.contains(['\u{1b}', '\u{202e}']), "{}", said.err);
    }
}

#[test]
fn nobody_is_printed_before_the_listing_has_passed_its_checks() {
    for format in ["table", "json", "jsonl", "csv"] {
        let flags = format!("--keep-going --max-retries 0 --format {format}");
        for fault in [Fault::end_early(), Fault::status(503)] {
            let server = server(250);
            server.script([Fault::none(), Fault::none(), fault]);
            let failed = check(&server, "ada.1@example.com", &flags);
            failed.assert(1, &["nobody is printed"]);
            assert!(failed.out.is_empty() && !failed.err.contains("resume"), "{}", failed.err);
        }
        let by_file = check(&server(250), "ada.1@example.com\nchidi.243@example.com", &flags);
        let by_id = format!("zone a --id user-0000001,user-0000243 {flags}");
        let words = |run: Run| run.out.split_whitespace().collect::<String>();
        assert_eq!(words(by_file), words(run(&server(250), &by_id)));
    }
}

#[test]
fn keep_going_prints_those_whom_a_doubtful_file_names_but_saves_nothing() {
    let (server, folder) = (server(3), Folder::new());
    let file = "ada.1@example.com\nbo.2@example.c...";
    let printed = check(&server, file, "--keep-going --format json");
    printed.assert(1, &["error: ", "line 2"]);
    assert_eq!(serde_json::from_str::<Vec<serde_json::Value>>(&printed.out).unwrap().len(), 1);

    fs::write(folder.path("hr.txt"), file).unwrap();
    let saved = folder.run(&server, "zone a --email-file hr.txt --keep-going -o users.csv");
    saved.assert(1, &["users.csv is left as it was", "redirect stdout"]);
    assert_eq!(folder.read("users.csv"), "last week");
}

#[test]
fn a_guests_principal_name_is_not_taken_for_a_leaver_who_is_gone() {
    let sheet = "Name,userPrincipalName\nJo,jo_partner.example#EXT#@example.onmicrosoft.com";
    let stopped = check(&zone_of(&["jo@partner.example"]), sheet, "");
    stopped.assert(1, &["unusual punctuation on line 2", "the column of mail addresses"]);
}

#[test]
fn each_address_whose_domain_no_account_has_is_a_warning_with_its_line() {
    let sheet = "Name,Email\nAnnie,annie84@mail.example\nGone,gone@example.com\nBo,bo@home.example";
    for flags in ["", "--search ada"] {
        let words = ["warning: ", "whose domain no account in this list has on line 2, line 4,"];
        check(&server(3), sheet, flags).assert(0, &[&words[..], &["0 of 3"]].concat());
        check(&server(3), sheet, &format!("--strict {flags}")).assert(1, &words);
    }
}

#[test]
fn every_line_in_doubt_is_named_however_many_there_are() {
    let line = |n| match n {
        1..=9 | 12 | 20..=21 | 23..=900 => format!("p{}@home.example\n", 1000 - n),
        _ => format!("gone{n}@example.com\n"),
    };
    let said = check(&server(3), String::from_iter((1..=901).map(line)), "");
    said.assert(0, &["line 4, line 5 and 885 more (6-9, 12, 20-21, 23-900), which"]);
    assert_eq!(said.err.matches(" has 'p99").count(), 5, "{}", said.err);
}

#[test]
fn a_number_or_a_name_that_is_joined_to_an_accounts_address_is_a_failure() {
    let server = zone_of(&["ann@example.com", "bo@example.com", "jo-lee@example.com"]);
    for (file, lines, account) in [
        ("1.ann@example.com\n2.bo@example.com", "line 1, line 2,", "bo"),
        ("Ann Lee-ann@example.com\nCy Roy-cy@example.com", "line 1,", "ann"),
        ("Name,Email\nJo,Jo-Lee–jo-lee@example.com", "line 2,", "jo-lee"),
        ("gone@example.com\n12.jo-lee@example.com", "line 2,", "jo-lee"),
    ] {
        let (cause, account) =
            (format!("text before it on {lines}"), format!("account has '{account}@"));
        let failed = check(&server, file, "");
        failed.assert(1, &[&cause, &account, "add --keep-going"]);
        assert_eq!(failed.out, "");
        check(&server, file, "--search @").assert(0, &["warning: ", &cause]);
    }
    for (file, printed) in [
        ("mary.ann@example.com\n1ann@example.com\nx1.bo@example.com\n1.gone@example.com", &[][..]),
        ("ann-marie@example.com\nlee@example.com", &[]),
        ("mary-ann@example.com\nann@example.com\njo-lee@example.com", &[1, 3]),
        (&format!("a{}z@example.com", "-".repeat(1_000_000)), &[]),
    ] {
        let done = check(&server, file, "--strict");
        assert_eq!((done.code, &*numbers(&done.out)), (0, printed), "{}", done.err);
    }
}

#[test]
fn a_near_miss_fails_only_if_no_filter_can_have_hidden_the_account() {
    let mut accounts = vec!["other@example.com"; 21];
    (accounts[1], accounts[3], accounts[20]) =
        ("sam@agency.example", "sam@example.com", "sam@example.com");
    let (server, file) = (zone_of(&accounts), "sam@agency.example");

    let by_role = check(&server, file, "--strict --has-role platform/admin");
    assert_eq!((by_role.code, numbers(&by_role.out)), (0, vec![]), "{}", by_role.err);
    check(&server, file, "--group fake-group").assert(0, &["warning: ", "only after the @"]);
    check(&server, "sam@agency.exam", "").assert(1, &["only after the @", "add --keep-going"]);
}
