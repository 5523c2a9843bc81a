//! A zone's user who contradicts a filter is an error, and is never yielded.

use keycard_client::testing::Fault;
use keycard_client::{ErrorKind, RoleSource, ZoneExpand};
use serde_json::{Value, json};

use crate::support::*;

#[test]
fn an_ignored_filter_is_an_error_that_names_it() {
    let server = server(250);
    let users = || zone(&server);
    for (request, filter) in [
        (users().exact_email("stranger@example.com"), "email"),
        (users().exact_email("ada.1@example.com").require_count(), "email"),
        (users().identifier("user-0000001"), "identifier"),
        (users().issuer("https://other.example.com"), "issuer"),
        (users().subject("subject-1"), "subject"),
        (users().group("fake-group"), "group"),
        (users().role("fake-operator").role_source(RoleSource::User), "role"),
    ] {
        server.script(vec![Fault::ignore_filters(); 3]);
        let untyped = outcome(request.clone().read_as::<Value>());
        let page = (Vec::new(), request.clone().page().err());
        for (found, error) in [outcome(request), untyped, page] {
            let words = format!("ignored the {filter} filter");
            assert_error(&error.unwrap(), ErrorKind::Pagination, &[&words]);
            assert_eq!(found, ids([]));
        }
    }
}

#[test]
fn letter_case_an_absent_field_and_a_search_contradict_nothing() {
    let server = server(1);
    let users = || zone(&server);
    for request in [
        users().exact_email("ADA.1@example.com").identifier("USER-0000001").subject("SUBJECT-1"),
        users().issuer("other").issuer("HTTPS://id.example.com"),
        users().role("FAKE-operator").role_source(RoleSource::User),
        users().query_param("filter[role]", "fake-operator").role_source(RoleSource::Group),
        users().search("nobody").search_email("nobody"),
    ] {
        server.script([Fault::ignore_filters()]);
        assert_eq!(all(request), ids([1]));
    }
    server.script([Fault::user_field(0, "email", r#""ADA.1@EXAMPLE.COM""#)]);
    assert_eq!(all(users().exact_email("ada.1@example.com")), ids([1]));
    for (field, request) in [
        ("issuer", users().issuer("https://id.example.com")),
        ("role_assignments", users().query_param("filter[role]", "fake-operator")),
    ] {
        server.script([Fault::user_field(0, field, "null")]);
        assert_eq!(all(request), ids([1]));
    }
}

#[test]
fn only_the_users_route_is_held_to_these_filters() {
    let page = ok(&json!({ "items": [{ "id": "a", "identifier": "b" }], "pagination": {} }));
    for (route, is_refused) in [("users", true), ("applications", false)] {
        let server = scripted([page.clone()]);
        let request = server.client().zone_list::<Value>(&format!("/zones/z/{route}"));
        assert_eq!(request.identifier("c").fetch_all().is_err(), is_refused, "{route}");
    }
}

#[test]
fn a_group_is_verified_by_the_same_request() {
    let server = server(9);
    assert_eq!(all(zone(&server).group("fake-group")), ids([4, 8]));
    let [request] = &server.requests()[..] else { panic!("not one request") };
    assert_eq!(request.query("expand[]"), ["groups", "total_count"]);
}

#[test]
fn a_server_that_knows_no_groups_fails_group_but_not_the_bare_filter() {
    let server = server(9);
    let everyone = zone(&server).fetch_all().unwrap();
    let unfiltered = ok(&json!({ "items": everyone, "pagination": { "total_count": 9 } }));
    let request = zone(&server).group("g1");
    server.script(vec![unfiltered.clone(); 3]);
    let untyped = outcome(request.clone().read_as::<Value>());
    let page = (Vec::new(), request.clone().page().err());
    for (found, error) in [outcome(request), untyped, page] {
        assert_error(&error.unwrap(), ErrorKind::Pagination, &["left out the groups"]);
        assert_eq!(found, ids([]));
    }

    server.script(vec![unfiltered; 2]);
    let bare = zone(&server).query_param("filter[groups]", "g1").expand(ZoneExpand::Groups);
    assert_eq!(all(bare), ids(1..=9));
    let other_route = server.client().zone_list::<Value>("/zones/z/applications").group("g1");
    assert_eq!(other_route.fetch_all().unwrap().len(), 9);
}

#[test]
fn exact_email_sends_each_address_as_it_is_given_in_one_request() {
    let server = server(250);
    let request = zone(&server).exact_email("Ada.1@Example.com").exact_email("bo.2@example.com");
    assert_eq!(all(request), ids([2]));
    let [request] = &server.requests()[..] else { panic!("not one request") };
    assert_eq!(request.query("filter[email]"), ["Ada.1@Example.com", "bo.2@example.com"]);
}
