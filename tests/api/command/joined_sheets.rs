//! With `--email-column`, the header of a second sheet cannot hide a leaver or name a manager.

use super::hidden_rows::assert_each;
use super::sheet::Outcome::{self, *};
use super::sheet::{ANN, LEE, ann_bo_and_lee, assert_outcome};
use crate::support::addresses::*;

const ON_LINE_2: Outcome = Doubts("a second header on line 2,");
const ON_LINE_3: Outcome = Doubts("a second header on line 3,");

#[test]
fn a_header_that_touches_the_last_address_is_a_doubt() {
    assert_each(&[
        ("Email\nann@example.comEmail\nzed@example.com", ON_LINE_2),
        ("\u{feff}Email\r\nann@example.com\u{feff}Email\r\nzed@example.com", ON_LINE_2),
        ("email\nann@example.co.ukemail\nzed@example.com", ON_LINE_2),
        ("Email \nann@example.comEmail \nzed@example.com", ON_LINE_2),
        ("Name,Email\nAnn,ann@example.comEmail\nzed@example.com", ON_LINE_2),
        ("Name,Email\nAnn,ann@example.comName,Email\nZed,zed@example.com", ON_LINE_2),
        ("Name,Email,\nAnn,ann@example.comName,Email,\nZed,zed@example.com", ON_LINE_2),
        ("Name,Email\nAnn,ann@example.comEmail,Name\nzed@example.com,Zed", ON_LINE_2),
    ]);
    let spaced = "Work Email\nann@example.comWork Email\nzed@example.com";
    assert_outcome(spaced, Some("work email"), ON_LINE_2);
    let in_utf16 =
        ["Email\nann@example.com", "Email\nzed@x.io"].map(|it| utf16(it, u16::to_le_bytes));
    assert_outcome(in_utf16.concat(), Some("Email"), ON_LINE_2);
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
    done.assert(1, &["check each sheet on its own", "line 3 is 'Name,Manager,Email'"]);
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

/// Nothing tells this from an address at `acme.net` that a second header touches.
#[test]
fn a_real_address_that_ends_in_the_columns_name_gets_a_remedy_that_works() {
    let sheet = |name: &str| format!("{name}\nann@example.com\nal@acme.network");
    assert_outcome(sheet("work"), Some("work"), Doubts("or rename the column"));
    assert_outcome(sheet("Email"), Some("Email"), Prints(&[ANN]));

    // A row that is too long, and has the column's name, may end its address in any column's name.
    let sheet =
        |name: &str| format!("{name},Email,By\n1,ann@example.com,Post,\n2,al@city.madrid,Email,");
    assert_outcome(sheet("id"), Some("Email"), Doubts("the column whose name ends the address"));
    assert_outcome(sheet("Number"), Some("Email"), Prints(&[ANN]));
}

#[test]
fn the_columns_name_elsewhere_is_no_header() {
    let repeated = Doubts("no address on line 3,");
    assert_each(&[
        ("Name,Email,Contact by\nAnn,ann@example.com,Email", Prints(&[ANN])),
        ("Email\nann@example.com by Email\nlee@example.com", Prints(&[ANN, LEE])),
        ("id,Email\n1,ann@example.com\n2,al@city.madrid", Prints(&[ANN])),
        ("id,Email\n1,ann@example.com,\n2,al@city.madrid,", Prints(&[ANN])),
        ("Email,to\nann@example.com,May,\nal@studio.photo,June,", Prints(&[ANN])),
        (",Email\n1,ann@example.com,,", Prints(&[ANN])),
        ("Name,Email\nAnn,ann@example.com\nName,Email\nLee,lee@example.com", repeated),
    ]);
    for name in ["email", "mail", "Email"] {
        let sheet = format!("{name}\nal@firm.email\nann@example.com");
        assert_outcome(sheet, Some(name), Prints(&[ANN]));
    }
}
