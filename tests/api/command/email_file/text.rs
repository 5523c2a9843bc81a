//! A list or a pasted message, in each form in which people save one.

use std::fs::File;

use super::sheet::Outcome::*;
use super::sheet::{ANN, LEE, OTHER_WORDS, assert_outcome};
use crate::support::addresses::*;
use crate::support::command::*;
use crate::support::folder::Folder;
use crate::support::*;

#[test]
fn each_form_of_a_list_finds_the_same_people() {
    let server = server(3);
    let sheet = "Name\tEmail\r\nZoë\tada.1@example.com\r\n李\tbo.2@example.com\r\n";
    let texts = [
        sheet,
        "\u{feff}ada.1@example.com\rbo.2@example.com",
        "\n,,\n\"\",\"\"\n\"Lee, Ada\",\"ada.1@example.com\"\n ; ;\n\u{200b}\n2,bo.2@example.com,\n\u{1a}",
        "To: Lee, Ada <ada.1@example.com>; 'bo.2@example.com'\n\n",
        "李（ada.1@example.com）\n陈【bo.2@example.com】",
        "（ada.1@example.com）、【bo.2@example.com】",
        "ada.1@example.com，bo.2@example.com。",
        "Please remove ada.1@example.com.\nAlso ‘bo.2@example.com’!",
        "| Email |\n|---|\n|ada.1@example.com|\n| [Bo.2@example.com](mailto:bo.2@example.com) |",
        "=\"ada.1@example.com\"\n'bo.2@example.com\nADA.1@example.com",
        "ada.1@example.com,admin@zone:z\u{2028}bo.2@exam\u{ad}ple.com\u{a0}",
    ];
    let encoded = [
        utf16(sheet, u16::to_le_bytes),
        utf16(sheet, u16::to_be_bytes),
        b"Pr\xe9nom;Email\nZo\xeb;ada.1@example.com\n;\xc9mile <bo.2@example.com>".to_vec(),
    ];
    for bytes in texts.map(Vec::from).into_iter().chain(encoded) {
        let found = check(&server, &bytes, "--strict");
        found.assert(0, &["2 of 2 addresses"]);
        assert_eq!(numbers(&found.out), [1, 2], "{}", bytes.escape_ascii());
    }
}

#[test]
fn our_own_export_is_read_from_stdin() {
    let server = zone_of(&["+a@example.com", "b@example.com", "c@example.com", "'d@example.com"]);
    let folder = Folder::new();
    for name in ["a.csv", "a.txt", "a.jsonl"] {
        folder.run(&server, &format!("zone a --group-roles -o {name}")).assert(0, &[]);
        let mut zone = command(&server, "zone a --strict --email-file -");
        let found = finish(zone.stdin(File::open(folder.path(name)).unwrap()));
        if name == "a.txt" {
            // Spaces do not separate cells, so the table's header is a line like any other.
            found.assert(1, &["warning: stdin has no address on line 1,"]);
        } else {
            found.assert(0, &["4 of 4 addresses in stdin"]);
        }
    }
}

#[test]
fn a_file_that_cannot_be_read_for_certain_is_refused_before_any_request() {
    let server = server(3);
    let mut cut_short = utf16("ada.1@example.com", u16::to_le_bytes);
    cut_short.pop();
    for (bytes, words) in [
        (&b""[..], &["no line has an address"][..]),
        (b"Name,Email\nAda,ada@example\n", &["no address"]),
        (b"PK\x03\x04\x14\0ada.1@example.com", &["not text", "workbook"]),
        (&utf16("ada.1@example.com", u16::to_le_bytes)[2..], &["byte order mark"]),
        (b"Email\r\n\r\nzo\xeb@example.com", &["line 3", "UTF-8"]),
        (&cut_short, &["line 1", "UTF-8"]),
        (b"Email,Boss\ra@x.io,b@x.io", &["line 2", "'Email' and number 2", "remove"]),
        (b"c@x.io\ra@x.io,b@x.io", &["line 2", "'a@x.io' and 'b@x.io'", "remove"]),
        (&b"a@example.com\n".repeat(1_198_373), &["over 16 MiB"]),
    ] {
        check(&server, bytes, "").assert(2, &[words, &["leavers.csv"]].concat());
    }
    let folder = Folder::new();
    for path in ["missing.csv", "."].into_iter().chain(cfg!(unix).then_some("/dev/zero")) {
        let refused = folder.run(&server, &format!("zone a -o users.csv --email-file {path}"));
        refused.assert(2, &[&format!("cannot read the addresses in {path}: ")]);
        folder.assert_untouched();
    }
    assert!(server.requests().is_empty());
}

#[test]
fn a_wide_at_sign_is_an_at_sign() {
    for file in [
        "ada.1＠example.com\nbo.2@example.com",
        "bo.2@example.com ada.1＠example.com",
        "Name,Email\nBo,bo.2@example.com\nAda,ada.1＠example.com",
    ] {
        let found = check(&server(3), file, "--strict");
        assert_eq!((found.code, numbers(&found.out)), (0, vec![1, 2]), "{}", found.err);
    }
}

#[test]
fn a_line_with_no_address_is_a_warning_wherever_it_stands() {
    for (file, lines) in [
        ("Email\nBob Ray\ngone@example.com", "on line 2,"),
        ("Email\nBob Ray\nEmail\ngone@example.com", "on line 2,"),
        ("Leavers:\n- Bob Ray\n- Gone (gone@example.com)", "on line 1, line 2,"),
        ("bo.example.com\ngone@example.com", "on line 1,"),
        ("gone@example.com\n\"bo(at)example.com\",", "on line 2,"),
        ("gone@example.com\nBob Ray\nEmail\nzed@example.com", "on line 2, line 3,"),
        ("gone@example.com\n-\n***\n@bob", "on line 2, line 3, line 4,"),
        ("UserPrincipalName\nann.lee\ngone@example.com", "on line 2,"),
        ("profile.login\ngone@example.com", "on line 1,"),
        ("gone@example.com\n-- \nHR\nwww.example.com", "on line 3, line 4,"),
        ("Name,Email\nZed,zed@example.com\nann.lee", "on line 3,"),
        ("Name,Email\nZed,zed@example.com\n,ann.lee", "on line 3,"),
        ("Name,Email\nAnn,ann@example.com\nStand:30.11.2026", "on line 3,"),
        ("Login,Email\nann.lee,\nann,ann@example.com", "on line 2,"),
    ] {
        assert_outcome(file, None, Warns(lines));
    }
    assert_outcome("Login\nann.lee\ngone@example.com", Some("Login"), Warns("on line 2,"));
    assert_outcome("ann@example\nEmail\ngone@example.com", None, Doubts("on line 1,"));
}

#[test]
fn a_rule_a_usual_heading_and_the_titles_above_it_are_ignored() {
    for top in [
        "Email",
        "user.email",
        "Leavers\n=======\nleavers.xlsx\n\nE-mail address:",
        "| Email |\n|:------|",
        "+---+\n____\n────",
    ] {
        let list = format!("{top}\nann@example.com\n-----\nLee <lee@example.com>");
        assert_outcome(list, None, Prints(&[ANN, LEE]));
    }
}

#[test]
fn a_word_on_the_only_line_is_a_warning_unless_it_is_the_name_before_an_address() {
    for line in [
        "Gone <gone@example.com>; Bob Ray",
        "gone@example.com,ann.lee",
        "Ann Lee; Gone <gone@example.com>",
        "Ann Lee, Gone <gone@example.com>",
        "gone@example.com, Bob Ray, zed@example.com",
        "gone@example.com 李 gone@example.com",
        "Please remove Bob and gone@example.com.\n\n",
        r#"{"name":"Bob Ray","manager":"gone@example.com"}"#,
    ] {
        assert_outcome(line, None, OTHER_WORDS);
    }
    for line in [
        "Ann Lee <ann@example.com>, \"Wu, Lee\" <lee@example.com>.",
        "To: Lee, Ann <ann@example.com>; Wu, Lee <lee@example.com>;",
        "mailto:ann@example.com | (lee@example.com)",
        r#"["Ann <ann@example.com>", "lee@example.com"]"#,
    ] {
        assert_outcome(line, None, Prints(&[ANN, LEE]));
    }
}

#[test]
fn html_xml_and_json_objects_are_refused() {
    let user = r#"{"email":"ann@example.com","manager":"bo@example.com"}"#;
    let table = "<table><tr><td>ann@example.com</td><td>bo@example.com</td></tr></table>";
    for file in [
        table.to_owned(),
        table.replace("><", ">\n  <"),
        format!("MIME-Version: 1.0\nContent-Type: text/html; charset=utf-8\n\n{table}"),
        "<?xml version=\"1.0\"?>\n<users>\n<user mail=\"ann@example.com\"/>\n</users>".to_owned(),
        format!("[{user}]"),
        format!("[\n{user},\n{user}\n]"),
        user.replace(',', ",\n  ").replace('{', "{\n  ").replace('}', "\n}"),
    ] {
        for column in [None, Some("email")] {
            assert_outcome(&file, column, Refuses(&["taken for leavers", "as CSV"]));
        }
    }
    for file in [user.to_owned(), format!("{user}\n{user}"), format!("{{\"a\":[{user}]}}")] {
        assert_outcome(file, None, Refuses(&["line 1 has two addresses", "as CSV"]));
    }
}

#[test]
fn a_list_that_only_looks_like_a_document_is_read() {
    for file in [
        "<ann@example.com>\n<lee@example.com>",
        r#"["ann@example.com","lee@example.com"]"#,
        "[\n  \"ann@example.com\",\n  \"lee@example.com\"\n]",
        r#"{"ann@example.com","lee@example.com"}"#,
        "{\"n\":1,\"email\":\"ann@example.com\"}\n\n{\"n\":2,\"email\":\"lee@example.com\"}",
        "Email,Note\nann@example.com,\"<p>Left</p>\n<p>early</p>\"\nlee@example.com,",
    ] {
        assert_outcome(file, None, Prints(&[ANN, LEE]));
    }
    let unusual = "Login,Note\nann@example.com,\"Left\n<p>early</p>\"";
    assert_outcome(unusual, None, Refuses(&["add --email-column"]));
    let without_address =
        "{\"name\":\"Bob\",\"email\":\"\"}\n{\"n\":2,\"email\":\"lee@example.com\"}";
    assert_outcome(without_address, None, Warns("no address on line 1,"));
}

#[test]
fn an_address_that_the_source_of_a_mail_may_have_split_is_in_doubt() {
    let server = zone_of(&["ann@example.com"]);
    for file in [
        "Please remove: an=\nn@example.com",
        "Please remove: an=\r\nn@example.com and then\r\ncy@example.com too",
        "Please remove: ann=\n@example.com\ncy@example.com",
        "Please remove: ann@exam=\nple.com\ncy@example.com",
        "Email,Name\nan=\nn@example.com,Ann",
        "> Please remove mary.=\n> ann@example.com",
        ">> Please remove mary.= \n> > ann@example.com",
        "Please remove mary.=\n  ann@example.com",
    ] {
        let stopped = check(&server, file, "");
        stopped.assert(1, &["error: ", " on line "]);
        assert_eq!(stopped.out, "");
    }
    for file in ["Leavers\n=======\nann@example.com", "Please remove =\n\nann@example.com"] {
        check(&server, file, "").assert(0, &["no address on line 1,", "1 of 1"]);
    }
}
