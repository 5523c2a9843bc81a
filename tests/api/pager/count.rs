//! A listing under a zone is checked against the server's count, and `require_count` insists on one.

use keycard_client::testing::{FakeServer, Fault};
use keycard_client::{Error, ErrorKind, Reason, SortKey, ZoneExpand, ZoneUsersRequest};
use serde_json::{Value, json};

use crate::support::counts::{COUNTS, Counted, counting};
use crate::support::*;

#[test]
fn a_cursor_that_loses_users_is_an_error() {
    let server = server(250);
    // The second page starts three users late.
    let losing = || server.script([Fault::cursor("zone+102/==")]);
    let words = ["counts 250", "sent 247", "without_count"];
    losing();
    assert_error(&zone(&server).fetch_all().unwrap_err(), ErrorKind::Pagination, &words);
    losing();
    let items = server.client().zone_list::<Value>("/zones/fake-zone/users").fetch_all();
    assert_error(&items.unwrap_err(), ErrorKind::Pagination, &words);
}

#[test]
fn a_server_with_no_usable_count_still_works() {
    let uncounted = ok(&json!({ "items": [{ "id": "a" }], "pagination": {} }));
    assert_eq!(zone(&scripted([uncounted])).read_as::<Value>().fetch_all().unwrap().len(), 1);
    for (users, faults) in [
        (250, counting(&[100, 100, 50])),
        (250, counting(&[0; 3])),
        (60, vec![Fault::paging_off()]),
    ] {
        let server = server(users);
        server.script(faults);
        assert_eq!(all(zone(&server)), ids(1..=users));
    }
    assert_eq!(all(zone(&server(250)).after("zone+99/==")), ids(101..=250));
}

#[test]
fn without_count_neither_asks_nor_checks() {
    let server = server(250);
    server.script(counting(&[251; 9]));
    assert_error(&zone(&server).fetch_all().unwrap_err(), ErrorKind::Pagination, &["counts 251"]);
    assert_eq!(all(zone(&server).without_count()), ids(1..=250));
    assert!(server.requests()[3..].iter().all(|request| request.query("expand[]").is_empty()));

    assert_eq!(all(zone(&server).without_count().expand(ZoneExpand::TotalCount)), ids(1..=250));
    assert_eq!(server.requests().pop().unwrap().query("expand[]"), ["total_count"]);
    assert!(zone(&scripted(counting(&[4]))).without_count().page().is_ok());
}

#[test]
fn without_count_still_detects_disabled_pagination_and_excludes_require_count() {
    let server = server(250);
    for request in [
        zone(&server).without_count().require_count(),
        zone(&server).require_count().without_count(),
    ] {
        let words = ["require_count", "without_count"];
        assert_error(&request.clone().page().unwrap_err(), ErrorKind::InvalidInput, &words);
        assert_error(&request.fetch_all().unwrap_err(), ErrorKind::InvalidInput, &words);
    }
    assert!(server.requests().is_empty());
    server.script([Fault::paging_off()]);
    let error = zone(&server).without_count().fetch_all().unwrap_err();
    assert_error(&error, ErrorKind::Pagination, &["pagination disabled"]);
}

#[test]
fn only_the_zones_themselves_and_a_plain_expand_go_without_asking() {
    type Change = fn(ZoneUsersRequest<Value>) -> ZoneUsersRequest<Value>;
    let cases: [(&str, Change, bool); 7] = [
        ("/zones/z/applications", |it| it, true),
        ("/zones/z/groups/g/members", |it| it.after("c"), true),
        ("/zones/z/users", |it| it.query_param("expand[]", "total_count"), true),
        ("/zones", |it| it, false),
        ("/zones", |it| it.require_count(), true),
        ("/zones/z/policies", |it| it.query_param("expand", "user"), false),
        ("/zones/z/policies", |it| it.query_param("expand", "total_count").require_count(), true),
    ];
    for (path, change, asks) in cases {
        let server = scripted([ok(&json!({ "items": [], "pagination": { "total_count": 0 } }))]);
        change(server.client().zone_list(path)).fetch_all().unwrap();
        let expected = if asks { vec!["total_count"] } else { vec![] };
        assert_eq!(server.requests()[0].query("expand[]"), expected, "{path}");
    }
    let short = scripted([ok(&json!({ "items": [], "pagination": { "total_count": 2 } }))]);
    let policies = short.client().zone_list::<Value>("/zones/z/policies");
    assert!(policies.query_param("expand", "total_count").fetch_all().is_err());
}

#[test]
fn a_lookup_by_id_is_complete_once_every_id_has_arrived() {
    let server = server(250);
    let lookup = zone(&server).any_of(ids([7, 12]), ZoneUsersRequest::id);
    for request in [lookup.clone(), lookup.clone().require_count()] {
        server.script(counting(&[250, 250]));
        assert_eq!(all(request.clone()), ids([7, 12]));
        assert_eq!(request.page().unwrap().items().len(), 2);
    }
    server.script(counting(&[3]));
    assert_error(&lookup.id("lost").fetch_all().unwrap_err(), ErrorKind::Pagination, &["counts 3"]);
}

/// A server whose pages have these one-letter IDs and these counts.
fn serving(pages: &[(&str, Option<u64>)]) -> FakeServer {
    scripted(pages.iter().zip(1..).map(|((ids, count), next)| {
        let items: Vec<_> = ids.chars().map(|id| json!({ "id": id })).collect();
        let cursor = (next < pages.len()).then(|| next.to_string());
        let place = json!({ "after_cursor": cursor, "before_cursor": "b", "total_count": count });
        ok(&json!({ "items": items, "pagination": place }))
    }))
}

#[test]
fn it_asks_for_the_count_once_on_every_page() {
    let server = server(250);
    assert_eq!(all(zone(&server).expand(ZoneExpand::TotalCount).require_count()), ids(1..=250));
    assert_eq!(all(zone(&server).require_count().require_count()), ids(1..=250));
    assert!(server.requests().iter().all(|request| request.query("expand[]") == ["total_count"]));
}

#[test]
fn it_fails_after_the_last_page_on_each_doubt_that_an_ordinary_request_lets_pass() {
    let (no_count, surplus) = (Some("no usable count"), Some("1 items, but sent 3"));
    for (pages, doubt) in [
        (&[("ab", None), ("c", None)][..], no_count),
        (&[("ab", Some(0)), ("c", Some(0))], no_count),
        (&[("", Some(0)), ("c", None)], no_count),
        (&[("", None)], no_count),
        (&[("ab", Some(1)), ("c", None)], surplus),
        (&[("", Some(0))], None),
        (&[("ab", Some(3)), ("c", None)], None),
        (&[("ab", None), ("c", Some(3))], None),
        (&[("ab", Some(2)), ("c", Some(2))], None),
    ] {
        let list = |server: &FakeServer| server.client().zone_list::<Value>("/zones/z/sessions");
        let (everyone, error) = outcome(list(&serving(pages)));
        assert!(error.is_none(), "{pages:?}");

        let (found, error) = outcome(list(&serving(pages)).require_count().read_as::<Value>());
        assert_eq!((found, error.is_some()), (everyone, doubt.is_some()), "{pages:?}");
        if let (Some(error), Some(doubt)) = (error, doubt) {
            assert_error(&error, ErrorKind::Pagination, &[doubt]);
            assert!(
                !error.is_retryable() && error.reason() == Some(Reason::Unconfirmed),
                "{error}"
            );
        }
    }
}

#[test]
fn a_short_list_always_fails_and_a_doubt_only_if_the_count_is_required() {
    for (counts, arrived, counted) in COUNTS {
        let server = server(arrived);
        for (request, is_required) in
            [(zone(&server), false), (zone(&server).require_count(), true)]
        {
            server.script(counting(counts));
            let (found, error) = outcome(request);
            assert_eq!(found, ids(1..=arrived));
            let (said, reason) = match counted {
                Counted::Short(said) => (said, Reason::Incomplete),
                Counted::Doubt(said) if is_required => (said, Reason::Unconfirmed),
                _ => {
                    assert!(error.is_none(), "{counts:?}: {error:?}");
                    continue;
                }
            };
            let (error, words) =
                (error.unwrap(), format!("counts {said} users, but sent {arrived}"));
            assert_error(&error, ErrorKind::Pagination, &[&words]);
            assert_eq!(error.reason(), Some(reason));
            assert_eq!(error.is_unconfirmed(), reason == Reason::Unconfirmed);
        }
    }
    let single_page = zone(&scripted([Fault::total_count(1)])).require_count().page();
    assert_eq!(single_page.unwrap_err().reason(), Some(Reason::Unconfirmed));
}

#[test]
fn a_single_page_needs_a_count_of_its_own() {
    for (count, is_usable) in [(None, false), (Some(0), false), (Some(3), true)] {
        let server = serving(&[("ab", count), ("c", Some(3))]);
        let page = zone(&server).read_as::<Value>().require_count().page();
        assert_eq!(
            page.err().map(|error| error.kind()),
            (!is_usable).then_some(ErrorKind::Pagination)
        );
    }
    assert!(zone(&server(0)).require_count().page().unwrap().items().is_empty());
}

#[test]
fn a_lookup_needs_no_count_once_every_requested_id_has_arrived() {
    for (last_id, is_complete) in [("b", true), ("c", false)] {
        let server = serving(&[("ab", None)]);
        server.script([ok(&json!({ "items": [{ "id": "a" }, { "id": "b" }], "pagination": {} }))]);
        let request = zone(&server).id("a").id("b").id(last_id).require_count().read_as::<Value>();
        assert_eq!(request.clone().fetch_all().is_ok(), is_complete);
        assert_eq!(request.page().is_ok(), is_complete);
    }
}

#[test]
fn a_cursor_is_refused_before_anything_is_sent() {
    let server = server(3);
    for request in [
        zone(&server).require_count().after("zone+0/=="),
        zone(&server).before("zone+2/==").require_count(),
    ] {
        for error in [outcome(request.clone()).1.unwrap(), request.page().unwrap_err()] {
            assert_error(&error, ErrorKind::InvalidInput, &["require_count", "start over"]);
        }
    }
    assert!(server.requests().is_empty());
}

#[test]
fn every_error_from_a_zone_with_pagination_disabled_has_that_reason() {
    let (small, large) = (server(99), server(250));
    let reason = |error: Error| (error.kind(), error.reason());
    for (server, request) in [
        (&large, zone(&large)),
        (&large, zone(&large).require_count()),
        (&small, zone(&small).require_count()),
        (&small, zone(&small).require_count().email("ada.1@example.com")),
        (&small, zone(&small).external(true)),
        (&small, zone(&small).search("ada")),
        (&small, zone(&small).sort(SortKey::Email)),
        (&small, zone(&small).after("zone+0/==")),
    ] {
        server.script(vec![Fault::paging_off(); 2]);
        let expected = (ErrorKind::Pagination, Some(Reason::PaginationDisabled));
        assert_eq!(reason(outcome(request.clone()).1.unwrap()), expected, "{request:?}");
        assert_eq!(reason(request.page().unwrap_err()), expected);
    }
}

#[test]
fn an_error_is_unconfirmed_only_if_it_is_a_doubt() {
    let unpaginated = || vec![Fault::paging_off()];
    for (users, faults, is_doubt) in [
        (3, counting(&[0]), true),
        (200, counting(&[100, 100]), true),
        (200, counting(&[250, 150]), false),
        (99, unpaginated(), true),
        (100, unpaginated(), false),
        (250, unpaginated(), false),
        (200, counting(&[201, 201]), false),
        (250, vec![Fault::end_early()], false),
        (250, vec![Fault::none(), Fault::repeat_users(1)], false),
        (3, vec![Fault::status(403)], false),
    ] {
        let server = server(users);
        server.script(faults.clone());
        let (found, error) = outcome(zone(&server).require_count());
        assert_eq!(error.unwrap().is_unconfirmed(), is_doubt, "{users} {faults:?}");
        assert!(!is_doubt || found == ids(1..=users));
    }

    let server = scripted(vec![Fault::paging_off(); 2]);
    assert!(zone(&server).require_count().page().unwrap_err().is_unconfirmed());
    let ignored_search = zone(&server).require_count().search("ada").page().unwrap_err();
    assert!(!ignored_search.is_unconfirmed(), "{ignored_search}");
}
