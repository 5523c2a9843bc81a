//! Stored users can be read back with nothing lost. Each fixture was written by the first release
//! that had its fields, so never change one.

use std::fmt::Debug;

use keycard_client::{User, ZoneUser};
use serde::Serialize;
use serde::de::DeserializeOwned;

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
