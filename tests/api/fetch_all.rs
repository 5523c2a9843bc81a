//! `fetch_all` gives what `iter` would, or its error.

use std::fmt::Debug;

use keycard_client::ErrorKind;
use keycard_client::list::{Request, Route};
use keycard_client::testing::{FakeServer, Fault};
use serde_json::Value;

use crate::support::*;

#[track_caller]
fn assert_all_or_the_error<R: Route, T: Debug + PartialEq>(
    server: &FakeServer,
    request: Request<R, T>,
) {
    let one_by_one: Vec<T> = request.clone().iter().map(Result::unwrap).collect();
    assert_eq!(one_by_one.len(), 250);
    assert_eq!(request.clone().fetch_all().unwrap(), one_by_one);
    for (page, fault, kind) in [
        (0, Fault::status(403), ErrorKind::Auth),
        (2, Fault::status(403), ErrorKind::Auth),
        (1, Fault::repeat_users(1), ErrorKind::Pagination),
    ] {
        let sent = server.requests().len();
        server.script(vec![Fault::none(); page].into_iter().chain([fault]));
        assert_eq!(request.clone().fetch_all().unwrap_err().kind(), kind);
        assert_eq!(server.requests().len(), sent + page + 1);
    }
}

#[test]
fn on_every_route_and_for_any_type() {
    let server = server(250);
    let client = server.client();
    assert_all_or_the_error(&server, client.users("acme"));
    assert_all_or_the_error(&server, client.users("acme").read_as::<Value>());
    assert_all_or_the_error(&server, zone(&server).require_count());
    assert_all_or_the_error(&server, zone(&server).read_as::<Value>());
    assert_all_or_the_error(&server, client.list::<Value>("/organizations/acme/users"));
    assert_all_or_the_error(&server, client.zone_list::<Value>("/zones/fake-zone/users"));
}

#[test]
fn it_makes_no_check_of_its_own_and_misses_none_after_the_last_page() {
    assert!(zone(&server(0)).fetch_all().unwrap().is_empty());
    let server = server(250);
    server.script([Fault::end_early(), Fault::end_early()]);
    assert_eq!(zone(&server).without_count().fetch_all().unwrap().len(), 100);
    let error = zone(&server).require_count().fetch_all().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Pagination);
}
