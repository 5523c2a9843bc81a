//! Which replies are refused for the memory that they would take. The benchmark measures it.

use keycard_client::ErrorKind;
use keycard_client::testing::{FakeServer, Fault};
use serde_json::{Value, json};

use crate::support::*;

#[test]
fn many_small_values_of_any_kind_are_refused_in_proportion_to_the_size_limit() {
    for (value, count) in
        [("0", 250_000), (r#""a""#, 250_000), ("[]", 100_000), (r#"{"":0}"#, 100_000)]
    {
        let items = vec![value; count].join(",");
        let body = page_json(&[], None).to_string().replace("[]", &format!("[{items}]"));
        let server = scripted(vec![Fault::reply(200, body); 3]);
        let small = server.client_builder().max_reply_size(1 << 20).build().unwrap();
        for error in
            [small.users("acme").page().unwrap_err(), small.get::<Value>("/x").send().unwrap_err()]
        {
            assert_error(&error, ErrorKind::TooLarge, &["32 MiB", "max_reply_size"]);
        }
        assert_eq!(server.client().list::<Value>("/x").page().unwrap().items().len(), count);
    }
}

#[test]
fn a_hundred_users_with_1300_groups_each_still_read() {
    let server = server(100);
    let group = |n| {
        format!(
            r#"{{"id":"{n:026}","identifier":"group-{n}","name":"Group {n}","external":false,"external_issuer":null}}"#
        )
    };
    let groups = format!(r#"{{"groups":[{}],"#, (0..1300).map(group).collect::<Vec<_>>().join(","));
    let users = zone(&server).iter().map(|user| serde_json::to_string(&user.unwrap()).unwrap());
    let items: Vec<_> = users.map(|user| user.replacen('{', &groups, 1)).collect();
    let body = format!(r#"{{"items":[{}],"pagination":{{}}}}"#, items.join(","));
    server.script([Fault::reply(200, body)]);
    let page = zone(&server).page().unwrap();
    assert_eq!(
        page.items().iter().map(|user| user.groups().unwrap().len()).sum::<usize>(),
        130_000
    );
}

#[test]
fn a_legitimate_page_of_small_groups_may_fill_a_small_limit() {
    let group = |n| json!({ "id": format!("g{n}"), "identifier": format!("i{n}"), "name": "N" });
    for groups in [110, 220] {
        let server = server(100);
        let mut users = json!(zone(&server).page_size(100).page().unwrap().items());
        for user in users.as_array_mut().unwrap() {
            user["groups"] = (0..groups).map(group).collect();
        }
        server.script([ok(&json!({ "items": users, "pagination": {} }))]);
        let client = server.client_builder().max_reply_size(1 << 20).build().unwrap();
        let page = client.zone_users(FakeServer::ZONE_ID).page().unwrap();
        assert_eq!(page.items()[99].groups().unwrap().len(), groups);
    }
}

#[test]
fn one_string_may_fill_the_size_limit() {
    let photo = format!("\"{}\"", "x".repeat((1 << 20) - 2000));
    let server = scripted([Fault::user_field(0, "photo", photo)]);
    let client = server.client_builder().max_reply_size(1 << 20).build().unwrap();
    assert_eq!(whole(client.users("acme")), ids(1..=3));
}

/// Under `cli`, serde_json's `Value` would parse the string, which the estimate takes for text.
#[test]
fn our_own_reading_gives_serde_jsons_private_keys_no_meaning() {
    let odd = r#"{"odd":{"$serde_json::private::RawValue":"[not JSON"},"huge":1e999,"#;
    let with_odd = |body: Value| body.to_string().replacen('{', odd, 1);
    let page = Fault::reply(200, with_odd(page_json(&["a"], None)));
    let token = Fault::reply(200, with_odd(json!({ "access_token": "t" })));
    let refusal = Fault::reply(400, with_odd(json!({ "code": "bad", "message": "no" })));
    let server = scripted([token, page.clone(), page, refusal]);
    let request = service_account(&server).build().unwrap().users("acme");
    assert_eq!(whole(request.clone()), ["a"]);
    assert_eq!(request.clone().read_as::<Value>().page().unwrap().items().len(), 1);
    assert_eq!(request.page().unwrap_err().summary(), "HTTP 400 (bad): no");
}
