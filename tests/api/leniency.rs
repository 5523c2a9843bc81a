//! A spelling with one meaning is read. Any other is an error that names the field.

use keycard_client::testing::Fault;
use keycard_client::{Error, ErrorKind, Timestamp, User};
use serde_json::Value;

use crate::support::*;

fn user_with(field: &str, json: &str) -> Result<User, Error> {
    let server = scripted([Fault::user_field(1, field, json)]);
    Ok(server.client().users("acme").page()?.into_items().remove(1))
}

#[test]
fn half_an_emoji_becomes_the_replacement_character() {
    for (json, text) in [
        (r#""Ada \ud83d""#, "Ada \u{fffd}"),
        (r#""\uDE00\uD83D\n""#, "\u{fffd}\u{fffd}\n"),
        (r#""\ud83d\ud83d\ude00\u0041""#, "\u{fffd}😀A"),
        (r#""\\ud83d é\ud83d\\ude00""#, "\\ud83d é\u{fffd}\\ude00"),
    ] {
        assert_eq!(user_with("email", json).unwrap().email(), Some(text));
        assert_eq!(user_with("name", json).unwrap().extra("name").unwrap(), text);
        let server = scripted([Fault::user_field(0, "name", json), Fault::reply(200, json)]);
        let page = zone(&server).read_as::<Value>().page().unwrap();
        assert_eq!(page.items()[0]["name"], text);
        assert_eq!(server.client().get::<String>("/name").send().unwrap(), text);
    }
}

#[test]
fn half_an_emoji_in_a_cursor_and_a_broken_escape_are_errors() {
    let body = page_json(&["a"], Some("@")).to_string().replace("\"@\"", r#""x\ud83d""#);
    assert_error(&failure(Fault::reply(200, body)).0, ErrorKind::Decode, &["page_info.end_cursor"]);
    let error = user_with("email", r#""\ud8zz""#).unwrap_err();
    assert_error(&error, ErrorKind::Decode, &["items[1].email"]);
}

#[test]
fn a_timestamp_may_spell_its_offset_otherwise_or_be_utc_without_one() {
    for (text, instant) in [
        ("2025-03-04T05:06:07+0000", "2025-03-04T05:06:07Z"),
        ("2025-03-04T05:06:07-0530", "2025-03-04T10:36:07Z"),
        ("2025-03-04 05:06:07.5+02", "2025-03-04T03:06:07.5Z"),
        ("2025-03-04T05:06:07", "2025-03-04T05:06:07Z"),
        ("2025-03-04T05:06:07.123456", "2025-03-04T05:06:07.123456Z"),
    ] {
        let user = user_with("created_at", &format!("{text:?}")).unwrap();
        assert_eq!(user.created_at().as_str(), text);
        let instant = instant.parse::<Timestamp>().unwrap().to_system_time();
        assert_eq!(user.created_at().to_system_time(), instant);
        let stored = postcard::to_stdvec(&user).unwrap();
        assert_eq!(postcard::from_bytes::<User>(&stored).unwrap(), user);
    }
}

#[test]
fn an_ambiguous_timestamp_is_an_error() {
    for json in [
        r#""2025-03-04""#,
        r#""03/04/2025 05:06:07""#,
        r#""2025-03-04T05:06:07+530""#,
        r#""2025-03-04T05:06:07 CST""#,
        "1741064767",
    ] {
        let error = user_with("updated_at", json).unwrap_err();
        assert_error(&error, ErrorKind::Decode, &["items[1].updated_at"]);
    }
}
