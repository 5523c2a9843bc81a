//! Stored users can be read back with nothing lost. Each fixture was written by the first release
//! that had its fields, so never change one.

use std::fmt::Debug;

use keycard_client::{User, ZoneUser};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::json;

use crate::support::*;

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn from_lines<T: DeserializeOwned>(name: &str) -> Vec<T> {
    let lines = fixture(&format!("{name}.jsonl"));
    serde_json::Deserializer::from_slice(&lines).into_iter().map(Result::unwrap).collect()
}

/// Each binary fixture is a `Vec` of the users in the JSON one.
#[test]
fn postcard_and_messagepack_open_completely_and_are_written_as_before() {
    fn reopen<T: Serialize + DeserializeOwned + PartialEq + Debug>(name: &str) {
        let users: Vec<T> = from_lines(name);
        let stored = fixture(&format!("{name}.postcard"));
        assert_eq!(postcard::from_bytes::<Vec<T>>(&stored).unwrap(), users);
        assert_eq!(postcard::to_stdvec(&users).unwrap(), stored);
        let stored = fixture(&format!("{name}.msgpack"));
        assert_eq!(rmp_serde::from_slice::<Vec<T>>(&stored).unwrap(), users);
        assert_eq!(rmp_serde::to_vec(&users).unwrap(), stored);
    }
    reopen::<User>("stored-users");
    reopen::<ZoneUser>("stored-zone-users");
    reopen::<ZoneUser>("stored-expanded-users");
}

#[test]
fn expansions_and_unknown_fields_open_completely_from_json() {
    let users: Vec<ZoneUser> = from_lines("stored-expanded-users");
    assert_eq!(
        serde_json::json!(users),
        serde_json::json!(from_lines::<serde_json::Value>("stored-expanded-users"))
    );
    assert!(users[0].extra("team").is_some() && users[1].groups().unwrap().len() == 2);
    assert!(users[1].credentials().unwrap()[0].provider().is_some());
}

const HEADER: &str = "id,created_at,role,source,status,updated_at,email";
const ROW: &str =
    "a,2020-01-01T00:00:00Z,org_member,https://example.com,active,2020-01-02T00:00:00Z";

fn read<T: DeserializeOwned>(file: impl AsRef<[u8]>) -> Result<Vec<T>, csv::Error> {
    csv::Reader::from_reader(file.as_ref()).deserialize().collect()
}

#[test]
fn users_that_were_written_as_tuples_are_read_back() {
    let users = server(30).client().users("acme").fetch_all().unwrap();
    assert!(users.iter().any(|user| user.email().is_none()));
    let mut file = csv::Writer::from_writer(Vec::new());
    file.write_record(HEADER.split(',')).unwrap();
    for it in &users {
        let (created, updated) = (it.created_at(), it.updated_at());
        file.serialize((
            it.id(),
            created,
            it.role(),
            it.source(),
            it.status(),
            updated,
            it.email(),
        ))
        .unwrap();
    }
    assert_eq!(read::<User>(file.into_inner().unwrap()).unwrap(), users);

    let error = csv::Writer::from_writer(Vec::new()).serialize(&users[0]).unwrap_err();
    assert!(error.to_string().contains("maps is not supported"), "{error}");
}

#[test]
fn an_unknown_column_is_kept_and_excels_form_is_read() {
    let users: Vec<User> = read(format!("\u{feff}{HEADER},équipe\r\n{ROW},,Ops\r\n")).unwrap();
    let mut expected = user_json("a");
    expected["équipe"] = json!("Ops");
    assert_eq!(json!(users), json!([expected]));
}

#[test]
fn a_zones_user_keeps_an_id_that_looks_like_a_number() {
    let file = "id,identifier,email,email_verified,organization_id,zone_id,created_at,updated_at,subject\n\
        007,1e3,a@example.com,true,o,z,2020-01-01T00:00:00Z,2020-01-01T00:00:00Z,0012";
    let [user]: [ZoneUser; 1] = read(file).unwrap().try_into().unwrap();
    assert_eq!((user.id(), user.identifier(), user.subject()), ("007", "1e3", Some("0012")));
}

#[test]
fn a_column_that_is_missing_repeated_or_not_utf8_is_refused() {
    for (header, words) in [
        (&b"ID,created_at,role,source,status,updated_at,email"[..], "missing field `id`"),
        (b"id,created_at,role,source,status,updated_at,role", "duplicate field `role`"),
        (b"id,created_at,role,source,status,updated_at,\xe9quipe", "a name in UTF-8"),
    ] {
        let file = [header, b"\n", ROW.as_bytes(), b",x"].concat();
        let mut file = csv::Reader::from_reader(&file[..]);
        let row = file.byte_records().next().unwrap().unwrap();
        let error = row.deserialize::<User>(file.byte_headers().ok()).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}
