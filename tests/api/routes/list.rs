//! The walk of any route that answers with `items` and `page_info`.

use keycard_client::ErrorKind;
use keycard_client::testing::FakeServer;
use keycard_client::testing::Fault;
use serde_json::{Value, json};

use crate::support::*;

const PATH: &str = "/organizations/acme/invitations";

fn invitations(ids: &[&str], next: Option<&str>) -> Fault {
    let mut body = page_json(&[], next);
    body["items"] = ids.iter().map(|id| json!({ "id": id, "status": "pending" })).collect();
    ok(&body)
}

#[test]
fn it_pages_retries_and_resumes() {
    let (first, last) = (invitations(&["a", "b"], Some("B")), invitations(&["c"], None));
    let server = scripted([first.clone(), Fault::status(503), Fault::status(400), last, first]);
    let request = server.client().list::<Value>(PATH).page_size(2);
    let mut walk = request.clone().iter();
    let (found, error) = outcome(&mut walk);
    assert_eq!((found, error.unwrap().status()), (vec!["a".into(), "b".into()], Some(400)));
    assert_eq!(outcome(request.clone().after(walk.resume_cursor().unwrap())).0, ["c"]);
    assert_eq!(server.requests()[3].target(), format!("{PATH}?after=B&limit=2"));
    assert_eq!(request.page().unwrap().page_info().end_cursor(), Some("B"));
}

#[test]
fn its_errors_speak_neither_of_users_nor_of_the_zone() {
    let mut no_cursor = page_json(&[], None);
    no_cursor["page_info"]["has_next_page"] = json!(true);
    let mut mistyped = page_json(&[], None);
    mistyped["items"] = json!([{ "id": "b", "status": 7 }]);
    for (fault, kind, word) in [
        (invitations(&["a"], None), ErrorKind::Pagination, "appeared twice"),
        (invitations(&["b"], Some("A")), ErrorKind::Pagination, "leads back"),
        (invitations(&["b"], Some(&"x".repeat(256))), ErrorKind::Pagination, "255"),
        (ok(&no_cursor), ErrorKind::Pagination, "missing"),
        (ok(&mistyped), ErrorKind::Decode, "items[0].status"),
        (Fault::status(404), ErrorKind::Status, "start over"),
    ] {
        let server = scripted([invitations(&["a"], Some("A")), fault]);
        let request = server.client().list::<std::collections::HashMap<String, String>>(PATH);
        let error = outcome(request).1.unwrap();
        assert_error(&error, kind, &[word]);
        let said = error.to_string();
        assert!(!["user", "zone", "read_as"].iter().any(|word| said.contains(word)), "{said}");
    }
}

#[test]
fn it_cannot_leave_the_base() {
    let server = server(3);
    for path in [server.url(), "//127.0.0.1/x", "/a/%2e%2E/x", "/x?after=A"] {
        let error = outcome(server.client().list::<Value>(path)).1.unwrap();
        assert_error(&error, ErrorKind::InvalidInput, &["path must"]);
    }
    assert!(server.requests().is_empty());
}

#[test]
fn a_path_may_be_an_owned_string() {
    let server = server(3);
    let (client, organization) = (server.client(), String::from("/organizations/acme"));
    assert_eq!(client.list::<Value>(organization.clone() + "/users").fetch_all().unwrap().len(), 3);
    let path = format!("/zones/{}/users", FakeServer::ZONE_ID);
    assert_eq!(client.zone_list::<Value>(path).fetch_all().unwrap().len(), 3);
    assert_eq!(client.get::<Value>(organization).send().unwrap()["label"], "acme");
}
