//! Each pair of filters gives the users whom both give alone, beside any other flag.

use std::fs;

use keycard_client::testing::Fault;

use crate::support::command::*;
use crate::support::folder::Folder;
use crate::support::*;

type Matches = fn(usize) -> bool;

/// User 108 matches them all, and each of them matches someone else too.
const FILTERS: [(&str, Matches); 11] = [
    ("--has-role fake-auditor", |n| n % 4 == 0),
    ("--email LEILA.108@example.com,bo.2@example.com,leila.204@example.com", |n| {
        [2, 108, 204].contains(&n)
    }),
    ("--email-file leavers.txt", |n| [1, 108, 204].contains(&n)),
    ("--status active", |n| n % 17 != 0),
    ("--id user-0000003,user-0000108,user-0000204", |n| [3, 108, 204].contains(&n)),
    ("--identifier user-0000004 --identifier user-0000108", |n| [4, 108].contains(&n)),
    ("--group fake-directory", |n| n % 3 == 0),
    ("--issuer https://id.example.com", |_| true),
    ("--subject subject-5 --subject subject-108", |n| [5, 108].contains(&n)),
    ("--external true", |n| n % 3 == 0),
    ("--search leila.", |n| n % 12 == 0),
];

fn folder() -> Folder {
    let folder = Folder::new();
    let leavers =
        "ada.1@example.com\nLeila.108@example.com\nleila.204@example.com\ngone@example.com";
    fs::write(folder.path("leavers.txt"), leavers).unwrap();
    folder
}

#[test]
fn a_user_must_match_both_filters_of_each_pair() {
    let (server, folder) = (server(250), folder());
    for (index, (first, in_first)) in FILTERS.into_iter().enumerate() {
        for (second, in_second) in &FILTERS[..index] {
            if first.starts_with("--email") && second.starts_with("--email") {
                folder
                    .run(&server, &format!("zone a {first} {second}"))
                    .assert(2, &["cannot be used"]);
                continue;
            }
            let expected: Vec<_> = (1..=250).filter(|n| in_first(*n) && in_second(*n)).collect();
            assert!(expected.contains(&108));
            let line = format!("zone a {first} {second}");
            for (flags, expected) in [("", &expected[..]), (" --max 1", &expected[..1])] {
                let found = folder.run(&server, &format!("{line}{flags}"));
                assert_eq!(
                    (found.code, &*numbers(&found.out)),
                    (0, expected),
                    "{line}: {}",
                    found.err
                );
            }
            folder.run(&server, &format!("{line} --keep-going -o users.csv")).assert(0, &[]);
            assert_eq!(numbers(&folder.read("users.csv")), expected, "{line}");
        }
    }
}

#[test]
fn beside_each_filter_a_failure_leaves_the_file_and_keep_going_prints_the_others() {
    for (filter, matches) in FILTERS {
        let (server, folder) = (server(250), folder());
        let unreadable = || [Fault::none(), Fault::user_field(0, "created_at", "7")];
        for flags in ["", " --keep-going", " --max 200"] {
            server.script(unreadable());
            let failed = folder.run(&server, &format!("zone a {filter} -o users.csv{flags}"));
            assert_eq!((failed.code, &*folder.read("users.csv")), (1, "last week"), "{filter}");
        }
        server.script(unreadable());
        let passed = folder.run(&server, &format!("zone a {filter} --keep-going"));
        let (lost, _) = passed.err.split_once(": created_at").unwrap();
        let expected: Vec<_> = (1..=250).filter(|n| matches(*n) && numbers(lost) != [*n]).collect();
        assert_eq!((passed.code, numbers(&passed.out)), (1, expected), "{filter}");
    }
}

#[test]
fn one_filter_does_not_make_anothers_value_look_unmatched() {
    let line =
        "zone a --has-role fake-auditor,fake-operator --email bo.2@example.com,dara.4@example.com";
    let found = run(&server(9), &format!("{line} --strict"));
    assert_eq!((found.code, numbers(&found.out), &*found.err), (0, vec![4], ""));
}
