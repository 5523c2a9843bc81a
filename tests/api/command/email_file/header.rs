//! The title or header of a second sheet cannot hide a leaver or name a manager.

use fastrand::Rng;

use super::rows::{assert_each, with_each_separator};
use super::sheet::Outcome::{self, *};
use super::sheet::{ANN, LEE, ann_bo_and_lee, assert_outcome};
use crate::support::addresses::*;
use crate::support::command::numbers;

const ON_LINE_3: Outcome = Doubts("a second header on line 3,");
const UNKNOWN_DOMAIN: Outcome = Warns("whose domain no account in this list has on line 2,");

/// Ann's address is on `line`, and other text touches it.
#[track_caller]
fn assert_near_miss(file: &[u8], column: Option<&str>, line: usize) {
    let named = format!("; line {line} has 'ann@example.com");
    for flags in ["", "--status disabled"] {
        let done = check_column(&ann_bo_and_lee(), file, column, flags);
        done.assert(
            1,
            &[&named, "the account has 'ann@example.com'", "check each sheet on its own"],
        );
        assert_eq!(done.out, "");
    }
}

#[test]
fn any_text_that_touches_an_accounts_address_is_a_failure() {
    for (sheet, line) in [
        ("Email\nann@example.comEmail\nzed@example.com", 2),
        ("Email\nann@example.comemail\nzed@example.com", 2),
        ("Email\nANN@example.com2026\nzed@example.com", 2),
        ("Email\nann@example.com-Q4\nzed@example.com", 2),
        ("Email\nann@example.com退職者\nzed@example.com", 2),
        ("\u{feff}Email\r\nann@example.com\u{feff}Email\r\nzed@example.com", 2),
        ("Email \nann@example.comWork Email \nzed@example.com", 2),
        ("Name,Email,\nAnn,ann@example.comName,Mail,\nZed,zed@example.com", 2),
        ("Leavers,\nName,Email\nAnn,ann@example.comLeavers,\nZed,zed@example.com", 3),
    ] {
        for sheet in with_each_separator(sheet) {
            assert_near_miss(sheet.as_bytes(), Some("Email"), line);
            assert_near_miss(sheet.as_bytes(), None, line);
        }
    }
    let in_utf16 =
        ["Email\nann@example.com", "Email\nzed@x.io"].map(|it| utf16(it, u16::to_le_bytes));
    assert_near_miss(&in_utf16.concat(), Some("Email"), 2);
}

#[test]
fn a_row_with_too_many_cells_may_join_two_sheets() {
    let joined = Doubts("or check each sheet on its own if the file joins several; line 2 has");
    assert_each(&[
        ("Name,Email\nAnn,ann@example.comName,Email\nZed,zed@example.com", joined),
        ("Name,Email\nAnn,ann@example.comEmail,Name\nzed@example.com,Zed", joined),
    ]);
}

#[test]
fn an_unmatched_address_is_ordinary_unless_it_may_hide_an_account() {
    assert_outcome("work\nann@example.com\nal@acme.network", Some("work"), Prints(&[ANN]));
    assert_each(&[
        ("Email\nann.lee@example.com.au\nzed@example.com", UNKNOWN_DOMAIN),
        ("Email\nzed@example.comEmail\nann@example.com", UNKNOWN_DOMAIN),
        ("Email\nann@example.company\nann@example.com", UNKNOWN_DOMAIN),
        ("id,Email,By\n1,ann@example.com,Post,\n2,al@city.madrid,Email,", Prints(&[ANN])),
    ]);
    for (accounts, printed) in [
        (&["ann@example.co", "ann@example.com"][..], &[2][..]),
        (&["ann@example.com", "ann@example.co"], &[1]),
        (&["", "a", "ann", "an@example.org", "anna@example.org"], &[]),
        (&["ann@example.org", "bo@example.com"], &[]),
    ] {
        let done = check(&zone_of(accounts), "ann@example.com\nzed@example.org", "");
        assert_eq!((done.code, &*numbers(&done.out)), (0, printed), "{}", done.err);
    }
}

#[test]
fn a_domain_that_no_account_has_is_a_near_miss_and_both_addresses_are_named() {
    for (file, listed) in [
        ("Name,Email\nAnn,ann@example.co", "line 2 has 'ann@example.co'"),
        ("cy@example.com\nann@mail.example.com", "line 2 has 'ann@mail.example.com'"),
    ] {
        let done = check(&ann_bo_and_lee(), file, "");
        done.assert(1, &[&format!("{listed}, and the account has 'ann@example.com'")]);
    }
    let file = "bo@x.comname\nal@x.ioname\nbo@x.coop\nbo@x.comname\nlee@x.io";
    let done = check(&zone_of(&["Bo@x.com", "al@x.io", "lee@x.io"]), file, "--keep-going");
    done.assert(1, &["on line 1, line 2, line 3, so", "1 of 4 addresses"]);
    assert_eq!(numbers(&done.out), [3]);
}

/// Returns a sheet that may lack its final line break. Leavers up to number 20 have an account.
fn sheet_to_join(rng: &mut Rng, header: &[&str], leavers: &[usize]) -> String {
    let title = pick(rng, &["", "", "Leavers\n", "2026 Q4,\n", "\u{feff}", "退職者\n"]);
    let mut lines = vec![header.join(",")];
    for number in leavers {
        let cell = |name: &&str| match *name {
            "Name" | "Day" => "x".to_owned(),
            _ => format!("leaver{number}@example.com"),
        };
        lines.push(header.iter().map(cell).collect::<Vec<_>>().join(","));
    }
    [title, &lines.join("\n"), pick(rng, &["", "", "", "\n"])].concat()
}

#[test]
fn status_0_on_two_joined_sheets_means_exactly_the_right_users() {
    let accounts: Vec<_> = (1..=20).map(|number| format!("leaver{number}@example.com")).collect();
    let server = zone_of(&accounts.iter().map(String::as_str).collect::<Vec<_>>());
    let (mut read, mut near_misses) = (0, 0);
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let mut leavers = rng.choose_multiple(1..=40, 4);
        rng.shuffle(&mut leavers);
        let mut header =
            ["Email", "Name", "Day"][..rng.usize(1..=3).min(rng.usize(1..=3))].to_vec();
        rng.shuffle(&mut header);
        let first = sheet_to_join(rng, &header, &leavers[..2]);
        let renamed = pick(rng, &["Email", "email", "Address"]);
        header.iter_mut().filter(|name| **name == "Email").for_each(|name| *name = renamed);
        let text = first + &sheet_to_join(rng, &header, &leavers[2..]);

        leavers.retain(|number| *number <= 20);
        leavers.sort();
        for column in [None, Some("Email")] {
            let done = check_column(&server, text.as_bytes(), column, "");
            assert_right_or_stopped(&done, &leavers, &format!("{seed}, {column:?}:\n{text}"));
            read += usize::from(done.code == 0);
            near_misses += usize::from(done.err.contains("only after the @"));
        }
    }
    assert!(read >= 10 && near_misses >= 10, "{read} {near_misses}");
}

#[test]
fn a_header_in_another_order_is_a_doubt() {
    let first = "Name,Email,Manager\nAnn,ann@example.com,bo@example.com\n";
    for second in [
        "Name,Manager,Email\nLee,bo@example.com,lee@example.com",
        "Name,Manager,Dept, EMAIL\nLee,bo@example.com,IT,lee@example.com",
        "\u{feff}Email,Manager\nlee@example.com,bo@example.com",
        "\u{feff}\"Email\",\"Manager\"\nlee@example.com,bo@example.com",
    ] {
        assert_each(&[(&format!("{first}{second}"), ON_LINE_3)]);
    }
    let joined = format!("{first}Name,Manager,Email\nLee,bo@example.com,lee@example.com");
    let done = check_column(&ann_bo_and_lee(), joined.as_bytes(), Some("Email"), "--strict");
    done.assert(1, &["check each sheet on its own", "on line 3,"]);
    assert!(!done.err.contains("remove"), "{}", done.err);
    // After a rename, the second header would only lack an address, and be removed.
    assert!(!done.err.contains("rename"), "{}", done.err);
}

#[test]
fn a_person_whose_row_looks_like_a_header_gets_a_remedy_that_works() {
    let sheet =
        |ann: &str| format!("Name,Email,Contact by\nAnn,{ann},Email\nLee,lee@example.com,Post");
    assert_each(&[
        (&sheet(""), Doubts("or add the address")),
        (&sheet("ann@example.com"), Prints(&[ANN, LEE])),
    ]);
}

#[test]
fn the_columns_name_elsewhere_is_no_header() {
    assert_each(&[
        ("Name,Email,Contact by\nAnn,ann@example.com,Email", Prints(&[ANN])),
        ("Email\nann@example.com by Email\nlee@example.com", Prints(&[ANN, LEE])),
        ("id,Email\n1,ann@example.com\n2,al@city.madrid", Prints(&[ANN])),
        ("id,Email\n1,ann@example.com,\n2,al@city.madrid,", Prints(&[ANN])),
        ("Email,to\nann@example.com,May,\nal@studio.photo,June,", Prints(&[ANN])),
        (",Email\n1,ann@example.com,,", Prints(&[ANN])),
        ("Name,Email\nAnn,ann@example.com\nName,Email\nLee,lee@example.com", Prints(&[ANN, LEE])),
    ]);
    for name in ["email", "mail", "Email"] {
        let sheet = format!("{name}\nal@firm.email\nann@example.com");
        assert_outcome(sheet, Some(name), Prints(&[ANN]));
    }
}

#[test]
fn a_row_that_repeats_the_heading_is_ignored() {
    for sheet in [
        "STATUS,USERID,EMAIL\nStatus,User ID,Email\nT,1,ann@example.com\nT,2,lee@example.com",
        "Name,Email\nAnn,ann@example.com\n\u{feff}Name,Email\nLee,lee@example.com",
        "Email,Name\nann@example.com,Ann\n\u{feff}\"Email\",\"Name\"\nlee@example.com,Lee",
    ] {
        assert_outcome(sheet, None, Prints(&[ANN, LEE]));
        assert_each(&[(sheet, Prints(&[ANN, LEE]))]);
    }
    assert_each(&[
        ("Name,Email,Home\nAnn,ann@example.com,\nLee,Email,lee@example.com", Doubts("line 3,")),
        ("Name,Email,Boss\nAnn,ann@example.com,\nName,Email,Email", ON_LINE_3),
    ]);
}
