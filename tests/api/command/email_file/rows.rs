//! A leaver cannot hide above the header or inside a cell, and the lines that
//! draw a table are not rows.

use std::fs;

use super::sheet::Outcome::{self, *};
use super::sheet::{ANN, LEE, ann_bo_and_lee, assert_outcome};
use crate::support::addresses::*;
use crate::support::command::*;
use crate::support::folder::Folder;

pub fn with_each_separator(sheet: &str) -> [String; 4] {
    [",", ";", "\t", "|"].map(|separator| sheet.replace(',', separator))
}

#[track_caller]
pub fn assert_each(cases: &[(&str, Outcome)]) {
    for (sheet, outcome) in cases {
        for sheet in with_each_separator(sheet) {
            assert_outcome(sheet, Some("Email"), *outcome);
        }
    }
}

#[test]
fn an_account_above_the_header_is_a_failure() {
    let server = ann_bo_and_lee();
    for (sheet, printed, lines) in [
        ("Ann,ann@example.com\nName,Email\nZed,zed@example.com", &[][..], "line 1,"),
        (
            "\nAl,al@x.io\nAnn,Ann <ANN@example.com>\nName,Email\n,lee@example.com",
            &[LEE],
            "line 3,",
        ),
        ("ann@example.com,\nbo@example.com,\nEmail,Note\nzed@x.io,", &[], "line 1, line 2,"),
        ("Al,al@x.io,\"\nAnn,ann@example.com,\"\nName,Email,Dept\nZed,zed@x.io,", &[], "line 1,"),
        ("\",ann@example.com,\"\nName,Email,Dept\nZed,zed@x.io,", &[], "line 1,"),
        ("\",\",ann@example.com\nName,Dept,Email\nZed,,zed@x.io", &[], "line 1,"),
        ("09:00,ann@example.com\nTime,Email\n10:00,zed@x.io", &[], "line 1,"),
        ("mailto:ann@example.com,\nEmail,Note\nzed@x.io,", &[], "line 1,"),
        ("mailto: ann@example.com,\nEmail,Note\nzed@x.io,", &[], "line 1,"),
        ("Ann,ann@example.com,Note: left\nName,Email,Note\nZed,zed@x.io,", &[], "line 1,"),
        ("Run by,bo@example.com\nName,Email\nAnn,ann@example.com", &[ANN], "line 1,"),
        ("Leaver: Ann Lee,ann@example.com\nSummary,Email\nLeaver: Zed,zed@x.io", &[], "line 1,"),
        ("Report: leavers,bo@example.com\nName,Email\nAnn,ann@example.com", &[ANN], "line 1,"),
        ("ann@example.com,Reason:\nEmail,Notes\nzed@example.com,", &[], "line 1,"),
        ("ann@example.com (note: left)\nEmail\nzed@x.io", &[], "line 1,"),
        ("ann@example.com:\nEmail\nzed@x.io", &[], "line 1,"),
        (
            "Re: Al,al@x.io,\"\nRe: Ann,ann@example.com,\"\nName,Email,Dept\n,z@x.io,",
            &[],
            "line 1,",
        ),
        ("Al:,al@x.io,\"\nAnn,ann@example.com,\"\nName,Email,Dept\n,z@x.io,", &[], "line 1,"),
    ] {
        for sheet in with_each_separator(sheet) {
            let cause = format!("an address above its header on {lines}");
            for (flags, printed) in
                [("", &[][..]), ("--status active", &[]), ("--keep-going", printed)]
            {
                let done = check_column(&server, sheet.as_bytes(), Some("Email"), flags);
                done.assert(1, &[&cause, "move the header to the top", "@"]);
                assert_eq!(numbers(&done.out), printed, "{sheet}");
            }
        }
    }
    // Without the flag, a list above a sheet counts too.
    for top in ["Ann,ann@example.com", "ann@example.com"] {
        let done = check(&server, format!("{top}\r\nName,Email\r\nBo,bo@example.com"), "");
        done.assert(1, &["; line 1 has 'ann@example.com'", "1 of 1 address in"]);
        assert_eq!(done.out, "");
    }
}

#[test]
fn an_accounts_address_above_the_header_fails_whatever_words_surround_it() {
    let server = ann_bo_and_lee();
    for line in [
        "Please also remove ann@example.com",
        "1. ann@example.com",
        "and ann@example.com too,",
        "Note,ask ann@example.com",
    ] {
        let sheet = format!("{line}\n\nName,Email\nBo,bo@example.com");
        for column in [None, Some("Email")] {
            let done = check_column(&server, sheet.as_bytes(), column, "");
            done.assert(1, &["above its header on line 1,", "nobody is printed"]);
        }
    }
}

#[test]
fn any_other_row_above_the_header_is_ignored() {
    for title in [
        "Run by,hr@example.com",
        "Run by:,bo@example.com",
        "Run by: ,bo@example.com",
        "作成者：,hr@example.com",
        "Note,ask hr@example.com",
        "Created by bo@example.com,today",
        "Ann,ANN@example.com",
    ] {
        assert_each(&[(&format!("{title}\nName,Email\nAnn,ann@example.com"), Prints(&[ANN]))]);
    }
    assert_each(&[(",Run by:,bo@example.com\n,Name,Email\n,Ann,ann@example.com", Prints(&[ANN]))]);
}

#[test]
fn a_title_with_the_word_by_may_have_its_authors_address() {
    for sheet in [
        "Prepared by: Bo <bo@example.com>,\nEmail,Name\nann@example.com,Ann",
        "Printed at 09:00 by: Bo <bo@example.com>\nEmail\nann@example.com",
        "RUN @ 9 BY: bo@example.com <mailto:bo@example.com>\nEmail\nann@example.com",
        "Run by:,,bo@example.com\nName,Dept,Email\nAnn,IT,ann@example.com",
        "Leavers,Run by:,bo@example.com\nName,Dept,Email\nAnn,IT,ann@example.com",
    ] {
        assert_each(&[(sheet, Prints(&[ANN]))]);
    }
}

#[test]
fn any_other_accounts_address_in_a_title_is_a_warning() {
    let sheet = |title: &str| format!("{title}\nName,Email\nAnn,ann@example.com");
    let warning = Warns("an account's address in a title on line 1,");
    for title in [
        "Late addition: bo@example.com",
        "Late addition:,bo@example.com",
        "作成者：,bo@example.com",
        ",Préparé par\u{a0}:\u{a0}Bo <bo@example.com>",
        "Note:,\"\nAsk bo@example.com\"",
        "Abby Kirby: bo@example.com",
        "Remove: bo@example.com by Friday",
        "Run by: hr@example.com for bo@example.com",
        "Run by: hr@example.com,Also: bo@example.com",
    ] {
        assert_outcome(sheet(title), None, warning);
        assert_each(&[(&sheet(title), warning)]);
    }
    assert_each(&[(&sheet("bo@example.com,ran this"), warning)]);
    let twice = sheet("Also: bo@example.com\nBo,bo@example.com");
    check(&ann_bo_and_lee(), twice, "").assert(1, &["above its header on line 2,"]);
}

#[test]
fn a_header_that_was_sorted_to_the_end_is_refused() {
    let refusal = Refuses(&["below the header on line 2", "is above the people"]);
    assert_each(&[("Ann,ann@example.com\nName,Email", refusal)]);
    let at_the_top = Refuses(&["has no address", "on line 1; check the column"]);
    assert_each(&[("Email,Manager\n,bo@example.com", at_the_top)]);
}

#[test]
fn ditto_marks_cannot_hide_a_leaver() {
    let hidden = Doubts("hide other rows on line 2, so");
    assert_each(&[
        ("Name,Email,Dept\nYan,yan@example.com,\"\nAnn,ann@example.com,\"", hidden),
        ("Name,Email,Dept\nYan,yan@example.com,\" \nAnn,ann@example.com,\" ", hidden),
        ("Name,Dept,Email\nAnn,\",ann@example.com\nYan,\",yan@example.com", hidden),
        ("Dept,Email\n\",ann@example.com\n\",yan@example.com", hidden),
        ("Dept,Email,Day\nHR,yan@example.com,\"\n,ann@example.com,\n\",cy@x.io,1", hidden),
        ("Email,Manager\n\",bo@example.com\nann@example.com,\n\",", hidden),
        ("Email,Manager\n\",bo@example.com\n\",bo@example.com\ncy@x.io,", hidden),
        ("Manager,Email\n,\"\nbo@example.com,ann@example.com\n,\"", hidden),
    ]);
}

#[test]
fn a_note_that_looks_like_hidden_rows_gets_its_own_remedy() {
    let remedy = Doubts("or remove the line break or separator that starts the cell");
    assert_each(&[("Name,Email,Note\nAnn,ann@example.com,\"\nAsk bo@example.com\"", remedy)]);
}

#[test]
fn a_cell_of_several_lines_that_hides_nobody_is_read() {
    for row in [
        "Ann,\"\nann@example.com\",",
        "Ann,\"\nann@example.com\nal@x.io\",",
        "Ann,ann@example.com,\"\nLeft.\"",
        "Ann,ann@example.com,\"\nWas ANN@example.com\"",
        "Ann,ann@example.com,\"Left.\nAsk bo@example.com\"",
        "Ann,ann@example.com,\", says bo@example.com\"",
    ] {
        assert_each(&[(&format!("Name,Email,Note\n{row}"), Prints(&[ANN]))]);
    }
}

#[test]
fn the_lines_that_draw_a_table_are_skipped() {
    let psql = " Name |      Email\n------+-----------------\n Ann  | ann@example.com\n";
    for table in [
        "| Name | Email |\n|:-----|---:|\n| Ann | ann@example.com |",
        "Name | Email\n--- | ---\nAnn | ann@example.com",
        "+---+---+\n| Name | Email |\n+===+===+\n| Ann | ann@example.com |\n+---+---+",
        "Email\n==\nann@example.com",
        psql,
    ] {
        assert_outcome(table, Some("Email"), Prints(&[ANN]));
    }
    assert_outcome(format!("{psql}(1 row)"), Some("Email"), Warns("on line 4, so"));
    let no_address = Warns("no address on line 3,");
    assert_each(&[
        ("Name,Email\n----,-----\nAnn,ann@example.com", Prints(&[ANN])),
        ("Email\nann@example.com\n-", no_address),
        ("Name,Email\nAnn,ann@example.com\n-,-", no_address),
        ("Name,Email\nAnn,ann@example.com\nCy,--", Warns("no address on line 3,")),
    ]);
    assert_outcome("Name,Email\nAnn,ann@example.com\n--,--", None, Prints(&[ANN]));
}

#[test]
fn a_stopped_run_leaves_the_output_as_it_was() {
    for sheet in [
        "Ann,ann@example.com\nName,Email\nLee,lee@example.com",
        "Name,Email,Dept\nLee,lee@example.com,\"\nAnn,ann@example.com,\"",
        "Email\nlee@example.com\n•••n@example.com",
    ] {
        let folder = Folder::new();
        fs::write(folder.path("hr.csv"), sheet).unwrap();
        let line = "zone a --email-file hr.csv --email-column Email -o users.csv";
        folder.run(&ann_bo_and_lee(), line).assert(1, &["users.csv is left as it was"]);
        assert_eq!(folder.read("users.csv"), "last week");
    }
}

#[test]
fn quotes_that_swallow_the_header_do_not_turn_a_sheet_into_a_list() {
    for sheet in [
        "Run by: bo@example.com\nAl,al@x.io,\"\nName,Email,Dept\nAnn,ann@example.com,\"",
        "Leavers\n\"Nov\nName,Manager\nAnn,bo@example.com",
    ] {
        assert_outcome(sheet, None, Refuses(&["line 2", "quote"]));
    }
    assert_outcome("Email\n\"ann@example.com\nlee@example.com\"", None, Prints(&[ANN, LEE]));
}
