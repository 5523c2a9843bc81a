//! The client's filters, `email` and `role`, through every way to list and beside every other filter.

use keycard_client::testing::{FakeServer, Fault};
use keycard_client::{ErrorKind, Reason, ZoneExpand, ZoneUser, ZoneUsersRequest};
use serde_json::{Value, json};

use crate::support::*;

const ANN: [usize; 3] = [150, 156, 341];
const ADMINS: [usize; 3] = [150, 172, 341];

/// Nobody on the first or the third page is Ann or an admin. Her first account is disabled.
fn company() -> FakeServer {
    let made_up = server(350);
    let users = zone(&made_up).expand(ZoneExpand::Groups).fetch_all().unwrap();
    let users = users.into_iter().zip(1..).map(|(user, number)| {
        let mut user = json!(user);
        match number {
            150 => (user["email"], user["status"]) = (json!("ann@example.com"), json!("disabled")),
            156 => user["email"] = json!("Ann@Example.com"),
            341 => user["email"] = json!(" ANN@EXAMPLE.COM\n"),
            200 => user["email"] = json!("John.Smith@example.com"),
            201 => user["email"] = json!("ΟΔΥΣΣΕΑΣ@example.com"),
            _ => {}
        }
        let role = if ADMINS.contains(&number) { "admin" } else { "viewer" };
        user["role_assignments"] = json!([{
            "role_id": "r", "role_identifier": role, "role_owner_type": "platform", "source": "group",
        }]);
        serde_json::from_value(user).unwrap()
    });
    FakeServer::with_users(&[], &users.collect::<Vec<_>>()).unwrap()
}

fn both_filters(server: &FakeServer) -> [(ZoneUsersRequest, [usize; 3]); 2] {
    [(zone(server).email("aNN@example.com "), ANN), (zone(server).role("admin"), ADMINS)]
}

fn on_page(request: ZoneUsersRequest) -> Vec<String> {
    all(request.page().unwrap().into_iter().map(Ok))
}

#[test]
fn every_way_to_list_finds_every_match() {
    let server = company();
    for (request, [a, b, c]) in both_filters(&server) {
        assert_eq!(all(request.clone().iter()), ids([a, b, c]));
        assert_eq!(all(request.clone().fetch_all().unwrap().into_iter().map(Ok)), ids([a, b, c]));
        let (untyped, error) = outcome(request.clone().require_count().read_as::<Value>());
        assert!(untyped == ids([a, b, c]) && error.is_none(), "{untyped:?} {error:?}");
        let sizes = request.clone().pages().map(|page| page.unwrap().items().len());
        assert_eq!(sizes.collect::<Vec<_>>(), [0, 2, 0, 1]);
        assert_eq!(all(request.clone().after("zone+149/==")), ids([b, c]));
        assert_eq!(all(request.clone().before("zone+345/==")), ids([c, b, a]));
    }
    assert!(server.requests().iter().all(|request| !request.target().contains("filter")));
}

#[test]
fn a_page_is_the_first_that_has_a_match_and_its_cursor_leads_to_the_next() {
    let server = company();
    for (request, [a, b, c]) in both_filters(&server) {
        let sent = server.requests().len();
        let first = request.clone().page().unwrap();
        assert_eq!(server.requests().len() - sent, 2);
        let next = request.clone().after(first.pagination().after_cursor().unwrap());
        assert_eq!(all(first.into_iter().map(Ok)), ids([a, b]));
        assert_eq!(on_page(next), ids([c]));
        assert_eq!(on_page(request.clone().page_size(7)), ids([a]));
        assert_eq!(on_page(request.clone().before("zone+330/==")), ids([a, b]));
        assert_eq!(on_page(request.clone().after("zone+345/==")), ids([]));
        assert_eq!(request.read_as::<Value>().page().unwrap().items().len(), 2);
    }
}

#[test]
fn an_address_matches_in_any_capitals_although_the_servers_filter_is_exact() {
    let server = company();
    for (address, number) in [("john.smith@example.com", 200), ("οδυσσεας@example.com", 201)]
    {
        assert_eq!(all(zone(&server).email(address)), ids([number]));
        assert_eq!(on_page(zone(&server).email(address)), ids([number]));
        assert_eq!(all(zone(&server).exact_email(address)), ids([]));
    }
    assert_eq!(all(zone(&server).email("john.smith@example").email("nn@example.com")), ids([]));
}

#[test]
fn an_empty_page_means_that_the_list_has_ended_and_passed_its_checks() {
    let server = company();
    let uncounted = ok(&json!({ "items": [], "pagination": {} }));
    for request in [zone(&server).email("nobody@example.com"), zone(&server).role("nobody")] {
        let last = request.clone().require_count().page().unwrap();
        assert!(last.items().is_empty() && last.pagination().after_cursor().is_none());
        for (faults, reason) in [
            (vec![Fault::end_early()], Some(Reason::Incomplete)),
            (vec![Fault::none(), Fault::none(), Fault::end_early()], Some(Reason::Incomplete)),
            (vec![Fault::none(), Fault::repeat_users(1)], Some(Reason::Incomplete)),
            (vec![Fault::paging_off()], Some(Reason::PaginationDisabled)),
            (vec![uncounted.clone()], Some(Reason::Unconfirmed)),
            (vec![Fault::cursor("zone+0/=="); 2], None),
            (vec![Fault::none(), Fault::status(403)], None),
        ] {
            server.script(faults.clone());
            let error = request.clone().require_count().page().unwrap_err();
            assert_eq!(error.reason(), reason, "{faults:?}: {error}");
        }
    }
}

#[test]
fn any_of_takes_any_number_of_addresses_for_the_same_requests() {
    let server = company();
    let strangers = (0..10_000).map(|number| format!("stranger.{number}@example.com"));
    let leavers = strangers.chain(["ANN@example.com".into(), "Ada.1@example.com".into()]);
    let found = all(zone(&server).any_of(leavers, ZoneUsersRequest::email));
    assert_eq!(found, ids([1].into_iter().chain(ANN)));
    assert_eq!(server.requests().len(), 4);

    let error = zone(&server).any_of(ids([]), ZoneUsersRequest::email).page().unwrap_err();
    assert_error(&error, ErrorKind::InvalidInput, &["at least one"]);
}

#[test]
fn a_user_must_match_both_filters_and_each_of_the_servers() {
    type Filter = fn(ZoneUsersRequest) -> ZoneUsersRequest;
    let server = company();
    let filters: [Filter; 12] = [
        |it| it.email("ann@example.com").email("ada.1@example.com"),
        |it| it.role("platform/admin"),
        |it| it.exact_email("ann@example.com").exact_email("bo.2@example.com"),
        |it| it.any_of(ids([3, 156, 341]), ZoneUsersRequest::id),
        |it| it.any_of(ids([3, 150, 172]), ZoneUsersRequest::identifier),
        |it| it.issuer("https://id.example.com"),
        |it| it.subject("subject-156").subject("subject-172"),
        |it| it.group("fake-group"),
        |it| it.external(true),
        |it| it.search("subject-15"),
        |it| it.search_email("nn@"),
        |it| it.search_subject("-34"),
    ];
    for (number, (client, other)) in
        filters[..2].iter().flat_map(|client| filters.map(|other| (client, other))).enumerate()
    {
        let alone = all(other(zone(&server)));
        let mut expected = all(client(zone(&server)));
        expected.retain(|id| alone.contains(id));
        assert!(!expected.is_empty(), "{number}");
        for request in [client(other(zone(&server))), other(client(zone(&server)))] {
            assert_eq!(all(request.clone().require_count()), expected, "{number}");
            assert_eq!(on_page(request)[0], expected[0], "{number}");
        }
    }
}

#[test]
fn a_user_whose_address_cannot_be_read_is_an_error() {
    let server = company();
    for address in ["null", "7"] {
        server.script([Fault::user_field(3, "email", address)]);
        let error = zone(&server).email("ann@example.com").read_as::<Value>().page().unwrap_err();
        assert_error(&error, ErrorKind::Pagination, &["address of \"user-0000004\""]);
    }
}

#[test]
fn email_is_refused_on_any_other_route() {
    let server = server(3);
    for path in ["/zones", "/zones/fake-zone/applications", "/zones/fake-zone/groups/g/users"] {
        let request = server.client().zone_list::<Value>(path).email("ada.1@example.com");
        assert_error(&request.page().unwrap_err(), ErrorKind::InvalidInput, &["exact_email"]);
    }
    assert!(server.requests().is_empty());
    let by_path = server.client().zone_list::<ZoneUser>("/zones/fake-zone/users");
    assert_eq!(all(by_path.email("ADA.1@example.com")), ids([1]));
}
