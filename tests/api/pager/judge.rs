//! A listing fails if the replies prove that the list is wrong, and succeeds otherwise.

use keycard_client::testing::{FakeServer, Fault};
use keycard_client::{Error, ErrorKind, Role, SortKey, ZoneExpand};
use serde_json::{Value, json};

use crate::support::*;

fn with(users: usize, faults: impl IntoIterator<Item = Fault>) -> FakeServer {
    let server = server(users);
    server.script(faults);
    server
}

#[track_caller]
fn assert_flaw(
    (found, error): (Vec<String>, Option<Error>),
    expected: Vec<String>,
    words: &[&str],
) {
    let error = error.expect("no error");
    assert_error(&error, ErrorKind::Pagination, words);
    assert!(!error.is_retryable() && error.request_id().is_some());
    assert_eq!(found, expected);
}

#[test]
fn pagination_disabled_with_a_full_page_gives_it_and_then_an_error() {
    for users in [100, 250] {
        let server = with(users, vec![Fault::paging_off(); 2]);
        assert_flaw(outcome(zone(&server)), ids(1..=100), &["pagination disabled", "first 100"]);
        assert_error(
            &zone(&server).page().unwrap_err(),
            ErrorKind::Pagination,
            &["pagination disabled"],
        );
    }
}

#[test]
fn pagination_disabled_gives_no_user_if_it_ignored_what_was_sent() {
    let server = with(30, vec![Fault::paging_off(); 12]);
    for (request, word) in [
        (zone(&server).role("fake-operator"), "ignores the filter"),
        (zone(&server).query_param("filter[new]", "x"), "ignores the filter"),
        (zone(&server).search_email("ada"), "ignores the search"),
        (zone(&server).sort(SortKey::Email), "ignores the sort"),
        (zone(&server).after("zone+9/=="), "ignores the cursor"),
        (zone(&server).before("zone+9/=="), "ignores the cursor"),
    ] {
        assert_flaw(outcome(request.clone()), ids([]), &[word]);
        assert_error(&request.page().unwrap_err(), ErrorKind::Pagination, &[word]);
    }
    server.script([Fault::none(), Fault::paging_off()]);
    assert_flaw(outcome(zone(&server).page_size(10)), ids(1..=10), &["ignores the cursor"]);
}

#[test]
fn pagination_disabled_is_harmless_for_a_small_or_an_empty_zone() {
    let server = with(99, [Fault::paging_off()]);
    assert_eq!(all(zone(&server).page_size(5).expand(ZoneExpand::Groups)), ids(1..=99));
    assert_eq!(all(zone(&server).exact_email("nobody@example.com")), ids([]));
    assert_eq!(all(zone(&with(0, [Fault::paging_off()])).search("ada")), ids([]));
}

#[test]
fn a_zone_that_paginates_but_always_counts_zero_is_not_taken_for_one_with_pagination_disabled() {
    let server = with(300, vec![Fault::total_count(0); 4]);
    assert_eq!(all(zone(&server).sort(SortKey::CreatedAt)), ids(1..=300));
    assert_eq!(all(zone(&server).after("zone+199/==")), ids(201..=300));
}

#[test]
fn fewer_users_than_a_steady_count_are_yielded_and_then_an_error_gives_both_numbers() {
    let server = with(250, [Fault::none(), Fault::end_early()]);
    assert_flaw(outcome(zone(&server)), ids(1..=200), &["counts 250", "sent 200"]);

    server.script([Fault::end_early()]);
    let error = zone(&server).page().unwrap_err();
    assert_error(&error, ErrorKind::Pagination, &["counts 250", "sent 20"]);
}

#[test]
fn the_count_is_not_checked_unless_the_listing_runs_from_the_start_to_the_end() {
    let server = server(250);
    assert_eq!(all(zone(&server).after("zone+99/==")), ids(101..=250));
    assert_eq!(all(zone(&server).before("zone+150/==")), ids((1..=150).rev()));
    assert_eq!(all(zone(&server).iter().take(150)), ids(1..=150));
    assert_eq!(zone(&server).page().unwrap().items().len(), 20);
    assert_eq!(zone(&server).after("zone+239/==").page().unwrap().items().len(), 10);
}

#[test]
fn one_page_with_a_count_is_enough_and_a_zero_beside_users_is_no_count() {
    for counts in [[250, 0], [0, 250]] {
        let short = outcome(zone(&with(200, counts.map(Fault::total_count))));
        assert_flaw(short, ids(1..=200), &["counts 250", "sent 200"]);
    }
    let uncounted = ok(&json!({ "items": [], "pagination": {} }));
    let short = outcome(zone(&with(250, [Fault::none(), uncounted])));
    assert_flaw(short, ids(1..=100), &["counts 250", "sent 100"]);
    let empty = ok(&json!({ "items": [], "pagination": { "total_count": 0 } }));
    let server = with(250, [Fault::none(), Fault::none(), empty]);
    assert_flaw(outcome(zone(&server)), ids(1..=200), &["counts 250", "sent 200"]);
}

#[test]
fn a_repeat_is_caught_however_far_back() {
    let again = Fault::user_field(7, "id", r#""user-0003333""#);
    let server = with(20_000, vec![Fault::none(); 183].into_iter().chain([again]));
    assert_flaw(outcome(server.client().users("acme")), ids(1..=18_300), &["user-0003333"]);
}

#[test]
fn a_sorted_list_that_shifts_names_the_sort_and_the_remedy() {
    for fault in [Fault::repeat_users(1), Fault::end_early()] {
        let server = with(250, [Fault::none(), fault]);
        let error = outcome(zone(&server).sort(SortKey::AuthenticatedAt)).1.unwrap();
        let words = ["sorted by authenticated_at", "default order and sort afterwards"];
        assert_error(&error, ErrorKind::Pagination, &words);
        assert!(!error.to_string().contains("list again"), "{error}");
    }
}

#[test]
fn pagination_disabled_still_filters_by_address_and_identifier() {
    let server = with(250, vec![Fault::paging_off(); 5]);
    let by_email =
        zone(&server).exact_email("ada.1@example.com").exact_email("chidi.123@example.com");
    assert_eq!(all(by_email.clone()), ids([1, 123]));
    assert_eq!(outcome(by_email.clone().read_as::<Value>()).0, ids([1, 123]));
    assert_eq!(by_email.clone().identifier("user-0000123").page().unwrap().items().len(), 1);
    assert_eq!(all(zone(&server).identifier("user-0000200")), ids([200]));
    assert_flaw(outcome(by_email.role("fake-operator")), ids([]), &["ignores the filter"]);
}

#[test]
fn an_older_zone_with_pagination_disabled_passes_only_if_every_user_matches_in_any_case() {
    let server = server(2);
    let users = zone(&server).page().unwrap().into_items();
    let everyone = ok(&json!({ "items": users, "pagination": { "total_count": 0 } }));
    server.script(vec![everyone; 3]);
    let ada = zone(&server).exact_email("ADA.1@example.com");
    assert_eq!(all(ada.clone().exact_email("Bo.2@Example.com")), ids([1, 2]));
    assert_flaw(outcome(ada), ids([]), &["ignores the filter"]);
    assert_flaw(outcome(zone(&server).identifier("USER-0000001")), ids([]), &["ignores"]);
}

#[test]
fn a_last_page_that_looks_like_pagination_disabled_ends_a_zone_that_has_paginated() {
    for size in [150, 200] {
        let server = server(size);
        let rest = zone(&server).after("zone+99/==").page_size(100).page().unwrap().into_items();
        let last = ok(&json!({ "items": rest, "pagination": { "total_count": 0 } }));
        server.script([Fault::none(), last.clone(), Fault::none(), last]);
        assert_eq!(all(zone(&server)), ids(1..=size));
        assert_eq!(all(zone(&server).sort(SortKey::CreatedAt)), ids(1..=size));
    }
}

#[test]
fn a_zones_cursor_may_be_as_long_as_a_request_allows() {
    let (long, too_long) = ("c".repeat(300), "c".repeat(40_000));
    let end = ok(&json!({ "items": [], "pagination": {} }));
    let server = with(250, [Fault::cursor(&long), end.clone(), end, Fault::cursor(&too_long)]);
    assert_eq!(all(zone(&server).without_count()), ids(1..=100));
    assert_eq!(all(zone(&server).after(&long)), ids([]));
    assert!(server.requests()[1..].iter().all(|request| request.query("after") == [&*long]));

    assert_flaw(outcome(zone(&server)), ids(1..=100), &["after_cursor", "32768 bytes"]);
    for cursor in ["", &too_long] {
        assert_eq!(zone(&server).after(cursor).page().unwrap_err().kind(), ErrorKind::InvalidInput);
    }
}

#[test]
fn a_user_twice_in_one_page_does_not_make_up_the_count() {
    let server = with(3, [Fault::user_field(2, "id", r#""user-0000001""#)]);
    assert_flaw(outcome(zone(&server)), ids([1, 2, 1]), &["counts 3", "sent 2"]);
}

#[test]
fn a_page_that_repeats_users_is_held_back_on_both_routes_and_in_both_directions() {
    let server = server(250);
    let shift = || server.script([Fault::none(), Fault::repeat_users(5)]);
    let users = server.client().users("acme");
    shift();
    let mut walk = users.clone().iter();
    assert_flaw(outcome(&mut walk), ids(1..=100), &["shifted", "user-0000096", "list again"]);
    assert_eq!(walk.resume_cursor(), Some("users+99/=="));
    shift();
    assert_flaw(outcome(users.before("users+249/==")), ids((150..=249).rev()), &["shifted"]);
    shift();
    assert_flaw(outcome(zone(&server)), ids(1..=100), &["shifted"]);
    shift();
    assert_flaw(outcome(zone(&server).before("zone+249/==")), ids((150..=249).rev()), &["shifted"]);
}

#[test]
fn a_list_that_loops_under_new_cursors_ends() {
    let server = scripted((0..9).map(|n| page(&["a"], Some(&n.to_string()))));
    assert_flaw(outcome(server.client().users("acme")), vec!["a".to_owned()], &["shifted"]);

    // The loop is long, and starts only at the fourth page.
    let pages = (0..130).chain(3..130).enumerate().map(|(cursor, number)| {
        let items: Vec<_> = (0..100).map(|n| json!({ "id": format!("{number}.{n}") })).collect();
        ok(&json!({ "items": items, "pagination": { "after_cursor": cursor.to_string() } }))
    });
    let each_once = (0..13_000).map(|n| format!("{}.{}", n / 100, n % 100)).collect();
    let found = outcome(zone(&scripted(pages)).read_as::<Value>());
    assert_flaw(found, each_once, &["shifted", "\"3.0\""]);
}

#[test]
fn a_user_whom_the_filter_rules_out_is_never_yielded() {
    let server = with(250, [Fault::none(), Fault::ignore_filters()]);
    let admins = server.client().users("acme").role(Role::Admin).page_size(2);
    let words = ["ignored the role filter", "user-0000012", "org_member"];
    assert_flaw(outcome(admins.clone()), ids([1, 11]), &words);

    server.script(vec![Fault::ignore_filters(); 3]);
    assert_error(&admins.page().unwrap_err(), ErrorKind::Pagination, &["role filter"]);
    assert_flaw(outcome(zone(&server).external(true)), ids([]), &["external filter"]);
    assert_flaw(outcome(zone(&server).id("user-0000001")), ids([]), &["id filter"]);
}

#[test]
fn an_unknown_role_does_not_contradict_the_role_filter() {
    let server =
        with(20, [Fault::user_field(1, "role", r#""org_owner""#), Fault::ignore_filters()]);
    let users = server.client().users("acme");
    assert_eq!(whole(users.clone().role(Role::Admin)), ids([1, 11]));
    assert_eq!(whole(users.role(Role::from("staff"))), ids(1..=20));
}

#[test]
fn a_cursor_beside_the_id_filter_is_not_followed() {
    let server = with(5, vec![Fault::cursor("on"); 2]);
    let request = zone(&server).id("user-0000002");
    assert_eq!(all(request.clone()), ids([2]));
    assert_flaw(outcome(request.id("other")), ids([2]), &["fewer IDs"]);
    assert_eq!(server.requests().len(), 2);
}

#[test]
fn an_empty_zone_cursor_is_the_end_in_both_directions() {
    let server = with(250, vec![Fault::cursor(""); 4]);
    assert_eq!(all(zone(&server).without_count()), ids(1..=100));
    assert_eq!(all(zone(&server).before("zone+249/==")).len(), 100);
    assert_eq!(zone(&server).without_count().page().unwrap().pagination().after_cursor(), None);
    assert_flaw(outcome(zone(&server)), ids(1..=100), &["counts 250"]);
}

#[test]
fn a_cursor_or_an_id_that_is_a_credential_is_hidden() {
    for secret in [FakeServer::API_KEY, FakeServer::CLIENT_SECRET, "fake-token-1"] {
        let looping = [page(&["a"], Some(secret)), page(&["b"], Some(secret))];
        let repeating = [page(&[secret], Some("A")), page(&[secret], None)];
        for faults in [looping, repeating] {
            let server = server(3);
            let with_key = secret == FakeServer::API_KEY;
            let builder = if with_key { server.client_builder() } else { service_account(&server) };
            server.script((!with_key).then(Fault::none).into_iter().chain(faults));
            let error = walk(builder.build().unwrap().users("acme")).1.unwrap();
            assert_error(&error, ErrorKind::Pagination, &["[redacted]"]);
            assert!(!format!("{error:?}").contains(secret), "{error}");
        }
    }
}
