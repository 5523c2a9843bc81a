//! A walk gives every user once, or ends in an error.

use keycard_client::testing::Fault;
use keycard_client::{ErrorKind, Expand, Role};
use serde_json::{Value, json};

use crate::support::*;

#[test]
fn forward_at_every_page_boundary_on_one_connection() {
    for (count, pages) in [(0, 1), (1, 1), (100, 1), (101, 2), (1234, 13)] {
        let server = server(count);
        assert_eq!(whole(server.client().users("acme")), ids(1..=count));
        let requests = server.requests();
        assert_eq!(requests.len(), pages);
        assert!(requests.iter().all(|request| request.connection() == requests[0].connection()));
    }
}

#[test]
fn backward_at_every_page_boundary_nearest_user_first() {
    for (count, pages) in [(0, 1), (1, 1), (100, 1), (101, 2), (1234, 13)] {
        let server = server(count + 1);
        let users = server.client().users("acme").before(format!("users+{count}/=="));
        assert_eq!(whole(users), ids((1..=count).rev()));
        assert_eq!(server.requests().len(), pages);
    }
}

#[test]
fn a_page_is_fetched_only_when_its_first_user_is_wanted() {
    let server = server(250);
    let mut users = server.client().users("acme").iter();
    let mut pages = server.client().users("acme").pages();
    assert_eq!(server.requests().len(), 0);
    for (take, requests) in [(1, 1), (99, 1), (1, 2), (149, 3)] {
        assert_eq!(whole(users.by_ref().take(take)).len(), take);
        assert_eq!(server.requests().len(), requests);
    }
    assert!(users.next().is_none() && users.next().is_none());
    assert_eq!(pages.next().unwrap().unwrap().items().len(), 100);
    assert_eq!(server.requests().len(), 4);
}

#[test]
fn pages_keep_the_servers_order_in_both_directions() {
    let server = server(6);
    let request = server.client().users("acme").page_size(2);
    let of_pages = |request: keycard_client::UsersRequest| -> Vec<_> {
        request.pages().map(|page| whole(page.unwrap().into_items().into_iter().map(Ok))).collect()
    };
    assert_eq!(of_pages(request.clone()), [ids(1..=2), ids(3..=4), ids(5..=6)]);
    assert_eq!(of_pages(request.before("users+5/==")), [ids(4..=5), ids(2..=3), ids(1..=1)]);
}

#[test]
fn filters_expansions_and_headers_go_with_every_page() {
    for backward in [false, true] {
        let server = server(100);
        let request = server.client().users("acme").page_size(3).role(Role::Admin);
        let request = request.expand(Expand::Permissions).query_param("expand", "permissions");
        let request = request.header("x-team", "audit").request_id(REQUEST_ID);
        let request = if backward { request.before("users+99/==") } else { request };
        assert_eq!(whole(request).len(), 10);
        assert_eq!(server.requests().len(), 4);
        for request in server.requests() {
            assert_eq!(request.query("role"), ["org_admin"]);
            assert_eq!(request.query("expand[]"), ["permissions"]);
            assert_eq!(request.query("expand"), ["permissions"]);
            assert_eq!(request.query("limit"), ["3"]);
            assert_eq!(request.header("x-team"), Some("audit"));
            assert_eq!(request.header("x-client-request-id"), Some(REQUEST_ID));
            assert_eq!(request.query("before").len(), usize::from(backward));
            assert!(!backward || request.query("after").is_empty());
        }
    }
}

#[test]
fn a_cursor_is_encoded_once() {
    let server = scripted([page(&["a"], Some("a+b/c==&%41")), page(&["b"], None)]);
    assert_eq!(whole(server.client().users("acme")), ["a", "b"]);
    let target = "/organizations/acme/users?after=a%2Bb%2Fc%3D%3D%26%2541&limit=100";
    assert_eq!(server.requests()[1].target(), target);
}

fn empty_pages(numbers: std::ops::Range<usize>) -> impl Iterator<Item = Fault> {
    numbers.map(|number| page(&[], Some(&number.to_string())))
}

#[test]
fn empty_pages_are_skipped_and_a_user_resets_their_count() {
    let server = scripted(empty_pages(0..999).chain([page(&["a"], Some("A"))]));
    server.script(empty_pages(1000..1999).chain([page(&["b"], None)]));
    assert_eq!(whole(server.client().users("acme")), ["a", "b"]);
}

#[test]
fn a_thousand_empty_pages_in_a_row_are_an_error() {
    let server = scripted(empty_pages(0..1001));
    let (_, error) = walk(server.client().users("acme"));
    assert_error(&error.unwrap(), ErrorKind::Pagination, &["1000 empty pages"]);
    assert_eq!(server.requests().len(), 1000);
}

#[test]
fn more_users_without_a_usable_cursor_give_the_page_and_then_an_error() {
    for cursor in [None, Some(Value::Null), Some(json!("")), Some(json!("x".repeat(256)))] {
        for field in ["end_cursor", "start_cursor"] {
            let mut body = page_json(&["a"], None);
            body["page_info"] = json!({ "has_next_page": true, "has_prev_page": true });
            if let Some(cursor) = &cursor {
                body["page_info"][field] = cursor.clone();
            }
            let server = scripted([ok(&body)]);
            let request = server.client().users("acme");
            let (ids, error) =
                walk(if field == "end_cursor" { request } else { request.before("B") });
            assert_eq!(ids, ["a"]);
            assert_error(&error.unwrap(), ErrorKind::Pagination, &["incomplete", field]);
            assert_eq!(server.requests().len(), 1);
        }
    }
}

#[test]
fn a_page_that_leads_back_is_an_error_and_is_not_yielded() {
    for cursors in [&["A", "A"][..], &["A", "B", "C", "A"], &["A", "B", "C", "B"]] {
        let numbered = cursors.iter().enumerate();
        let server = scripted(numbered.map(|(n, cursor)| page(&[&n.to_string()], Some(cursor))));
        let (ids, error) = walk(server.client().users("acme"));
        assert_eq!(ids, ["0", "1", "2"][..cursors.len() - 1]);
        let named = format!("\"{}\"", cursors.last().unwrap());
        assert_error(&error.unwrap(), ErrorKind::Pagination, &[&named, "request ID"]);
    }
}

#[test]
fn the_callers_own_cursor_counts_as_followed() {
    let server = scripted([page(&["a"], Some("A"))]);
    let (ids, error) = walk(server.client().users("acme").after("A"));
    assert!(ids.is_empty());
    assert_error(&error.unwrap(), ErrorKind::Pagination, &["\"A\""]);
}

#[test]
fn a_reply_that_does_not_say_whether_more_follow_is_an_error() {
    for (body, field) in [
        (r#"{"items":[]}"#, "page_info"),
        (r#"{"items":[],"page_info":null}"#, "page_info"),
        (r#"{"items":[],"page_info":[false,false]}"#, "page_info"),
        (r#"{"items":[],"page_info":{"has_prev_page":false}}"#, "page_info.has_next_page"),
        (r#"{"items":[],"page_info":{"has_next_page":null}}"#, "page_info.has_next_page"),
        (r#"{"items":[],"page_info":{"has_next_page":"true"}}"#, "page_info.has_next_page"),
        (r#"{"items":[],"page_info":{"has_next_page":false}}"#, "page_info.has_prev_page"),
        (r#"{"page_info":{"has_next_page":true,"has_next_page":false}}"#, "has_next_page"),
        (r#"{"page_info":{"has_next_page":false,"has_prev_page":false}}"#, "items"),
    ] {
        let server = scripted([Fault::reply(200, body)]);
        assert_error(&walk(server.client().users("acme")).1.unwrap(), ErrorKind::Decode, &[field]);
    }
}

#[test]
fn a_failed_walk_resumes_exactly() {
    let server = server(450);
    server.script([Fault::none(), Fault::none()].into_iter().chain(vec![Fault::status(500); 3]));
    let mut users = server.client().users("acme").iter();
    let (before, error) = walk(&mut users);
    assert_eq!((before, error.unwrap().status()), (ids(1..=200), Some(500)));
    assert!(users.next().is_none());
    let rest = server.client().users("acme").after(users.resume_cursor().unwrap());
    assert_eq!(whole(rest), ids(201..=450));
}

#[test]
fn after_the_last_page_the_cursor_repeats_that_page() {
    let server = server(250);
    let mut pages = server.client().users("acme").pages();
    assert_eq!(pages.by_ref().map(Result::unwrap).count(), 3);
    let rest = server.client().users("acme").after(pages.resume_cursor().unwrap());
    assert_eq!(whole(rest), ids(201..=250));
}

#[test]
fn a_failed_walk_of_pages_resumes_exactly() {
    let server = server(250);
    server.script([Fault::none(), Fault::status(400)]);
    let mut pages = server.client().users("acme").pages();
    assert_eq!(pages.by_ref().map(|page| page.is_ok()).collect::<Vec<_>>(), [true, false]);
    let rest = server.client().users("acme").after(pages.resume_cursor().unwrap());
    assert_eq!(whole(rest), ids(101..=250));
}

#[test]
fn resuming_mid_page_repeats_that_page_and_no_more() {
    let server = server(250);
    for (taken, first_again) in [(0, 1), (1, 1), (99, 1), (100, 101), (150, 101), (200, 201)] {
        let request = server.client().users("acme");
        let mut users = request.clone().iter();
        whole(users.by_ref().take(taken));
        let rest = users.resume_cursor().into_iter().fold(request, |rest, at| rest.after(at));
        assert_eq!(whole(rest), ids(first_again..=250));
    }
}

#[test]
fn the_size_hint_is_what_is_in_hand_and_promises_no_end() {
    let server = server(5);
    let mut users = server.client().users("acme").page_size(3).iter();
    for in_hand in [0, 2, 1, 0, 1, 0] {
        assert_eq!(users.size_hint(), (in_hand, None));
        users.next();
    }
    assert!(users.next().is_none());
}
