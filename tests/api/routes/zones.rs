//! An organization and the users of its zone.

use std::time::{Duration, Instant};

use keycard_client::testing::Fault;
use keycard_client::{ErrorKind, RoleSource, SortKey, Status};
use serde_json::{Value, json};

use crate::support::*;

fn oldest_user() -> Value {
    json!({
        "id": "u", "email": "u@example.com", "email_verified": true, "identifier": "ident",
        "organization_id": "org", "zone_id": "zone",
        "created_at": "2020-01-01T00:00:00Z", "updated_at": "2021-01-01T00:00:00Z",
    })
}

fn zone_page(pagination: Value) -> Fault {
    ok(&json!({ "items": [oldest_user()], "pagination": pagination }))
}

#[test]
fn an_organization_field_by_field_with_and_without_its_zone() {
    let mut body = json!({
        "id": "o", "label": "acme", "name": "Acme", "sso_enabled": true,
        "created_at": "2020-01-01T00:00:00Z", "updated_at": "2021-01-01T00:00:00Z",
    });
    let server = scripted([ok(&body)]);
    assert_eq!(server.client().organization("a/b").send().unwrap().zone_id(), None);
    assert_eq!(server.requests()[0].target(), "/organizations/a%2Fb");

    body["zone_id"] = json!("z");
    body["permissions"] = json!({ "users": { "list": true } });
    server.script([ok(&body)]);
    let found = server.client().organization("acme").send().unwrap();
    assert_eq!((found.id(), found.label(), found.name()), ("o", "acme", "Acme"));
    assert_eq!((found.sso_enabled(), found.zone_id()), (true, Some("z")));
    assert_eq!(found.created_at().as_str(), "2020-01-01T00:00:00Z");
    assert_eq!(found.updated_at().as_str(), "2021-01-01T00:00:00Z");
    assert!(found.permissions().unwrap().allows("users", "list"));
    assert_eq!(serde_json::to_value(&found).unwrap(), body);
}

#[test]
fn a_zone_user_field_by_field() {
    let stored = include_str!("../../fixtures/stored-zone-users.jsonl").lines().next().unwrap();
    let pagination = r#"{"after_cursor":"A","before_cursor":"B","total_count":7}"#;
    let body = format!(r#"{{"items":[{stored},{}],"pagination":{pagination}}}"#, oldest_user());
    let page = zone(&scripted([Fault::reply(200, body)])).page().unwrap();

    let [user, oldest] = page.items() else { panic!("not two users: {page:?}") };
    assert_eq!((user.id(), user.email(), user.identifier()), ("z1", "ada@example.com", "ada"));
    assert_eq!((user.organization_id(), user.zone_id()), ("org1", "zone1"));
    assert_eq!((user.email_verified(), user.external()), (true, Some(false)));
    assert_eq!(user.status(), Some(&Status::Disabled));
    assert_eq!(user.created_at().as_str(), "2020-01-01T00:00:00Z");
    assert_eq!(user.updated_at().as_str(), "2021-01-01T00:00:00Z");
    assert_eq!(user.authenticated_at(), Some("2022-01-01T00:00:00Z"));
    assert_eq!(user.issuer(), Some("https://id.example.com"));
    assert_eq!((user.subject(), user.provider_id()), (Some("sub1"), Some("prov1")));
    let [grant] = user.role_assignments().unwrap() else { panic!("not one role: {user:?}") };
    assert_eq!((grant.role_id(), grant.role_identifier()), ("r1", "auditor"));
    assert_eq!((grant.role_owner_type(), grant.source()), ("customer", "group"));
    assert_eq!(grant.group_id(), Some("g1"));
    assert_eq!(grant.scope().map(|scope| (scope.id(), scope.kind())), Some(("zone2", "zone")));

    assert_eq!((oldest.status(), oldest.external(), oldest.role_assignments()), (None, None, None));
    let pagination = page.pagination();
    assert_eq!((pagination.after_cursor(), pagination.before_cursor()), (Some("A"), Some("B")));
    assert_eq!(pagination.total_count(), Some(7));
}

#[test]
fn the_query_with_every_parameter() {
    let server = scripted([ok(&json!({ "items": [], "pagination": {} }))]);
    let request = server.client().zone_users("z/1").after("A").page_size(5);
    let request =
        request.exact_email("a+b@example.com").exact_email("c@example.com").role("auditor");
    let request = request.search("a b").sort(SortKey::Email).sort_descending(SortKey::CreatedAt);
    request.sort(SortKey::AuthenticatedAt).role_source(RoleSource::User).page().unwrap();
    assert_eq!(
        server.requests()[0].target(),
        "/zones/z%2F1/users?after=A&limit=5&filter%5Bemail%5D=a%2Bb%40example.com\
         &filter%5Bemail%5D=c%40example.com&expand%5B%5D=role-assignments&query%5B%5D=a+b\
         &sort=email%2C-created_at%2Cauthenticated_at\
         &role_source=user&expand%5B%5D=total_count&filter%5Brole%5D=auditor"
    );
}

#[test]
fn both_directions_at_every_page_boundary() {
    for count in [0, 1, 100, 101, 1234] {
        assert_eq!(all(zone(&server(count))), ids(1..=count));
        let server = server(count + 1);
        let backward = zone(&server).before(format!("zone+{count}/=="));
        assert_eq!(all(backward), ids((1..=count).rev()));
    }
}

#[test]
fn filters_search_sort_and_count_hold_across_pages() {
    let server = server(40);
    let request = zone(&server).page_size(2);
    assert_eq!(all(request.clone().role("fake-operator")), ids([1, 11, 21, 31]));
    assert_eq!(all(request.clone().email("bo.2@example.com").email("x@example.com")), ids([2]));
    let adas = request.search("ada.");
    assert_eq!(all(adas.clone().sort_descending(SortKey::CreatedAt)), ids([37, 25, 13, 1]));
    assert_eq!(adas.clone().without_count().page().unwrap().pagination().total_count(), None);
    let counted = adas.page().unwrap();
    assert_eq!((counted.items().len(), counted.pagination().total_count()), (2, Some(4)));
}

#[test]
fn only_a_null_absent_or_empty_cursor_ends_the_list() {
    for last in [
        json!({}),
        json!({ "after_cursor": null, "before_cursor": "B" }),
        json!({ "after_cursor": "" }),
    ] {
        let server = scripted([Fault::none(), zone_page(last)]);
        assert_eq!(all(zone(&server).without_count().page_size(1)), ["user-0000001", "u"]);
    }
    for (fault, users, kind, word) in [
        (zone_page(json!({ "after_cursor": "A" })), 1, ErrorKind::Pagination, "\"A\""),
        (zone_page(json!({ "after_cursor": 7 })), 0, ErrorKind::Decode, "after_cursor"),
        (zone_page(Value::Null), 0, ErrorKind::Decode, "pagination"),
        (page(&[], None), 0, ErrorKind::Decode, "pagination"),
    ] {
        let server = scripted(vec![fault; 2]);
        let mut results: Vec<_> = zone(&server).iter().collect();
        assert_error(&results.pop().unwrap().unwrap_err(), kind, &[word]);
        assert_eq!(all(results).len(), users);
    }
}

#[test]
fn a_walk_retries_and_resumes() {
    let server = server(250);
    server.script([Fault::cut_short(), Fault::none(), Fault::status(400)]);
    let mut users = zone(&server).iter();
    assert_eq!(all(users.by_ref().take(100)), ids(1..=100));
    assert!(users.next().unwrap().is_err() && users.next().is_none());
    assert_eq!(all(zone(&server).after(users.resume_cursor().unwrap())), ids(101..=250));
}

#[test]
fn an_empty_filter_or_zone_is_refused_before_sending() {
    let server = server(3);
    for (request, name) in [
        (server.client().zone_users(".."), "zone_id"),
        (zone(&server).email(""), "email"),
        (zone(&server).email(" \t"), "email"),
        (zone(&server).exact_email(""), "exact_email"),
        (zone(&server).role(""), "role"),
        (zone(&server).search(""), "search"),
        (zone(&server).page_size(101), "page_size"),
    ] {
        assert_error(&request.page().unwrap_err(), ErrorKind::InvalidInput, &[name]);
    }
    assert!(server.requests().is_empty());
}

#[test]
fn a_missing_users_route_mentions_the_zone_and_does_not_fall_back() {
    for (status, mentions) in [(404, true), (410, true), (400, false)] {
        let (error, attempts) = failure(Fault::status(status));
        assert_eq!((error.to_string().contains("zone_users"), attempts), (mentions, 1), "{error}");
    }
    let error = server(3).client().zone_users("other").page().unwrap_err();
    assert!(error.status() == Some(404) && !error.to_string().contains("zone_users"), "{error}");
}

#[test]
fn it_sends_only_the_lookup_whose_options_do_not_carry_over() {
    let server = server(150);
    let lookup = server.client().organization("acme").query_param("expand[]", "permissions");
    let deadline = Instant::now() + Duration::from_secs(3600);
    let lookup = lookup.header("X-Step", "lookup").request_id(REQUEST_ID).deadline(deadline);
    let request = lookup.zone_users().unwrap();
    assert_eq!(server.requests().len(), 1);
    assert_eq!(format!("{request:?}"), format!("{:?}", zone(&server)));

    assert_eq!(all(request.require_count()), ids(1..=150));
    let [lookup, first, _] = &server.requests()[..] else { panic!("not three requests") };
    assert_eq!((lookup.header("x-step"), first.header("x-step")), (Some("lookup"), None));
    assert_ne!(first.header("x-client-request-id"), Some(REQUEST_ID));
    assert_eq!(first.target(), "/zones/fake-zone/users?limit=100&expand%5B%5D=total_count");
}

#[test]
fn an_organization_without_a_zone_is_an_error_that_names_the_older_route() {
    let server = server(3);
    let mut organization: Value = server.client().get("/organizations/acme").send().unwrap();
    for zone_id in [json!(null), json!("")] {
        organization["zone_id"] = zone_id;
        server.script([ok(&organization)]);
        let error = server.client().organization("acme").zone_users().unwrap_err();
        assert_error(&error, ErrorKind::Decode, &["no zone", "older route", "Client::users"]);
        assert!(error.request_id().is_some() && !error.is_retryable());
    }
}

#[test]
fn a_failed_lookup_is_its_own_error() {
    let server = scripted([Fault::status(404)]);
    let error = server.client().organization("acme").zone_users().unwrap_err();
    assert_eq!(error.status(), Some(404));
}
