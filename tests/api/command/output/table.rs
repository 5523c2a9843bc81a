//! The table on a terminal: a line for each user, and no cell cut.

use std::process::Command;

use keycard_client::testing::FakeServer;
use serde_json::json;

use crate::support::command::*;
use crate::support::missing::lacks_program;
use crate::support::*;

/// `None` where no terminal can be had.
fn screen(server: &FakeServer, columns: usize, flags: &str) -> Option<String> {
    let program = env!("CARGO_BIN_EXE_keycard-users");
    let (key, url) = (FakeServer::API_KEY, server.url());
    let line = format!(
        "stty cols {columns} rows 24; env -i KEYCARD_API_API_KEY={key} '{program}' {flags} --base-url {url} 2>/dev/null"
    );
    let Ok(output) = Command::new("script").args(["-qec", &line, "/dev/null"]).output() else {
        lacks_program("script");
        return None;
    };
    Some(String::from_utf8(output.stdout).unwrap().replace('\r', ""))
}

/// 250 users with IDs of 26 characters and addresses of 20, but for one field of user 150.
fn server_with(field: &str, value: &str) -> FakeServer {
    let user = |number| {
        let mut user = user_json(&format!("user-{number:07}-{}", "x".repeat(13)));
        user["email"] = json!(format!("{number:08}@example.com"));
        if number == 150 {
            user[field] = json!(value);
        }
        serde_json::from_value(user).unwrap()
    };
    FakeServer::with_users(&(1..=250).map(user).collect::<Vec<_>>(), &[]).unwrap()
}

#[test]
fn a_long_cell_wraps_its_own_row_and_widens_no_other() {
    let (address, source) = (format!("{}@example.com", "a".repeat(19)), "s".repeat(90));
    for (field, value, columns) in [("email", &address, 80), ("source", &source, 120)] {
        let Some(table) = screen(&server_with(field, value), columns, "list a") else { return };
        assert_eq!((table.lines().count(), numbers(&table)), (251, (1..=250).collect()), "{table}");
        let wrapped: Vec<_> = table.lines().filter(|line| line.len() > columns).collect();
        assert!(wrapped.len() == 1 && wrapped[0].contains(value), "{table}");
        let plain = screen(&server_with("role", "org_member"), columns, "list a").unwrap();
        assert_eq!(table.lines().zip(plain.lines()).filter(|(a, b)| a != b).count(), 1);
    }
}

#[test]
fn a_cell_that_is_a_little_longer_gets_room_if_there_is_any() {
    let server = server_with("source", "https://example.com/abc");
    let Some(table) = screen(&server, 200, "list a") else { return };
    let (_, rest) = table.rsplit_once("\nID ").unwrap();
    let emails_start = rest.find("EMAIL").unwrap() + "ID ".len();
    assert_eq!(numbers(rest), (101..=250).collect::<Vec<_>>());
    assert!(rest.lines().skip(1).all(|line| line[emails_start..].starts_with("00000")), "{table}");
}

#[test]
fn a_narrow_terminal_cuts_no_id_address_or_role() {
    let server = server(250);
    let Some(wide) = screen(&server, 80, "zone a --group-roles --expand groups,sessions") else {
        return;
    };
    assert_eq!(numbers(&wide), (1..=250).collect::<Vec<_>>());
    assert!(wide.lines().all(|line| line.starts_with("ID ") || line.contains("@example.com  ")));
    assert_eq!(wide.matches("customer/fake-auditor@zone:fake-zone via fake-group; ").count(), 62);

    let rows = screen(&server, 80, "zone a --max 5").unwrap();
    assert_eq!((rows.lines().count(), rows.matches("@example.com\n").count()), (6, 5), "{rows}");
    assert!(rows.lines().all(|line| line.len() <= 80));
}
