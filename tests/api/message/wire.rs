//! What goes on the wire. The expected bytes are literals, so that the client and the fake server
//! cannot agree on a mistake.

use std::collections::HashSet;
use std::sync::mpsc;

use keycard_client::testing::{FakeServer, Fault};
use keycard_client::{Client, ClientBuilder, Expand, Role};

use crate::support::relay::{address_of, forward, listen};
use crate::support::*;

/// The requests that `act` sends, with the port and our version masked.
fn sent(builder: ClientBuilder, act: impl FnOnce(Client)) -> Vec<String> {
    let server = server(3);
    let (log, requests) = mpsc::channel();
    let upstream = address_of(&server);
    let address = listen(move |_, mut stream| {
        forward(&mut stream, upstream, |request| log.send(request.to_owned()).unwrap())
    });
    act(builder.base_url(format!("http://{address}")).build().unwrap());
    let mask = |request: String| {
        let encoding = if cfg!(feature = "gzip") { "gzip" } else { "identity" };
        let encoding = format!("accept-encoding: {encoding}\r\n");
        assert!(request.contains(&encoding), "{request}");
        request
            .replace(&encoding, "")
            .replace(&address.to_string(), "HOST")
            .replace(concat!("/", env!("CARGO_PKG_VERSION")), "/VERSION")
    };
    requests.try_iter().map(mask).collect()
}

fn target_of(act: impl FnOnce(Client)) -> String {
    let server = scripted([page(&[], None)]);
    act(server.client());
    server.requests()[0].target().to_owned()
}

#[test]
fn a_request_with_every_parameter() {
    let requests = sent(Client::builder().api_key("fake-api-key"), |client| {
        let request = client.users("acme").after("users+0/==").before("users+2/==").page_size(50);
        let request = request.role(Role::Member).expand(Expand::Permissions);
        let request = request.expand(Expand::TotalCount).request_id(REQUEST_ID);
        assert_eq!(request.header("X-Team", "audit").page().unwrap().items().len(), 1);
    });
    let expected = "GET /organizations/acme/users?after=users%2B0%2F%3D%3D&before=users%2B2%2F%3D%3D\
        &limit=50&role=org_member&expand%5B%5D=permissions&expand%5B%5D=total_count HTTP/1.1\r\n\
        user-agent: keycard-client/VERSION\r\n\
        accept: application/json\r\n\
        host: HOST\r\n\
        x-client-request-id: 0b0e4f6a-1c2d-4e3f-8a9b-5c6d7e8f9a0b\r\n\
        x-team: audit\r\n\
        authorization: Bearer fake-api-key\r\n\r\n";
    assert_eq!(requests, [expected]);
}

#[test]
fn a_token_request_and_the_request_that_uses_it() {
    let builder = Client::builder().service_account("fake-client-id", "fake-client-secret");
    let requests = sent(builder, |client| {
        client.users("acme").request_id(REQUEST_ID).page().unwrap();
    });
    let token = "POST /service-account-token HTTP/1.1\r\n\
        content-length: 87\r\n\
        user-agent: keycard-client/VERSION\r\n\
        accept: application/json\r\n\
        host: HOST\r\n\
        x-client-request-id: 0b0e4f6a-1c2d-4e3f-8a9b-5c6d7e8f9a0b\r\n\
        content-type: application/x-www-form-urlencoded\r\n\r\n\
        grant_type=client_credentials&client_id=fake-client-id&client_secret=fake-client-secret";
    let users = "GET /organizations/acme/users HTTP/1.1\r\n\
        user-agent: keycard-client/VERSION\r\n\
        accept: application/json\r\n\
        host: HOST\r\n\
        x-client-request-id: 0b0e4f6a-1c2d-4e3f-8a9b-5c6d7e8f9a0b\r\n\
        authorization: Bearer fake-token-1\r\n\r\n";
    assert_eq!(requests, [token, users]);
}

#[test]
fn a_walk_asks_for_a_hundred_users() {
    let target = target_of(|client| drop(whole(client.users("acme"))));
    assert_eq!(target, "/organizations/acme/users?limit=100");
}

#[test]
fn each_role_has_its_wire_name() {
    let names = ["org_admin", "org_member", "org_viewer", "org_new"];
    let roles = [Role::Admin, Role::Member, Role::Viewer, Role::from("org_new")];
    for (role, name) in roles.into_iter().zip(names) {
        let target = target_of(|client| drop(client.users("acme").role(role).page()));
        assert_eq!(target, format!("/organizations/acme/users?role={name}"));
    }
}

#[test]
fn a_repeated_choice_is_sent_once_and_other_parameters_as_given() {
    let target = target_of(|client| {
        let request = client.users("acme").expand(Expand::Permissions).expand(Expand::Permissions);
        request.query_param("expand", "permissions").query_param("a b", "c&d").page().unwrap();
    });
    let query = "expand%5B%5D=permissions&expand=permissions&a+b=c%26d";
    assert_eq!(target, format!("/organizations/acme/users?{query}"));
}

#[test]
fn an_organization_is_one_path_segment() {
    let target = target_of(|client| drop(client.users("a/b c?d#é").page()));
    assert_eq!(target, "/organizations/a%2Fb%20c%3Fd%23%C3%A9/users");
    let target = target_of(|client| drop(client.users("%2e%2e").page()));
    assert_eq!(target, "/organizations/%252e%252e/users");
}

#[test]
fn the_path_of_the_base_is_kept_for_users_and_tokens() {
    for path in ["/gateway/v1", "/gateway/v1/"] {
        let server = scripted([Fault::reply(200, r#"{"access_token":"t"}"#), page(&[], None)]);
        let builder = service_account(&server).base_url(format!("{}{path}", server.url()));
        builder.build().unwrap().users("acme").page().unwrap();
        let requests = server.requests();
        assert_eq!(requests[0].target(), "/gateway/v1/service-account-token");
        assert_eq!(requests[1].target(), "/gateway/v1/organizations/acme/users");
    }
}

#[test]
fn a_header_of_the_request_replaces_the_clients() {
    let server = server(3);
    let builder = server.client_builder().header("X-Team", "client").header("User-Agent", "mine/1");
    builder.build().unwrap().users("acme").header("x-TEAM", "request").page().unwrap();
    let request = &server.requests()[0];
    assert_eq!(request.header("x-team"), Some("request"));
    assert_eq!(request.header("user-agent"), Some("mine/1"));
}

fn request_ids(server: &FakeServer) -> Vec<String> {
    let requests = server.requests();
    requests.iter().map(|request| request.header("x-client-request-id").unwrap().into()).collect()
}

#[test]
fn each_page_has_a_fresh_version_4_uuid() {
    let server = server(50);
    whole(server.client().users("acme").page_size(1));
    let ids = request_ids(&server);
    assert_eq!(ids.iter().collect::<HashSet<_>>().len(), 50);
    for id in ids {
        let shape = id.replace(|c| matches!(c, '0'..='9' | 'a'..='f'), "x");
        assert_eq!(shape, "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx");
        assert!(&id[14..15] == "4" && "89ab".contains(&id[19..20]), "{id}");
    }
}

#[test]
fn a_request_keeps_its_id_across_retries_and_in_its_error() {
    let server = scripted([Fault::status(503), Fault::disconnect(), Fault::status(500)]);
    let error = server.client().users("acme").page().unwrap_err();
    let id = error.request_id().unwrap();
    assert_eq!(request_ids(&server), [id; 3]);
    assert!(error.to_string().contains(id));
}
