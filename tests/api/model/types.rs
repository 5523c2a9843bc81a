//! What the public types promise beside the network: their traits, values and stored forms.

use std::iter::FusedIterator;
use std::time::{Duration, SystemTime};

use keycard_client::testing::{FakeServer, Fault};
use keycard_client::*;

const _: () = {
    const fn shared<T: Clone + Send + Sync + std::fmt::Debug + 'static>() {}
    const fn walk<T: FusedIterator + Send + Sync + std::fmt::Debug + 'static>() {}
    const fn error<T: std::error::Error + Send + Sync + 'static>() {}
    shared::<(Client, ClientBuilder, Error, Fault, GetRequest<std::rc::Rc<u8>>)>();
    shared::<(UsersRequest, UsersPage, User, ZoneUsersRequest, ZoneUsersPage, ZoneUser)>();
    shared::<(Organization, std::sync::Arc<FakeServer>)>();
    walk::<UsersIter>();
    walk::<UsersPages>();
    walk::<ZoneUsersIter>();
    walk::<ZoneUsersPages>();
    error::<Error>();
    assert!(size_of::<Error>() == size_of::<usize>());
};

/// The fixtures stand for what users have stored: add lines to them, and never change one.
#[test]
fn stored_users_open_completely() {
    fn reopen<T: serde::Serialize + serde::de::DeserializeOwned>(lines: &str) {
        for line in lines.lines() {
            let user: T = serde_json::from_str(line).unwrap();
            assert_eq!(serde_json::to_string(&user).unwrap(), line);
        }
    }
    reopen::<User>(include_str!("../../fixtures/stored-users.jsonl"));
    reopen::<ZoneUser>(include_str!("../../fixtures/stored-zone-users.jsonl"));
}

#[test]
fn permissions_tell_denied_from_not_stated() {
    let text = r#"{"users":{"read":true,"update":false,"list":null},"zones":null}"#;
    let permissions: Permissions = serde_json::from_str(text).unwrap();
    for (resource, action, stated) in [
        ("users", "read", Some(true)),
        ("users", "update", Some(false)),
        ("users", "list", None),
        ("users", "delete", None),
        ("zones", "read", None),
        ("other", "read", None),
    ] {
        assert_eq!(permissions.get(resource, action), stated);
        assert_eq!(permissions.allows(resource, action), stated == Some(true));
    }
    assert!(serde_json::from_str::<Permissions>(r#"{"a":{"b":true,"b":false}}"#).is_err());
}

#[test]
fn a_timestamp_keeps_its_text_and_converts() {
    let epoch = SystemTime::UNIX_EPOCH;
    for (text, time) in [
        ("2019-12-27T18:11:19.117Z", epoch + Duration::from_millis(1_577_470_279_117)),
        ("1970-01-01t05:30:00.0000000019+05:30", epoch + Duration::from_nanos(1)),
        ("1969-12-31 23:59:59.75z", epoch - Duration::from_millis(250)),
        ("2016-12-31T23:59:60Z", epoch + Duration::from_secs(1_483_228_799)),
    ] {
        let timestamp: Timestamp = text.parse().unwrap();
        assert_eq!((timestamp.as_str(), timestamp.to_system_time()), (text, Some(time)));
    }
    for text in
        ["", "2020-01-01", "2020-01-01T00:00:00", "2100-02-29T00:00:00Z", "2020-01-01T24:00:00Z"]
    {
        assert_eq!(text.parse::<Timestamp>().unwrap_err().kind(), ErrorKind::InvalidInput);
    }
}

#[test]
fn permissions_are_equal_and_hash_alike_in_any_order() {
    use std::hash::{BuildHasher, RandomState};
    let read = |text: &str| serde_json::from_str::<Permissions>(text).unwrap();
    let sorted = r#"{"a":{"x":true,"y":null},"b":null,"c":{},"é":{"x":false}}"#;
    let shuffled = read(r#"{"é":{"x":false},"c":{},"a":{"y":null,"x":true},"b":null}"#);
    assert_eq!(serde_json::to_string(&shuffled).unwrap(), sorted);
    assert_eq!(read(sorted), shuffled);
    let hasher = RandomState::new();
    assert_eq!(hasher.hash_one(read(sorted)), hasher.hash_one(&shuffled));
    for (this, that) in [("true", "false"), (r#","y":null"#, ""), ("{}", "null"), ("é", "e")] {
        assert_ne!(read(&sorted.replace(this, that)), shuffled);
    }
    assert!(serde_json::from_str::<Permissions>(r#"{"a":null,"b":{},"a":{}}"#).is_err());
}

#[test]
fn a_page_iterates_over_its_items_by_reference_and_by_value() {
    let server = FakeServer::start(3).unwrap();
    let page = server.client().users("acme").page().unwrap();
    let borrowed: std::slice::Iter<'_, User> = (&page).into_iter();
    assert!(borrowed.len() == 3 && borrowed.eq(page.items()));
    let owned: std::vec::IntoIter<User> = page.clone().into_iter();
    assert!(owned.eq(page.into_items()));
}

#[test]
fn roles_and_statuses_parse_any_text_and_sort_by_its_spelling() {
    let spellings = ["", "Org_admin", "org_admin", "org_member", "org_owner", "org_viewer"];
    let mut roles = spellings.map(|text| text.parse::<Role>().unwrap());
    roles.reverse();
    roles.sort();
    assert_eq!(roles, spellings.map(Role::from));

    let Ok(active) = "active".parse::<Status>();
    assert_eq!(active, Status::Active);
    assert!(active < Status::from("blocked") && Status::from("blocked") < Status::Disabled);
}

#[test]
fn each_error_kind_displays_as_its_own_lower_case_words() {
    use ErrorKind::*;
    let client = [InvalidInput, Config, Connection, Timeout, Tls, Shutdown];
    let server = [Auth, Redirect, Status, Decode, TooLarge, Pagination];
    let texts: std::collections::HashSet<_> =
        client.iter().chain(&server).map(ToString::to_string).collect();
    // The enum is not exhaustive, so the manual's table says which kinds there are.
    let (_, manual) =
        include_str!("../../../docs/errors.md").split_once("| `ErrorKind` |").unwrap();
    let rows = manual.lines().skip(2).take_while(|line| line.starts_with('|'));
    assert_eq!((texts.len(), rows.count()), (12, 12));
    assert!(texts.iter().all(|text| text.chars().all(|c| c == ' ' || c.is_ascii_lowercase())));
    assert_eq!(format!("{Timeout:>10}"), " timed out");
}
