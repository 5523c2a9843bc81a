//! Each filter and expansion of the zone route, through the client and the fake server.

use keycard_client::testing::Fault;
use keycard_client::{ErrorKind, RoleSource, ZoneExpand, ZoneUser, ZoneUsersRequest};
use serde_json::{Value, json};

use crate::support::*;

fn user(request: ZoneUsersRequest, number: usize) -> ZoneUser {
    request.id(&ids([number])[0]).page().unwrap().into_items().remove(0)
}

#[test]
fn each_filter_is_spelled_as_the_api_spells_it_and_selects_its_users() {
    let server = server(12);
    let users = || zone(&server).page_size(2).expand(ZoneExpand::TotalCount);
    let three = ids([9, 2, 5]);
    for (request, key, expected) in [
        (users().any_of(&three, ZoneUsersRequest::id).id("none"), "filter[id]", vec![2, 5, 9]),
        (users().identifier(&three[0]).identifier(&three[1]), "filter[identifier]", vec![2, 9]),
        (users().issuer("https://id.example.com"), "filter[issuer]", (1..=12).collect()),
        (users().issuer("https://id.example"), "filter[issuer]", vec![]),
        (users().subject("subject-1").subject("subject-3"), "filter[subject]", vec![1, 3]),
        (users().group("fake-group"), "filter[groups]", vec![4, 8, 12]),
        (
            users().group("fake-group").group("fake-directory"),
            "filter[groups]",
            vec![3, 4, 6, 8, 9, 12],
        ),
        (users().external(true).external(true), "filter[external]", vec![3, 6, 9, 12]),
        (users().external(false).group("fake-group"), "filter[external]", vec![4, 8]),
        (users().search_email("bo.").search_email("subject"), "query[email]", vec![2]),
        (
            users().search_subject("t-1").search_subject("bo."),
            "query[subject]",
            vec![1, 10, 11, 12],
        ),
    ] {
        assert_eq!(all(request), ids(expected), "{key}");
        assert!(!server.requests().pop().unwrap().query(key).is_empty(), "{key}");
    }
}

#[test]
fn the_limits_and_an_empty_list_are_refused_before_sending() {
    let server = server(250);
    let users = || zone(&server);
    for (request, word) in [
        (users().any_of(ids(1..=101), ZoneUsersRequest::id), "id takes at most 100"),
        (
            users().role_source(RoleSource::User).any_of(ids(1..=101), ZoneUsersRequest::role),
            "role takes at most 100",
        ),
        (users().any_of(ids(1..=3000), ZoneUsersRequest::exact_email), "bytes"),
        (users().id("a").after("zone+1/=="), "`after` or `before`"),
        (users().before("zone+1/==").id("a"), "`after` or `before`"),
        (users().any_of(ids([]), ZoneUsersRequest::group), "at least one"),
        (users().external(true).external(false), "external"),
        (users().role_source(RoleSource::All).role_source(RoleSource::User), "role_source"),
        (users().id(""), "id must not be empty"),
        (users().group(""), "group must not be empty"),
    ] {
        assert_error(&request.clone().page().unwrap_err(), ErrorKind::InvalidInput, &[word]);
        assert_error(&outcome(request).1.unwrap(), ErrorKind::InvalidInput, &[word]);
    }
    assert!(server.requests().is_empty());
    let hundred = ids((1..=100).chain([1]));
    assert_eq!(all(users().any_of(hundred, ZoneUsersRequest::id)), ids(1..=100));
}

#[test]
fn the_fake_server_refuses_the_same() {
    let server = server(3);
    for pairs in [
        vec![("filter[id]", "a"); 101],
        vec![("filter[role]", "a"); 101],
        vec![("filter[external]", "true"); 2],
        vec![("filter[external]", "yes")],
        vec![("filter[id]", "a"), ("after", "zone+0/==")],
        vec![("filter[status]", "active")],
        vec![("role_source", "all")],
        vec![("expand[]", "sessions")],
    ] {
        let request = server.client().get::<Value>("/zones/fake-zone/users");
        let request = pairs.iter().fold(request, |request, (k, v)| request.query_param(k, v));
        assert_eq!(request.send().unwrap_err().status(), Some(400), "{:?}", pairs[0]);
    }
}

#[test]
fn role_source_picks_the_grants_and_asks_for_them() {
    let server = server(4);
    for (source, expected) in [
        (RoleSource::User, &["fake-reader"][..]),
        (RoleSource::Group, &["fake-auditor"]),
        (RoleSource::All, &["fake-reader", "fake-auditor"]),
    ] {
        let user = user(zone(&server).role_source(source), 4);
        let roles = user.role_assignments().unwrap().iter().map(|grant| grant.role_identifier());
        assert_eq!(roles.collect::<Vec<_>>(), expected);
    }
}

#[test]
fn not_asked_for_differs_from_none() {
    let server = server(35);
    let plain = user(zone(&server), 35);
    assert_eq!((plain.groups(), plain.credentials()), (None, None));
    assert_eq!((plain.session_count(), plain.grant_count()), (None, None));

    assert_eq!(user(zone(&server).expand(ZoneExpand::Groups), 35).groups(), Some(&[][..]));
    assert_eq!(user(zone(&server).expand(ZoneExpand::SessionCount), 35).session_count(), Some(0));
    assert_eq!(user(zone(&server).expand(ZoneExpand::GrantCount), 35).grant_count(), Some(0));
}

#[test]
fn groups_counts_and_credentials_field_by_field() {
    let server = server(60);
    let request = zone(&server).expand(ZoneExpand::Groups).expand(ZoneExpand::SessionCount);
    let found = user(request.expand(ZoneExpand::GrantCount), 24);
    assert_eq!((found.session_count(), found.grant_count()), (Some(1), Some(4)));
    let [auditors, staff] = found.groups().unwrap() else { panic!("not two groups: {found:?}") };
    assert_eq!(
        (auditors.id(), auditors.identifier(), auditors.name()),
        ("fake-group", "auditors", "Auditors")
    );
    assert_eq!((auditors.external(), auditors.external_issuer()), (Some(false), None));
    assert_eq!((staff.external(), staff.external_issuer()), (Some(true), found.issuer()));

    let found = user(zone(&server).expand(ZoneExpand::CredentialProviders), 5);
    let [federation, password] = found.credentials().unwrap() else { panic!("not two: {found:?}") };
    assert_eq!(
        (federation.kind(), federation.provider_id()),
        ("federation", Some("fake-provider"))
    );
    assert_eq!((federation.issuer(), federation.subject()), (found.issuer(), Some("subject-5")));
    assert_eq!(federation.provider().unwrap()["name"], "Example ID");
    assert_eq!((password.kind(), password.provider()), ("password", None));
    assert_eq!(
        (password.created_at(), password.updated_at()),
        (found.created_at(), found.updated_at())
    );

    let found = user(zone(&server).expand(ZoneExpand::Credentials), 5);
    assert_eq!(found.credentials().unwrap()[0].provider(), None);
}

#[test]
fn an_older_group_is_read_and_a_wrong_count_is_named() {
    let server = scripted([
        Fault::user_field(0, "groups", r#"[{"id":"g","identifier":"g","name":"G"}]"#),
        Fault::user_field(0, "session_count", "-1"),
    ]);
    assert_eq!(user(zone(&server), 1).groups().unwrap()[0].external(), None);
    assert_error(
        &zone(&server).page().unwrap_err(),
        ErrorKind::Decode,
        &["items[0].session_count"],
    );
}

#[test]
fn the_made_up_users_are_those_of_the_first_release() {
    let lines = include_str!("../../fixtures/made-up-zone-users.jsonl").lines();
    let released: Vec<Value> = lines.map(|line| serde_json::from_str(line).unwrap()).collect();
    let page = zone(&server(12)).role_source(RoleSource::All).page().unwrap();
    assert_eq!(json!(page.items()), json!(released));
}
