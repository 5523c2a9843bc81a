//! An error shows the `details` of Keycard's error body, as safely as any other field.

use keycard_client::testing::{FakeServer, Fault};

use crate::support::*;

fn summary(body: &str) -> String {
    failure(Fault::reply(400, body)).0.summary().to_owned()
}

fn with_details(details: &str) -> String {
    summary(&format!(r#"{{"message":"Validation failed","details":{details}}}"#))
}

#[test]
fn details_of_any_shape_follow_the_message() {
    for (details, shown) in [
        (r#"[{"path":"limit"}]"#, r#"[{"path":"limit"}]"#),
        ("{\n  \"z\" : [ 1 , null ],\n  \"a\": \"b, c: d\"\n}", r#"{"z":[1,null],"a":"b, c: d"}"#),
        (r#""limit \u003e 100""#, r#""limit > 100""#),
        (r#"[1e999, "\ud800"]"#, "[1e999,\"\u{fffd}\"]"),
        ("false", "false"),
    ] {
        assert_eq!(with_details(details), format!("HTTP 400: Validation failed; details: {shown}"));
    }
    assert_eq!(summary(r#"{"code":"bad","details":[1]}"#), "HTTP 400 (bad): details: [1]");
    assert_eq!(
        summary(r#"{"error":{"message":"No","details":[1]}}"#),
        "HTTP 400: No; details: [1]"
    );
    assert_eq!(summary(r#"{"details":[1]}"#), r#"HTTP 400: {"details":[1]}"#);
}

#[test]
fn empty_details_are_left_out() {
    for details in ["null", r#""""#, "[ ]", "{}"] {
        assert_eq!(with_details(details), "HTTP 400: Validation failed");
    }
}

#[test]
fn huge_or_hostile_details_give_one_short_line_without_a_secret() {
    let key = FakeServer::API_KEY;
    for (details, shown) in [
        (format!("[{}0]", "0,".repeat(25_000)), "0,0…"),
        ("[".repeat(20_000) + &"]".repeat(20_000), "[[…"),
        (format!("\"{}{key}\"", "x".repeat(190)), "x[redacted…"),
        (format!("[\"{}\"]", key.replace('-', r"\u002d")), "[\"[redacted]\"]"),
        (r#"["a\u001b[2J\nb\u009bc\u202ed\u007f"]"#.to_owned(), r#"["a\u001b[2J\nb c d "]"#),
    ] {
        let said = with_details(&details);
        assert!(said.ends_with(shown) && said.chars().count() < 250, "{said}");
        assert!(!said.contains(char::is_control) && !said.contains("fake"), "{said:?}");
    }
}
