//! The walk of any route that answers with `items` and `pagination`.

use keycard_client::ErrorKind;
use keycard_client::testing::{FakeServer, Fault};
use serde_json::{Value, json};

use crate::support::*;

fn zones(numbers: impl IntoIterator<Item = usize>, pagination: Value) -> Value {
    let items: Vec<_> = numbers.into_iter().map(|n| json!({ "id": format!("z{n}") })).collect();
    json!({ "items": items, "pagination": pagination })
}

#[test]
fn it_follows_long_cursors_retries_and_resumes() {
    let long = "c".repeat(2000);
    let mut first = zones([1, 2], json!({ "after_cursor": long }));
    // Some of these routes give this too.
    first["page_info"] = json!({ "has_next_page": false, "has_previous_page": false });
    let last = ok(&zones([3], json!({ "after_cursor": "", "before_cursor": "b" })));
    let server = scripted([ok(&first), Fault::status(503), Fault::status(400), last]);
    let request = server.client().zone_list::<Value>("/zones");
    let mut walk = request.clone().iter();
    let (found, error) = outcome(&mut walk);
    assert_eq!((found, error.unwrap().status()), (vec!["z1".into(), "z2".into()], Some(400)));
    let (rest, error) = outcome(request.after(walk.resume_cursor().unwrap()));
    assert!(rest == ["z3"] && error.is_none(), "{error:?}");
    assert_eq!(server.requests()[3].target(), format!("/zones?after={long}&limit=100"));
}

#[test]
fn it_lists_a_zones_users_as_zone_users_does() {
    let (server, path) = (server(250), format!("/zones/{}/users", FakeServer::ZONE_ID));
    assert_eq!(outcome(server.client().zone_list::<Value>(&path)).0, ids(1..=250));
}

#[test]
fn its_errors_speak_of_items() {
    let mut mistyped = zones([], json!({}));
    mistyped["items"] = json!([{ "id": "z1", "name": 7 }]);
    for (fault, kind, word) in [
        (ok(&zones(0..3, json!({ "total_count": 5 }))), ErrorKind::Pagination, "counts 5 items"),
        (ok(&zones(0..100, json!({ "total_count": 0 }))), ErrorKind::Pagination, "first 100 items"),
        (ok(&mistyped), ErrorKind::Decode, "items[0].name"),
        (Fault::status(404), ErrorKind::Status, "check the path"),
    ] {
        let server = scripted([fault]);
        let request = server.client().zone_list::<std::collections::HashMap<String, String>>("/x");
        let error = outcome(request).1.unwrap();
        assert_error(&error, kind, &[word]);
        let said = error.to_string();
        assert!(!["user", "zone", "read_as"].iter().any(|word| said.contains(word)), "{said}");
    }
}

#[test]
fn the_wrong_one_of_the_two_calls_names_the_right_one() {
    let mut both = zones([1], json!({}));
    both["page_info"] = json!({ "has_next_page": false, "has_previous_page": false });
    let server =
        scripted([ok(&zones([1], json!({}))), ok(&both), page(&["a"], None), ok(&json!({}))]);
    for _ in 0..2 {
        let error = server.client().list::<Value>("/zones").page().unwrap_err();
        assert_error(&error, ErrorKind::Decode, &["Client::zone_list"]);
    }
    let error = || server.client().zone_list::<Value>("/organizations").page().unwrap_err();
    assert_error(&error(), ErrorKind::Decode, &["Client::list"]);
    assert_eq!(error().advice(), None);
}

#[test]
fn it_cannot_leave_the_base() {
    let server = server(3);
    for path in [server.url(), "//127.0.0.1/x", "/zones/%2e%2E/x", "/zones?after=A"] {
        let error = outcome(server.client().zone_list::<Value>(path)).1.unwrap();
        assert_error(&error, ErrorKind::InvalidInput, &["path must"]);
    }
    assert!(server.requests().is_empty());
}

/// A page of two items with no cursors, and with this JSON text as its `page_info`.
fn with_page_info(page_info: &str) -> Fault {
    let page = zones([1, 2], json!({})).to_string();
    Fault::reply(200, format!(r#"{{"page_info":{page_info},{}"#, &page[1..]))
}

#[test]
fn a_page_info_that_reports_more_items_without_a_cursor_is_an_error() {
    let next = with_page_info(r#"{"x":1e999, "has_next_page" : true}"#);
    let previous = with_page_info(r#"{"has_next_page":false,"has_previous_page":true}"#);
    let server = scripted([next.clone(), next.clone(), previous.clone(), previous, next]);
    let request = server.client().zone_list::<Value>("/zones");

    let (found, error) = outcome(request.clone());
    assert_eq!(found, ["z1", "z2"]);
    assert_error(&error.unwrap(), ErrorKind::Pagination, &["after_cursor is missing"]);
    assert_error(&request.clone().page().unwrap_err(), ErrorKind::Pagination, &["after_cursor"]);
    let error = outcome(request.clone().before("b")).1.unwrap();
    assert_error(&error, ErrorKind::Pagination, &["before_cursor is missing"]);

    // The flag for the other direction says nothing about this one.
    assert!(outcome(request.clone()).1.is_none());
    assert!(outcome(request.before("b")).1.is_none());
}

#[test]
fn a_zones_users_get_the_same_check_unless_every_requested_id_arrived() {
    let server = server(2);
    let users = zone(&server).page().unwrap().into_items();
    let page = json!({ "items": users, "pagination": {}, "page_info": { "has_next_page": true } });
    server.script(vec![ok(&page); 3]);
    assert_error(&outcome(zone(&server)).1.unwrap(), ErrorKind::Pagination, &["is missing"]);
    let both = zone(&server).id("user-0000001").id("user-0000002");
    assert_eq!(all(both.clone()), ids([1, 2]));
    assert_eq!(outcome(both.id("other")).1.unwrap().kind(), ErrorKind::Pagination);
}

#[test]
fn a_page_info_of_any_other_shape_fails_nothing() {
    for page_info in [
        "null",
        "true",
        "1e999",
        r#""has_next_page""#,
        r#"[{"has_next_page":true}]"#,
        r#"{"has_next_page":"true"}"#,
        r#"{"has_next_page":1}"#,
        r#"{"has_next_page":1e999,"\ud83d":0}"#,
        r#"{"has_next_page":false,"has_next_page":null}"#,
        r#"{"inner":{"has_next_page":true}}"#,
        r#"{},"page_info":{}"#,
    ] {
        let server = scripted([with_page_info(page_info)]);
        let (found, error) = outcome(server.client().zone_list::<Value>("/zones"));
        assert!(found == ["z1", "z2"] && error.is_none(), "{page_info}: {error:?}");
    }
}

#[test]
fn only_exactly_100_items_without_pagination_suggest_the_servers_cap() {
    for (items, fails) in [(99, false), (100, true), (101, false), (130, false)] {
        let server = scripted([ok(&zones(0..items, json!({ "total_count": 0 })))]);
        let (found, error) = outcome(server.client().zone_list::<Value>("/zones"));
        assert_eq!((found.len(), error.is_some()), (items, fails));
    }
}
