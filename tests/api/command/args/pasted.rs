//! A pasted value finds its user, whatever the program that it came from did to it.

use keycard_client::testing::{FakeServer, Fault};

use crate::support::addresses::*;
use crate::support::command::*;
use crate::support::*;

#[track_caller]
fn assert_finds(server: &FakeServer, arguments: &[&str], expected: &[usize]) {
    let found = finish(command(server, "zone a --strict").args(arguments));
    assert_eq!(
        (found.code, &*numbers(&found.out), &*found.err),
        (0, expected, ""),
        "{arguments:?}"
    );
}

#[test]
fn an_address_matches_as_typed_and_cleaned_up() {
    let server = zone_of(&["Dan.o'neil@my-firm.example", "ann.o’hara@example.com"]);
    for typed in [
        "Dan.o’neil@my-firm.example",
        "Dan.o‘neil@my\u{2011}firm.example",
        "Dan.o'ne\u{ad}il@my-firm.exam\u{ad}ple",
        "Dan.o'neil@\u{200b}my-firm.\u{2060}exam\u{200d}ple",
    ] {
        assert_finds(&server, &["--email", typed], &[1]);
        assert_finds(&server, &["--search", &typed[3..]], &[1]);
    }
    assert_finds(&server, &["--email", "ann.o’hara@example.com"], &[2]);

    server.script([Fault::none(), Fault::paging_off()]);
    let without_pagination = run(&server, "zone a --email Dan.o’neil@my-firm.example");
    assert_eq!((without_pagination.code, numbers(&without_pagination.out)), (0, vec![1]));
}

#[test]
fn an_address_that_matches_in_neither_spelling_is_named_once_as_typed() {
    let missed = run(&server(3), "zone a --email ada.1@example.com,o’neil@example.com");
    missed.assert(0, &["--email 'o’neil@example.com'"]);
    assert_eq!(missed.err.matches("warning").count(), 1, "{}", missed.err);
    run(&server(3), "zone a --search \u{200d}").assert(0, &["the result is empty"]);
}

#[test]
fn invisible_characters_around_any_value_are_trimmed() {
    let server = server(4);
    let marks = ('\u{202a}'..='\u{202e}').chain('\u{2066}'..='\u{2069}');
    for mark in marks.chain(['\u{200e}', '\u{200f}', '\u{61c}', '\u{2060}', '\u{ad}']) {
        let wrap = |value: &str| format!("{mark}{value} {mark}");
        let mut zone = command(&server, "zone");
        zone.arg(wrap("acme")).env("KEYCARD_API_API_KEY", wrap(FakeServer::API_KEY));
        for (flag, value) in [
            ("--email", format!("Dara <{}>", wrap("dara.4@example.com"))),
            ("--id", "user-0000004".into()),
            ("--identifier", "user-0000004".into()),
            ("--role", "fake-reader".into()),
            ("--has-role", "customer/fake-auditor".into()),
            ("--group", "fake-group".into()),
            ("--issuer", "https://id.example.com".into()),
            ("--subject", "subject-4".into()),
            ("--search", "dara".into()),
            ("--status", "active".into()),
            ("--sort", "-email".into()),
            ("--timeout", "30".into()),
            ("--request-id", REQUEST_ID.into()),
            ("--base-url", server.url().into()),
        ] {
            zone.args([flag, &wrap(&value)]);
        }
        let found = finish(&mut zone);
        assert_eq!((found.code, numbers(&found.out)), (0, vec![4]), "{mark:?}: {}", found.err);
        assert!(!found.err.contains("no user"), "{mark:?}: {}", found.err);
        assert_eq!(server.requests().iter().nth_back(1).unwrap().target(), "/organizations/acme");
    }
}

#[test]
fn a_semicolon_on_any_line_shows_that_names_may_contain_commas() {
    for pasted in [
        "Lee, Ada <ada.1@example.com>;\r\nChen, Bo <bo.2@example.com>",
        "Lee, Ada <ada.1@example.com>\nChen, Bo <bo.2@example.com>;",
        "\"Lee, Ada <ada.1@example.com>;\"\n\"Chen, Bo <bo.2@example.com>\"",
        "To: \"Lee, Ada <ada.1@example.com>\" <ada.1@example.com>; Chen, Bo <bo.2@example.com>",
    ] {
        assert_finds(&server(3), &["--email", pasted], &[1, 2]);
    }
}

#[test]
fn a_lone_name_with_a_comma_is_refused_with_advice_to_quote_it() {
    let server = server(3);
    let refusal = |pasted| finish(command(&server, "zone a --email").arg(pasted));
    let ambiguous = refusal("Chen, Bo <bo.2@example.com>");
    ambiguous.assert(2, &["'Chen' is not an address", "quote the name"]);
    assert!(!ambiguous.err.contains("--search"), "{}", ambiguous.err);
    refusal("Chen").assert(2, &["--search"]);
    assert!(server.requests().is_empty());
    assert_finds(&server, &["--email", "\"Chen, Bo\" <bo.2@example.com>"], &[2]);
}

#[test]
fn a_semicolon_inside_quotes_says_nothing_about_commas() {
    let server = server(3);
    for first in [
        r#""Lee; Ada" <ada.1@example.com>"#,
        "“Lee; Ada” (HR) <ada.1@example.com>",
        r#""a;b"@example.com"#,
        r#""ada.1@example.com; bo.2@example.com""#,
    ] {
        let list = format!("{first}, Bob Smith, Cy <chidi.3@example.com>");
        let as_cell = format!("\"{}\"", list.replace(['"', '“', '”'], "\"\""));
        for pasted in [list, as_cell] {
            let refused = finish(command(&server, "zone a --email").arg(pasted));
            refused.assert(2, &["Bob Smith", "is not an address"]);
        }
    }
    assert!(server.requests().is_empty());
    for pasted in [
        r#""Lee; Ada" <ada.1@example.com>, Bo <bo.2@example.com>"#,
        r#""Lee; Ada" <ada.1@example.com>; Chen, Bo <bo.2@example.com>"#,
        r#""Lee, Ada <ada.1@example.com>; Chen, Bo <bo.2@example.com>","""#,
    ] {
        assert_finds(&server, &["--email", pasted], &[1, 2]);
    }
}

#[test]
fn the_punctuation_of_a_chinese_or_japanese_keyboard_separates_addresses() {
    for pasted in [
        "ada.1@example.com， bo.2@example.com",
        "ada.1@example.com；bo.2@example.com；",
        "ada.1@example.com、bo.2@example.com",
        "李，Ada <ada.1@example.com>；Chen, Bo <bo.2@example.com>",
        "\"李，Ada；人事\" <ada.1@example.com>，\"bo.2@example.com、\"",
    ] {
        assert_finds(&server(3), &["--email", pasted], &[1, 2]);
    }
}

#[test]
fn that_punctuation_stays_in_a_name_unless_it_also_separates_addresses() {
    for pasted in [
        "李，Ada <ada.1@example.com>, 陈；Bo<bo.2@example.com>",
        "\"李，Ada\" <ada.1@example.com>, 陈，Bo <bo.2@example.com>",
        "山田（営業、東京） <ada.1@example.com>，Bo <bo.2@example.com>",
    ] {
        assert_finds(&server(3), &["--email", pasted], &[1, 2]);
    }
}
