//! Reading users as a caller's own type, which also works for a user whom `User` cannot read.

use keycard_client::testing::Fault;
use keycard_client::{ErrorKind, Role, UsersIter, ZoneExpand};
use serde::de::{Deserialize, Deserializer, Error as _, IgnoredAny};
use serde_json::Value;

use crate::support::*;

#[test]
fn an_unreadable_user_is_named_and_read_as_reads_the_page() {
    let server = server(250);
    let spoil = || server.script([Fault::none(), Fault::user_field(49, "source", "null")]);
    let request = server.client().users("acme");
    spoil();
    let (found, error) = walk(request.clone());
    assert_eq!(found, ids(1..=100));
    let words = ["items[49].source", "\"user-0000150\"", "read_as"];
    assert_error(&error.unwrap(), ErrorKind::Decode, &words);

    spoil();
    let users: UsersIter<Value> = request.read_as().iter();
    let users: Vec<Value> = users.map(Result::unwrap).collect();
    assert_eq!((users.len(), &users[149]["source"]), (250, &Value::Null));
}

#[test]
fn the_user_who_is_named_is_the_one_whom_the_type_refused() {
    /// Refuses once the whole user has been read, as `try_from` and `untagged` do.
    #[derive(Debug)]
    struct Picky;
    impl<'de> Deserialize<'de> for Picky {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let refused = Value::deserialize(deserializer)?.get("odd").is_some();
            if refused { Err(D::Error::custom("too odd")) } else { Ok(Self) }
        }
    }
    for index in 0..3 {
        let server = scripted([Fault::user_field(index, "odd", "[1,[2]]")]);
        let error = zone(&server).read_as::<Picky>().page().unwrap_err();
        let words = [&format!("items[{index}]: too odd")[..], &ids([index + 1])[0]];
        assert_error(&error, ErrorKind::Decode, &words);
    }
}

#[test]
fn a_broken_envelope_is_not_blamed_on_a_user() {
    let (error, _) = failure(Fault::reply(200, r#"{"items":[{"id":"a"}],"page_info":7}"#));
    assert_error(&error, ErrorKind::Decode, &["page_info"]);
    assert!(!error.to_string().contains("read_as"), "{error}");
}

#[test]
fn filters_and_retries_carry_over_whichever_side_they_are_set_on() {
    let server = server(250);
    server.script([Fault::status(503), Fault::none(), Fault::cut_short()]);
    let request = server.client().users("acme").page_size(10).read_as::<Value>().role(Role::Admin);
    let (found, error) = outcome(request.clone());
    assert!(error.is_none() && found == ids((1..=250).step_by(10)));
    assert_eq!(
        request.pages().map(|page| page.unwrap().items().len()).collect::<Vec<_>>(),
        [10, 10, 5]
    );
}

#[test]
fn the_checks_hold_for_a_type_that_reads_no_field() {
    let server = server(250);
    let admins = server.client().users("acme").role(Role::Admin).read_as::<IgnoredAny>();
    server.script([Fault::ignore_filters()]);
    assert_error(&admins.page().unwrap_err(), ErrorKind::Pagination, &["role filter"]);

    let deep = "[".repeat(200) + &"]".repeat(200);
    for (fault, kind, word) in [
        (Fault::repeat_users(1), ErrorKind::Pagination, "shifted"),
        (Fault::end_early(), ErrorKind::Pagination, "counts 250"),
        (Fault::paging_off(), ErrorKind::Pagination, "pagination disabled"),
        (Fault::user_field(0, "new", deep), ErrorKind::TooLarge, "nesting"),
    ] {
        server.script([Fault::none(), fault]);
        let users = zone(&server).expand(ZoneExpand::TotalCount).read_as::<IgnoredAny>();
        assert_error(&users.iter().find_map(Result::err).unwrap(), kind, &[word]);
    }
}

#[test]
fn what_the_checks_read_of_an_item_never_fails_a_page() {
    #[derive(serde::Deserialize)]
    struct Dated {
        created_at: String,
    }
    let marker = r#"{"$serde_json::private::RawValue":"not JSON"}"#;
    for field in ["id", "role", "external", "email", "identifier"] {
        for odd in ["1e999", "[-1e999]", marker, r#"{"$serde_json::private::Number":"x"}"#] {
            let server = scripted([Fault::user_field(1, field, odd)]);
            let page = server.client().users("acme").read_as::<Dated>().page().unwrap();
            assert_eq!(page.items().iter().filter(|user| !user.created_at.is_empty()).count(), 3);
        }
    }
    let body = page_json(&["a"], None).to_string().replace("[{", "[1e999,{");
    let request = scripted([Fault::reply(200, body)]);
    let page = request.client().list::<serde::de::IgnoredAny>("/x").page().unwrap();
    assert_eq!(page.items().len(), 2);
}

#[test]
fn a_number_out_of_range_is_that_items_fault_and_no_fault_of_syntax() {
    let (error, _) = failure(Fault::user_field(1, "email", "1e999"));
    assert_error(
        &error,
        ErrorKind::Decode,
        &["unexpected reply", "items[1].email", "user-0000002"],
    );
    assert_eq!(error.reason(), Some(keycard_client::Reason::UnreadableItem));
}

#[test]
fn an_id_that_is_no_string_is_not_said_to_be_absent() {
    let (error, _) = failure(Fault::user_field(1, "id", "7"));
    assert_error(&error, ErrorKind::Decode, &["items[1].id"]);
    assert!(!error.to_string().contains("no ID"), "{error}");
}

#[test]
fn the_checks_see_through_escapes_and_space() {
    let body = r#" { "\u0069tems" : [ { "a" : { "id" : "b" } , "\u0069d" : "\u0061" } ] ,
        "page_info" : { "has_next_page" : false , "has_prev_page" : true } } "#;
    let server = scripted([page(&["a"], Some("A")), Fault::reply(200, body)]);
    let error = outcome(server.client().list::<serde_json::Value>("/x")).1.unwrap();
    assert_error(&error, ErrorKind::Pagination, &["\"a\" appeared twice"]);
}
