//! `role` finds everyone who holds a role, including through a group.

use keycard_client::testing::{FakeServer, Fault};
use keycard_client::{ErrorKind, Reason, RoleName, RoleSource, ZoneExpand, ZoneUsersRequest};
use serde_json::{Value, json};

use crate::support::*;

const DIRECT: [usize; 2] = [2, 240];
const THROUGH_GROUP: [usize; 5] = [5, 99, 100, 201, 250];
const ADMINS: [usize; 7] = [2, 5, 99, 100, 201, 240, 250];

/// The second page has no admin of the platform. Users 7 and 8 hold roles of a customer.
fn admins() -> FakeServer {
    let users =
        zone(&server(250)).fetch_all().unwrap().into_iter().zip(1..).map(|(user, number)| {
            let (owner, role) = match number {
                7 => ("customer", "Admin"),
                8 => ("customer", "platform/admin"),
                _ if ADMINS.contains(&number) => ("platform", "admin"),
                _ => ("platform", "viewer"),
            };
            let source = if THROUGH_GROUP.contains(&number) { "group" } else { "user" };
            let scope = (number == 99).then(|| json!({ "id": "z", "type": "zone" }));
            let mut user = json!(user);
            user["role_assignments"] = json!([{
                "role_id": "r", "role_identifier": role, "role_owner_type": owner, "source": source,
                "scope": scope,
            }]);
            serde_json::from_value(user).unwrap()
        });
    FakeServer::with_users(&[], &users.collect::<Vec<_>>()).unwrap()
}

#[test]
fn every_way_to_list_finds_every_holder() {
    let server = admins();
    let request = zone(&server).role("platform/admin");
    assert_eq!(all(request.clone().fetch_all().unwrap().into_iter().map(Ok)), ids(ADMINS));
    assert_eq!(all(request.clone().require_count().iter()), ids(ADMINS));
    let (untyped, error) = outcome(request.clone().read_as::<Value>());
    assert!(untyped == ids(ADMINS) && error.is_none(), "{untyped:?} {error:?}");

    let sizes = request.clone().pages().map(|page| page.unwrap().items().len());
    assert_eq!(sizes.collect::<Vec<_>>(), [4, 0, 3]);
    let page = request.clone().page().unwrap();
    assert_eq!(page.pagination().total_count(), Some(250));
    assert_eq!(all(page.into_iter().map(Ok)), ids([2, 5, 99, 100]));
    assert_eq!(request.clone().read_as::<Value>().page().unwrap().items().len(), 4);

    assert_eq!(all(request.clone().after("zone+99/==")), ids([201, 240, 250]));
    assert_eq!(all(request.before("zone+239/==")), ids([201, 100, 99, 5, 2]));
    assert!(server.requests().iter().all(|request| request.query("filter[role]").is_empty()));
}

#[test]
fn the_owner_and_the_identifier_are_compared_separately_and_in_any_case() {
    let server = admins();
    for (names, expected) in [
        (&["admin"][..], vec![2, 5, 7, 99, 100, 201, 240, 250]),
        (&["Platform/ADMIN"], ADMINS.to_vec()),
        (&[" platform/admin\n"], ADMINS.to_vec()),
        (&["\u{feff}platform/admin\u{200b}"], ADMINS.to_vec()),
        (&["customer/admin"], vec![7]),
        (&["customer/platform/admin"], vec![8]),
        (&["customer/admin", "customer/platform/admin", "customer/team/lead"], vec![7, 8]),
        (&["platform"], vec![]),
    ] {
        assert_eq!(all(zone(&server).any_of(names, ZoneUsersRequest::role)), ids(expected.clone()));
        let mut holders = zone(&server).expand(ZoneExpand::RoleAssignments).fetch_all().unwrap();
        holders.retain(|user| names.iter().any(|name| user.has_role(name).unwrap()));
        assert_eq!(all(holders.into_iter().map(Ok)), ids(expected));
    }
}

#[test]
fn has_role_knows_nothing_of_a_user_who_came_without_assignments() {
    let server = admins();
    let user = zone(&server).id("user-0000002").fetch_all().unwrap().remove(0);
    assert_eq!((user.has_role("admin"), user.has_role("platfrom/admin")), (None, None));
    let admin = zone(&server).role("admin").page().unwrap().into_items().remove(0);
    assert_eq!((admin.has_role("admin"), admin.has_role("platfrom/admin")), (Some(true), None));
    assert_eq!((admin.has_role("admin,viewer"), admin.has_role("viewer")), (None, Some(false)));
}

#[test]
fn a_name_that_is_not_one_role_is_refused_before_any_request() {
    let server = server(3);
    for (name, words) in [
        ("platfrom/admin", "`platform` or `customer`"),
        ("/admin", "`platform` or `customer`"),
        ("platform/", "role must not be empty"),
        (" \u{200b}", "role must not be empty"),
        ("admin,viewer", "one name"),
        ("platform/admin; viewer", "one name"),
        ("admin\nviewer", "one name"),
    ] {
        for source in [RoleSource::All, RoleSource::Group, RoleSource::User] {
            let request = zone(&server).role("admin").role(name).role_source(source);
            assert_error(&request.clone().page().unwrap_err(), ErrorKind::InvalidInput, &[words]);
            assert_error(&request.fetch_all().unwrap_err(), ErrorKind::InvalidInput, &[words]);
        }
    }
    assert!(server.requests().is_empty());
}

#[test]
fn role_source_chooses_the_grants_in_either_order() {
    let server = admins();
    for (source, expected) in [
        (RoleSource::All, &ADMINS[..]),
        (RoleSource::Group, &THROUGH_GROUP),
        (RoleSource::User, &DIRECT),
    ] {
        let expected = ids(expected.iter().copied());
        assert_eq!(all(zone(&server).role("platform/admin").role_source(source)), expected);
        assert_eq!(all(zone(&server).role_source(source).role("platform/admin")), expected);
    }
    let everyone = zone(&server).expand(ZoneExpand::RoleAssignments).fetch_all().unwrap();
    assert!(everyone.iter().all(|user| user.role_assignments().unwrap().len() == 1));
}

#[test]
fn with_direct_grants_the_server_filters_in_one_request() {
    let server = admins();
    assert_eq!(all(zone(&server).role("admin").role_source(RoleSource::User)), ids(DIRECT));
    let [request] = &server.requests()[..] else { panic!("not one request") };
    assert_eq!(request.query("filter[role]"), ["admin"]);

    let direct = zone(&server).role_source(RoleSource::User);
    assert_eq!(all(direct.role("customer/admin").role("customer/Admin")), ids([7]));
}

#[test]
fn a_direct_grant_is_found_in_any_capitals_although_the_servers_filter_is_exact() {
    let server = admins();
    let found = all(zone(&server).role("Admin").role_source(RoleSource::User));
    assert_eq!(found, ids([2, 7, 240]));
    assert_eq!(server.requests()[0].query("filter[role]"), ["Admin", "admin"]);
    let parsed: RoleName = "Admin\n".parse().unwrap();
    assert_eq!(all(zone(&server).role(parsed).role_source(RoleSource::User)), found);
}

#[test]
fn each_user_is_checked_under_every_source_even_if_the_server_ignores_the_query() {
    let server = admins();
    let users = zone(&server).page_size(3).page().unwrap().into_items();
    let without_roles = ok(&json!({ "items": users, "pagination": { "total_count": 3 } }));
    for source in [RoleSource::All, RoleSource::Group, RoleSource::User] {
        server.script([without_roles.clone()]);
        let error = zone(&server).role("admin").role_source(source).fetch_all().unwrap_err();
        assert_error(&error, ErrorKind::Pagination, &["left out the roles"]);
    }
}

#[test]
fn a_callers_own_role_filter_must_match_too() {
    let server = server(100);
    for source in [RoleSource::All, RoleSource::User] {
        let request = zone(&server).role("platform/admin").role_source(source);
        assert_eq!(all(request.clone().query_param("filter[role]", "fake-reader")), ids([]));
        let operators = all(request.query_param("filter[role]", "fake-operator"));
        assert!(operators.contains(&ids([21])[0]) && !operators.contains(&ids([1])[0]));
    }
}

#[test]
fn pages_without_a_holder_neither_end_the_listing_nor_count_as_empty() {
    let server = server(1100);
    assert_eq!(all(zone(&server).role("nobody").page_size(1).require_count()), ids([]));
    assert_eq!(server.requests().len(), 1100);
}

#[test]
fn a_listing_resumes_after_a_page_without_a_holder() {
    let server = admins();
    server.script([Fault::none(), Fault::none(), Fault::status(400)]);
    let request = zone(&server).role("platform/admin");
    let mut listing = request.clone().iter();
    let (found, error) = outcome(&mut listing);
    assert_eq!((found, error.unwrap().status()), (ids([2, 5, 99, 100]), Some(400)));
    assert_eq!(listing.resume_cursor(), Some("zone+199/=="));
    assert_eq!(all(request.after("zone+199/==")), ids([201, 240, 250]));
}

#[test]
fn those_who_hold_no_role_are_checked_too() {
    let server = admins();
    for (fault, words) in [(Fault::end_early(), "sent 200"), (Fault::repeat_users(3), "twice")] {
        server.script([Fault::none(), fault]);
        let error = zone(&server).role("customer/admin").fetch_all().unwrap_err();
        assert_error(&error, ErrorKind::Pagination, &[words]);
    }
}

#[test]
fn a_user_who_comes_without_readable_assignments_is_an_error() {
    let server = admins();
    let request = zone(&server).role("admin");
    let words = ["left out the roles of \"user-0000004\""];
    for roles in ["null", "{}", r#"[{"role_identifier":"admin"}]"#] {
        server.script([Fault::user_field(3, "role_assignments", roles)]);
        let (found, error) = outcome(request.clone().read_as::<Value>());
        assert_error(&error.unwrap(), ErrorKind::Pagination, &words);
        assert_eq!(found, ids([]));
    }
    server.script([Fault::user_field(3, "role_assignments", "null"), Fault::paging_off()]);
    let error = request.clone().page().unwrap_err();
    assert_error(&error, ErrorKind::Pagination, &words);
    assert!(!error.is_unconfirmed());
    assert_eq!(request.fetch_all().unwrap_err().reason(), Some(Reason::PaginationDisabled));
}
