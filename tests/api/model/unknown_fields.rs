//! Fields that this release does not know are kept, within the limits.

use keycard_client::testing::Fault;
use keycard_client::{ErrorKind, User, ZoneUser};
use serde_json::{Value, json};

use crate::support::*;

#[test]
fn each_type_gives_and_lists_its_unknown_fields() {
    let team = json!({ "a": [1] });
    let server = scripted(vec![Fault::user_field(0, "team", team.to_string()); 2]);
    let users = server.client().users("acme").page().unwrap().into_items();
    assert_eq!(users[0].extras().collect::<Vec<_>>(), [("team", &team)]);
    assert_eq!((users[0].extra("team"), users[0].extra("id")), (Some(&team), None));
    assert_eq!(users[1].extras().count(), 0);

    let user = zone(&server).page().unwrap().into_items().remove(0);
    assert_eq!((user.extra("team"), user.extras().count()), (Some(&team), 1));

    let mut body = json!(server.client().organization("acme").send().unwrap());
    body["plan"] = Value::Null;
    server.script([ok(&body)]);
    let organization = server.client().organization("acme").send().unwrap();
    assert_eq!(
        (organization.extra("plan"), organization.extras().count()),
        (Some(&Value::Null), 1)
    );
    assert_eq!(json!(organization), body);
}

#[test]
fn any_unknown_field_survives_json_postcard_and_messagepack() {
    let line = include_str!("../../fixtures/stored-zone-users.jsonl").lines().next().unwrap();
    for name in ["team", "", "$extra", "é\0"] {
        for value in [
            json!(null),
            json!("{\"email\":\"x\"}"),
            json!([123, 125]),
            json!({ "a": [u64::MAX, i64::MIN, 0.1, 1.0, 2.638344616030823e-256, true, {}] }),
            json!({ "$serde_json::private::Number": "1", "$serde_json::private::RawValue": "1" }),
        ] {
            let mut sent: Value = serde_json::from_str(line).unwrap();
            sent[name] = value.clone();
            sent["role_assignments"][0][name] = value.clone();
            sent["role_assignments"][0]["scope"][name] = value;
            let user: ZoneUser = serde_json::from_str(&sent.to_string()).unwrap();
            assert_eq!(json!(user), sent);

            let users = vec![user; 2];
            let stored = postcard::to_stdvec(&users).unwrap();
            assert_eq!(postcard::from_bytes::<Vec<ZoneUser>>(&stored).unwrap(), users);
            // The second is what a reader meets in MessagePack that was made from the API's JSON.
            for stored in [rmp_serde::to_vec(&users), rmp_serde::to_vec(&[&sent, &sent])] {
                assert_eq!(
                    rmp_serde::from_slice::<Vec<ZoneUser>>(&stored.unwrap()).unwrap(),
                    users
                );
            }
        }
    }
}

#[test]
fn damaged_unknown_fields_in_a_binary_format_are_an_error() {
    let mut user = user_json("a");
    user["team"] = json!(1);
    let mut stored = postcard::to_stdvec(&serde_json::from_value::<User>(user).unwrap()).unwrap();
    *stored.last_mut().unwrap() = b']';
    assert!(postcard::from_bytes::<User>(&stored).is_err());
}

#[test]
fn an_unknown_field_with_two_values_is_named() {
    for json in [r#"1,"team":2"#, r#"{"team":1,"team":2}"#] {
        let (error, _) = failure(Fault::user_field(1, "team", json));
        assert_error(&error, ErrorKind::Decode, &["items[1]", "duplicate field `team`"]);
    }
}

#[test]
fn unknown_fields_are_read_by_the_hundred_thousand_and_count_against_the_size_limit() {
    let keys: String = (1..100_000).rev().map(|n| format!(r#","k{n}":{n}"#)).collect();
    let server = scripted(vec![Fault::user_field(0, "k0", format!("0{keys}")); 2]);
    let user = server.client().users("acme").page().unwrap().into_items().remove(0);
    assert_eq!((user.extras().count(), user.extra("k777")), (100_000, Some(&json!(777))));

    let client = server.client_builder().max_reply_size(1 << 20).build().unwrap();
    assert_eq!(client.users("acme").page().unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn many_tiny_objects_are_refused_before_they_are_kept() {
    let swarm = |objects| Fault::user_field(0, "swarm", format!("[{}0]", "{},".repeat(objects)));
    assert_error(
        &failure(swarm(250_000)).0,
        ErrorKind::TooLarge,
        &["objects and arrays", "192 MiB"],
    );
    let in_a_string = Fault::user_field(0, "text", format!("\"{}\"", "{".repeat(300_000)));
    for fault in [swarm(249_000), in_a_string] {
        assert_eq!(whole(scripted([fault]).client().users("acme")), ids(1..=3));
    }
}

#[test]
fn without_its_extras_a_flattened_user_reads_back_when_the_server_takes_our_fields_name() {
    #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
    struct Row<U> {
        #[serde(flatten)]
        user: U,
        note: String,
    }
    fn reopens<U: serde::Serialize + serde::de::DeserializeOwned + PartialEq>(user: U) -> bool {
        let row = Row { user, note: "ours".to_owned() };
        serde_json::from_str(&serde_json::to_string(&row).unwrap()).ok() == Some(row)
    }
    let server = scripted(vec![Fault::user_field(0, "note", r#""theirs""#); 2]);
    let user = server.client().users("acme").page().unwrap().into_items().remove(0);
    assert!(!reopens(user.clone()) && reopens(user.without_extras()));

    let request = zone(&server).expand(keycard_client::ZoneExpand::CredentialProviders);
    let user = request.page().unwrap().into_items().remove(0);
    assert_eq!(user.clone().without_extras().credentials(), user.credentials());
    assert!(!reopens(user.clone()) && reopens(user.without_extras()));
}
