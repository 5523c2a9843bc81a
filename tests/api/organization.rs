//! From an organization's lookup to its zone's users.

use std::time::{Duration, Instant};

use keycard_client::ErrorKind;
use keycard_client::testing::Fault;
use serde_json::{Value, json};

use crate::support::*;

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
