//! What each flaw in a list is said to be, and what is advised for it.

use keycard_client::testing::Fault;
use keycard_client::{ErrorKind, Reason, SortKey, ZoneUsersRequest};
use serde_json::{Value, json};

use crate::support::*;

const AGAIN: &str = "list again from the start, and tell Keycard if it happens again";
const UNSORTED: &str = "list in the default order and sort afterwards";

type Change = fn(ZoneUsersRequest) -> ZoneUsersRequest;

#[test]
fn each_has_its_own_verdict_evidence_and_advice() {
    let plain: Change = |request| request;
    let sorted: Change = |request| request.sort(SortKey::Email);
    let second = |fault| vec![Fault::none(), fault];
    let empty =
        |n: usize| ok(&json!({ "items": [], "pagination": { "after_cursor": n.to_string() } }));
    for (change, faults, said, advice) in [
        (
            plain,
            second(Fault::end_early()),
            "is incomplete: the server counts 250 users, but sent 200",
            "list again from the start; only if the count is always too high, use without_count",
        ),
        (
            sorted,
            second(Fault::end_early()),
            ", sorted by email, is incomplete: the server counts",
            "list in the default order and sort afterwards; only if the count is always too high, use without_count",
        ),
        (
            plain,
            second(Fault::repeat_users(1)),
            "shifted while it was read: the ID \"user-0000100\" appeared twice",
            AGAIN,
        ),
        (sorted, second(Fault::repeat_users(1)), ", sorted by email, shifted", UNSORTED),
        (
            sorted,
            vec![empty(1), empty(1)],
            "is incomplete: pagination.after_cursor leads back to \"1\"",
            AGAIN,
        ),
        (
            plain,
            (0..1000).map(empty).collect(),
            "is incomplete: the server sent 1000 empty pages",
            AGAIN,
        ),
        (
            plain,
            vec![Fault::cursor("c".repeat(40_000))],
            "is incomplete: more users follow, but pagination.after_cursor cannot be sent back",
            AGAIN,
        ),
        (
            plain,
            vec![Fault::paging_off()],
            "may be incomplete: this zone has pagination disabled",
            "ask Keycard to enable pagination, or list the organization's users instead",
        ),
        (
            |request| request.search("ada"),
            vec![Fault::paging_off()],
            "is not the one that was requested: this zone has pagination disabled (no cursors, and a total_count of 0), so it ignores the search",
            "list without it, or ask Keycard to enable pagination",
        ),
        (
            |request| request.external(true),
            vec![Fault::ignore_filters()],
            "is not the one that was requested: the server ignored the external filter: \"user-0000001\" has external: false",
            "list without that filter and apply it yourself",
        ),
        (
            |request| request.role("admin"),
            vec![Fault::user_field(0, "role_assignments", "null")],
            "cannot be filtered by role: the server left out the roles of \"user-0000001\"",
            "check that the credentials may read roles",
        ),
        (
            |request| request.email("ann@example.com"),
            vec![Fault::user_field(0, "email", "null")],
            "cannot be filtered by address: the server left out the address of \"user-0000001\"",
            "check that the credentials may read addresses",
        ),
        (
            |request| request.group("fake-group"),
            vec![Fault::user_field(1, "groups", "null")],
            "cannot be filtered by group: the server left out the groups of \"user-0000008\"",
            "check that the credentials may read groups, and that this service has them",
        ),
        (
            |request| request.id("a"),
            vec![empty(1)],
            "is incomplete: more users follow, but the id filter cannot be used with a cursor",
            "ask for fewer IDs at a time",
        ),
    ] {
        let server = server(250);
        server.script(faults);
        let error = outcome(change(zone(&server)).read_as::<Value>()).1.unwrap();
        assert_error(&error, ErrorKind::Pagination, &[said]);
        assert_eq!(error.advice(), Some(advice), "{error}");
        let is_short_or_shifted = said.contains("the server counts") || said.contains("shifted");
        assert_eq!(error.reason() == Some(Reason::Incomplete), is_short_or_shifted, "{error}");
    }
}

#[test]
fn each_doubt_has_its_own_verdict_and_advice() {
    let unconfirmed = "is not confirmed: the server counts 1 users, but sent 3";
    for (fault, is_sorted, said, advice) in [
        (Fault::total_count(1), false, unconfirmed, AGAIN),
        (Fault::total_count(1), true, unconfirmed, UNSORTED),
        (
            ok(&json!({ "items": [], "pagination": {} })),
            false,
            "cannot be checked: the server gave no usable count",
            "ask Keycard why this route gives no count, or accept an unchecked list",
        ),
        (
            Fault::paging_off(),
            false,
            "cannot be checked: this zone has pagination disabled",
            "ask Keycard to enable pagination, or accept an unchecked list",
        ),
    ] {
        let server = scripted([fault]);
        let request = zone(&server).require_count();
        let request = if is_sorted { request.sort(SortKey::Email) } else { request };
        let error = request.fetch_all().unwrap_err();
        assert_error(&error, ErrorKind::Pagination, &[said]);
        assert_eq!((error.advice(), error.is_unconfirmed()), (Some(advice), true), "{error}");
    }
}

#[test]
fn a_list_of_items_with_pagination_disabled_has_no_other_route_to_advise() {
    let items: Vec<_> = (0..100).map(|id| json!({ "id": id.to_string() })).collect();
    let server = scripted([ok(&json!({ "items": items, "pagination": { "total_count": 0 } }))]);
    let error = server.client().zone_list::<Value>("/zones").page().unwrap_err();
    assert_eq!(error.advice(), Some("ask Keycard to enable pagination"));
}
