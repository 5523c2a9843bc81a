//! A reply is read completely and correctly, or refused with the reason.

use std::io::Write;

use keycard_client::testing::Fault;
use keycard_client::{Error, ErrorKind, Role, Status, Timestamp, User, UsersPage};
use serde_json::{Value, json};

use crate::support::*;

fn read(fault: Fault) -> UsersPage {
    scripted([fault]).client().users("acme").page().unwrap()
}

/// A page of two users, whose second has `value` in `field`.
fn page_with(field: &str, value: Value) -> Value {
    let mut body = page_json(&["a", "b"], None);
    body["items"][1][field] = value;
    body
}

#[test]
fn the_example_of_the_api_reference() {
    let page = read(
        Fault::reply(200, include_str!("../../fixtures/reference-reply.json"))
            .header("X-Left", "9"),
    );
    let [user] = page.items() else { panic!("not one user: {page:?}") };
    assert_eq!(user.id(), "ab3def8hij2klm9opq5rst7uvw");
    assert_eq!(user.created_at().as_str(), "2019-12-27T18:11:19.117Z");
    assert_eq!(user.updated_at().as_str(), "2019-12-27T18:11:19.117Z");
    assert_eq!(user.role(), Role::Admin);
    assert_eq!(user.source(), "https://example.com");
    assert_eq!(user.status(), Status::Active);
    assert_eq!(user.email(), Some("dev@example.com"));
    for permissions in [user.permissions(), page.permissions()] {
        let expected = [
            ("organizations", "read", true),
            ("organizations", "update", true),
            ("users", "list", true),
            ("users", "read", true),
        ];
        assert_eq!(permissions.unwrap().iter().collect::<Vec<_>>(), expected);
    }
    let info = page.page_info();
    assert!(info.has_next_page() && info.has_prev_page());
    assert_eq!((info.start_cursor(), info.end_cursor()), (Some("x"), Some("x")));
    assert_eq!((page.status(), page.header("x-LEFT")), (200, Some("9")));
}

#[test]
fn new_roles_statuses_and_fields_are_read() {
    let mut body = page_with("role", json!("ORG_Owner"));
    body["items"][1]["status"] = json!("invited");
    body["items"][1]["new"] = json!({ "id": [1, null, { "role": 2.5 }] });
    body["page_info"]["total"] = json!(2);
    body["new"] = json!([]);
    let page = read(ok(&body));
    let user = &page.items()[1];
    assert_eq!((user.id(), user.role().as_str()), ("b", "ORG_Owner"));
    assert_eq!(user.status().as_str(), "invited");
}

#[test]
fn null_for_an_optional_field_is_its_absence() {
    let mut body = page_with("email", Value::Null);
    body["items"][1]["permissions"] = Value::Null;
    body["permissions"] = Value::Null;
    let page = read(ok(&body));
    assert_eq!(serde_json::to_value(&page.items()[1]).unwrap(), user_json("b"));
    assert!(page.permissions().is_none() && page.page_info().end_cursor().is_none());
}

#[test]
fn a_byte_order_mark_is_skipped() {
    let body = format!("\u{feff}{}", page_json(&["a"], None));
    assert_eq!(read(Fault::reply(200, body)).items()[0].id(), "a");
}

#[test]
fn null_items_are_an_empty_page() {
    let mut body = page_json(&[], Some("A"));
    body["items"] = Value::Null;
    let server = scripted([ok(&body), page(&["a"], None)]);
    assert_eq!(whole(server.client().users("acme")), ["a"]);
}

#[test]
fn text_of_any_length_and_escaping_is_kept() {
    for length in 0..130 {
        let email = format!("{}é\"\u{1f980}", "x".repeat(length));
        for email in [&email[..length], &email] {
            let page = read(ok(&page_with("email", json!(email))));
            assert_eq!(page.items()[1].email(), Some(email));
        }
    }
    let escaped =
        page_json(&["a"], None).to_string().replace(r#""id":"a""#, r#""\u0069d":"\u0062""#);
    assert_eq!(read(Fault::reply(200, escaped)).items()[0].id(), "b");
}

#[test]
fn each_user_keeps_their_own_permissions() {
    let mut body = page_json(&["a"; 100], None);
    for n in 0..100 {
        body["items"][n]["permissions"] = json!({ format!("r{}", n % 40): { "read": n % 2 == 0 } });
    }
    for (n, user) in read(ok(&body)).items().iter().enumerate() {
        let stated: Vec<_> = user.permissions().unwrap().iter().collect();
        assert_eq!(stated, [(format!("r{}", n % 40).as_str(), "read", n % 2 == 0)]);
    }
}

#[test]
fn a_missing_or_mistyped_field_is_named() {
    for field in ["id", "created_at", "updated_at", "role", "source", "status"] {
        let mut missing = page_json(&["a", "b"], None);
        missing["items"][1].as_object_mut().unwrap().remove(field);
        let mistyped = [json!(7), json!(null), json!(["x"]), json!({ "x": 1 }), json!(true)];
        for body in mistyped.map(|value| page_with(field, value)).into_iter().chain([missing]) {
            for text in [format!("{body}"), format!("{body:#}")] {
                let (error, attempts) = failure(Fault::reply(200, text));
                assert_error(&error, ErrorKind::Decode, &[&format!("items[1].{field}")]);
                assert_eq!((attempts, error.status()), (1, Some(200)));
            }
        }
    }
}

#[test]
fn a_value_out_of_its_range_is_named() {
    for (field, value, path) in [
        ("email", json!(7), "items[1].email"),
        ("created_at", json!("yesterday"), "items[1].created_at"),
        ("updated_at", json!("2023-02-29T00:00:00Z"), "items[1].updated_at"),
        ("permissions", json!([]), "items[1].permissions"),
        ("permissions", json!({ "users": { "read": "yes" } }), "items[1].permissions.users.read"),
    ] {
        assert_error(&failure(ok(&page_with(field, value))).0, ErrorKind::Decode, &[path]);
    }
}

#[test]
fn a_body_that_could_be_read_as_a_shorter_list_is_refused() {
    let (one, none) = (page_json(&["a"], None).to_string(), page_json(&[], None).to_string());
    for body in [
        one.replace(r#""page_info""#, r#""items":[],"page_info""#),
        one.replace(r#""items":["#, r#""items":[null,"#),
        one.replace(r#""role""#, r#""role":"org_admin","role""#),
        format!("{none}{one}"),
        one[..one.len() - 1].to_owned(),
        none.replace("[]", "{}"),
        "[[],[false,false]]".to_owned(),
        "null".to_owned(),
        String::new(),
    ] {
        assert_eq!(failure(Fault::reply(200, body.clone())).0.kind(), ErrorKind::Decode, "{body}");
    }
    assert_eq!(failure(Fault::raw("HTTP/1.1 204 No Content\r\n\r\n")).0.status(), Some(204));
}

#[test]
fn a_body_that_is_not_json_is_reported_with_its_content_type() {
    for body in [&b"<html>Sign in to the Wi-Fi</html>"[..], b"\xff\xfe{\0}\0"] {
        let (error, attempts) =
            failure(Fault::reply(200, body).header("Content-Type", "text/html"));
        assert_error(&error, ErrorKind::Decode, &["not JSON", "text/html"]);
        assert_eq!(attempts, 1);
    }
}

#[test]
fn a_gateways_html_is_a_status_error_and_is_retried() {
    let fault = Fault::reply(504, "<h1>Gateway Timeout</h1>").header("Content-Type", "text/html");
    let (error, attempts) = failure(fault);
    assert_error(&error, ErrorKind::Status, &["504", "Gateway Timeout", "3 attempts"]);
    assert_eq!((attempts, error.is_retryable()), (3, true));
}

#[test]
fn an_error_reply_gives_its_status_message_and_code() {
    for (body, code) in [
        (json!({ "message": "no way", "code": "nope", "status": 422 }), Some("nope")),
        (json!({ "error": { "message": "no way", "code": 17 } }), Some("17")),
        (json!({ "error": "nope", "error_description": "no way" }), Some("nope")),
        (json!({ "detail": "no way" }), None),
        (json!(["no way"]), None),
    ] {
        let (error, _) = failure(Fault::reply(422, body.to_string()));
        assert_error(&error, ErrorKind::Status, &["422", "no way", error.request_id().unwrap()]);
        assert_eq!((error.status(), error.code()), (Some(422), code));
    }
    assert_eq!(failure(Fault::status(401)).0.kind(), ErrorKind::Auth);
    assert_eq!(failure(Fault::status(403)).0.kind(), ErrorKind::Auth);
}

#[test]
fn the_servers_words_are_cut_short_and_hold_no_controls() {
    let nasty = format!("\u{1b}[2J\r\n\u{9b}\u{202e}\0{}", "é".repeat(10_000));
    for fault in [
        Fault::reply(400, json!({ "message": nasty, "code": nasty }).to_string()),
        Fault::reply(400, nasty.repeat(100)),
        Fault::reply(200, nasty.clone()),
        ok(&page_with("created_at", json!(nasty))),
        ok(&page_with("permissions", json!({ nasty.clone(): 1 }))),
        Fault::status(302).header("Location", format!("\u{9b}{}", "é".repeat(10_000))),
    ] {
        let (error, _) = failure(fault);
        let source = std::error::Error::source(&error).map(ToString::to_string);
        for text in [error.to_string(), format!("{error:?}")].into_iter().chain(source) {
            assert!(text.chars().count() < 600, "{text}");
            assert!(!text.contains(|c: char| c.is_control() || c == '\u{202e}'), "{text:?}");
        }
    }
}

#[test]
fn a_body_past_16_mib_is_refused_whether_or_not_it_says_so() {
    let claimed = Fault::reply(200, "{}").header("Content-Length", "209715200");
    let unframed = Fault::raw([&b"HTTP/1.1 200 OK\r\n\r\n"[..], &vec![b' '; 17 << 20]].concat());
    for fault in [claimed, unframed] {
        let (error, attempts) = failure(fault);
        assert_error(&error, ErrorKind::TooLarge, &["16 MiB", "max_reply_size"]);
        assert_eq!(attempts, 1);
    }
}

#[test]
fn the_size_limit_is_settable_and_exact() {
    let body = page_json(&["a"], None).to_string();
    let size = body.len() as u64;
    let unframed = Fault::raw(format!("HTTP/1.1 200 OK\r\n\r\n{body}"));
    for fault in [Fault::reply(200, body), unframed] {
        for (limit, kind) in [(size - 1, Some(ErrorKind::TooLarge)), (size, None), (u64::MAX, None)]
        {
            let server = scripted([fault.clone()]);
            let client = server.client_builder().max_reply_size(limit).build().unwrap();
            let error = client.users("acme").page().err();
            assert_eq!(error.map(|error| error.kind()), kind, "{limit}");
        }
    }
}

#[test]
fn absurd_nesting_is_refused_wherever_it_is() {
    for nest in ["[".repeat(100_000) + &"]".repeat(100_000), r#"{"a":"#.repeat(100_000)] {
        let within = |field| page_with(field, json!("@")).to_string().replace("\"@\"", &nest);
        for body in [within("new"), within("permissions"), nest.clone()] {
            let (error, attempts) = failure(Fault::reply(200, body));
            assert_error(&error, ErrorKind::TooLarge, &["nesting limit of 128"]);
            assert_eq!(attempts, 1);
        }
        assert_eq!(failure(Fault::reply(400, nest)).0.status(), Some(400));
    }
}

#[test]
fn absurd_headers_are_refused() {
    let long = Fault::none().header("X-Long", "x".repeat(100_000));
    let many = (0..200).fold(Fault::none(), |fault, n| fault.header(format!("X-{n}"), "x"));
    for fault in [long, many] {
        let (error, attempts) = failure(fault);
        assert_error(&error, ErrorKind::TooLarge, &["headers", "limit"]);
        assert_eq!(attempts, 1);
    }
}

fn gzip(body: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(body).unwrap();
    encoder.finish().unwrap()
}

fn compressed(body: &[u8]) -> Fault {
    Fault::reply(200, body).header("Content-Encoding", "gzip")
}

#[test]
#[cfg(feature = "gzip")]
fn a_compressed_reply_is_read_checked_and_limited_after_decompression() {
    let body = gzip(page_json(&["a"], None).to_string().as_bytes());
    assert_eq!(read(compressed(&body)).items()[0].id(), "a");
    let (cut, _) = failure(compressed(&body[..body.len() - 4]));
    assert_eq!(cut.kind(), ErrorKind::Connection);

    let (bomb, attempts) = failure(compressed(&gzip(&vec![b' '; 17 << 20])));
    assert_error(&bomb, ErrorKind::TooLarge, &["16 MiB"]);
    assert_eq!(attempts, 1);
}

#[test]
#[cfg(not(feature = "gzip"))]
fn compression_that_was_not_asked_for_is_named() {
    assert_error(&failure(compressed(&gzip(b"{}"))).0, ErrorKind::Decode, &["encoding gzip"]);
}

#[test]
fn a_reply_that_is_known_to_have_ended_is_not_taken_for_a_broken_connection() {
    let mut faults = vec![Fault::raw("HTTP/1.1 204 No Content\r\n\r\n")];
    if cfg!(feature = "gzip") {
        let body = gzip(br#"{"items":["#);
        let unframed = [b"HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\n\r\n", &body[..]].concat();
        faults.extend([compressed(&body), Fault::raw(unframed)]);
    }
    for fault in faults {
        let (error, attempts) = failure(fault);
        assert_eq!((error.kind(), attempts), (ErrorKind::Decode, 1), "{error}");
    }
}

#[test]
fn the_bytes_are_utf8_whatever_their_label() {
    let fault = ok(&page_with("email", json!("zoë")));
    let page = read(fault.header("Content-Type", "text/plain; charset=iso-8859-1"));
    assert_eq!(page.items()[1].email(), Some("zoë"));
}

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
