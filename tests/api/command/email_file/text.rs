//! A list or a pasted message, in each form in which people save one.

use std::fs::File;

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
        "李（ada.1@example.com）、陈【bo.2@example.com】",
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
        found.assert(0, &["4 of 4 addresses in stdin"]);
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
fn the_remains_of_an_address_are_neither_a_title_nor_a_footer() {
    let server = server(3);
    for (file, column, line) in [
        ("bo.example.com\nzed@example.com", None, "line 1,"),
        ("zed@example.com\n\"bo(at)example.com\",", None, "line 2,"),
        ("UserPrincipalName\nann.lee\nzed@example.com", None, "line 2,"),
        ("UserPrincipalName\nann.lee\nzed@example.com", Some("UserPrincipalName"), "line 2,"),
        ("Name,Email\nZed,zed@example.com\nann.lee", None, "line 3,"),
        ("Name,Email\nZed,zed@example.com\n,ann.lee", None, "line 3,"),
    ] {
        check_column(&server, file.as_bytes(), column, "").assert(1, &["has no address on ", line]);
    }
    for title in [
        "Leavers.",
        "30.11.2026",
        "Leavers_30.11.2026",
        "退職者一覧2026.11",
        "profile.email",
        "Dr. Lee's list",
        "https://hr.example.com/q4",
    ] {
        check(&server, format!("{title}\nada.1@example.com"), "--strict").assert(0, &["1 of 1"]);
    }
    check(&server, "Name,Email\nAda,ada.1@example.com\nStand:30.11.2026", "")
        .assert(0, &["warning: ", "line 3,"]);
    let login = "Login,Email\nann.lee,\nada,ada.1@example.com";
    check(&server, login, "").assert(0, &["warning: ", "line 2,"]);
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
    ] {
        let stopped = check(&server, file, "");
        stopped.assert(1, &["error: ", " on line "]);
        assert_eq!(stopped.out, "");
    }
    for file in ["Leavers\n=======\nann@example.com", "Please remove =\n\nann@example.com"] {
        check(&server, file, "--strict").assert(0, &["1 of 1"]);
    }
}
