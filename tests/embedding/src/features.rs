//! Features of shared crates that the client does not ask for.

use keycard_client::ErrorKind;
use keycard_client::testing::{FakeServer, Fault};

pub fn text_is_never_garbled() {
    let server = FakeServer::start(0).unwrap();
    let read = |text: &str, label: &str| {
        server.script([Fault::reply(200, format!("{text:?}")).header("Content-Type", label)]);
        server.client().get::<String>("/text").send().map_err(|error| error.kind())
    };
    assert_eq!(read("zoë", "text/plain; charset=iso-8859-1"), Err(ErrorKind::Decode));
    assert_eq!(read("zoe", "text/plain; charset=iso-8859-1").unwrap(), "zoe");
    for label in ["text/plain; charset=UTF-8", "application/json; charset=iso-8859-1"] {
        assert_eq!(read("zoë", label).unwrap(), "zoë");
    }
}

pub fn unknown_fields_keep_their_numbers() {
    let server = FakeServer::start(1).unwrap();
    let numbers = r#"{"a":[0.10,-7,123456789012345678901234567890123456789012345]}"#;
    server.script([Fault::user_field(0, "team", numbers)]);
    let page = server.client().users("acme").page().unwrap();
    assert_eq!(page.items()[0].extra("team").unwrap().to_string(), numbers);
}
