//! A listing under a zone asks for the server's count and checks it, with no option.

use keycard_client::testing::Fault;
use keycard_client::{ErrorKind, ZoneExpand, ZoneUsersRequest};
use serde_json::{Value, json};

use crate::support::counts::counting;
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
