//! With `require_count`, a listing succeeds only if the server's count confirms it.

use keycard_client::testing::{FakeServer, Fault};
use keycard_client::{Error, ErrorKind, Reason, SortKey, ZoneExpand};
use serde_json::{Value, json};

use crate::support::counts::{COUNTS, counting};
use crate::support::*;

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
    let (no_count, short) = (Some("no usable count"), Some("11 items, but sent 10"));
    for (pages, doubt) in [
        (&[("ab", None), ("c", None)][..], no_count),
        (&[("ab", Some(0)), ("c", Some(0))], no_count),
        (&[("", Some(0)), ("c", None)], no_count),
        (&[("", None)], no_count),
        (&[("abcde", Some(11)), ("fghij", Some(12))], short),
        (&[("abcde", Some(11)), ("fghij", None)], short),
        (&[("abcdee", Some(12)), ("fghij", Some(11))], short),
        (&[("", Some(0))], None),
        (&[("ab", Some(3)), ("c", None)], None),
        (&[("ab", None), ("c", Some(3))], None),
        (&[("ab", Some(9)), ("c", Some(3))], Some("at most 9 and at least 3 items, but sent 3")),
        (&[("ab", Some(2)), ("c", Some(2))], None),
    ] {
        let list = |server: &FakeServer| server.client().zone_list::<Value>("/zones/z/sessions");
        let (everyone, error) = outcome(list(&serving(pages)).expand(ZoneExpand::TotalCount));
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
fn a_count_confirms_a_list_only_if_it_can_be_its_total() {
    for (counts, arrived, doubt) in COUNTS {
        let server = server(arrived);
        server.script(counting(counts));
        assert_eq!(all(zone(&server).expand(ZoneExpand::TotalCount)), ids(1..=arrived));

        server.script(counting(counts));
        let (found, error) = outcome(zone(&server).require_count());
        assert_eq!((found, error.is_some()), (ids(1..=arrived), doubt.is_some()), "{counts:?}");
        if let (Some(error), Some(doubt)) = (error, doubt) {
            let words = format!("counts {doubt} users, but sent {arrived}");
            assert_error(&error, ErrorKind::Pagination, &[&words]);
            assert_eq!(error.reason(), Some(Reason::Unconfirmed));
        }
    }
    let single_page = zone(&scripted([Fault::total_count(1)])).require_count().page();
    assert_eq!(single_page.unwrap_err().reason(), Some(Reason::Unconfirmed));
}

#[test]
fn a_list_that_the_count_proves_truncated_is_not_a_mere_doubt() {
    for counts in [[201, 201], [250, 251]] {
        let server = server(200);
        server.script(counting(&counts));
        let error = outcome(zone(&server).require_count()).1.unwrap();
        assert_error(&error, ErrorKind::Pagination, &["is incomplete"]);
        assert_eq!(error.reason(), None);
    }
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
fn a_listing_that_ends_with_the_last_requested_id_is_checked_too() {
    for (count, is_confirmed) in [(None, false), (Some(2), false), (Some(1), true)] {
        let server = serving(&[("a", count), ("", count)]);
        let (found, error) = outcome(zone(&server).id("a").require_count().read_as::<Value>());
        assert_eq!((found.len(), error.is_none()), (1, is_confirmed), "{count:?}");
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
        (200, counting(&[250, 150]), true),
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
