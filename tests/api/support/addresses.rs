//! Zones and files with given addresses, for the tests of `--email` and `--email-file`.

use std::fs;

use fastrand::Rng;
use keycard_client::ZoneExpand;
use keycard_client::testing::FakeServer;
use serde_json::json;

use super::command::{Run, command, finish};
use super::folder::Folder;
use super::{server, zone};

/// A zone whose users 1, 2 and so on have these addresses.
pub fn zone_of(addresses: &[&str]) -> FakeServer {
    let made_up = server(addresses.len());
    let request = zone(&made_up).expand(ZoneExpand::RoleAssignments).expand(ZoneExpand::Groups);
    let users = request.into_iter().zip(addresses).map(|(user, address)| {
        let mut user = json!(user.unwrap());
        user["email"] = json!(address);
        serde_json::from_value(user).unwrap()
    });
    FakeServer::with_users(&[], &users.collect::<Vec<_>>()).unwrap()
}

/// Runs `zone` with these flags on a `leavers.csv` that holds `bytes`.
pub fn check(server: &FakeServer, bytes: impl AsRef<[u8]>, flags: &str) -> Run {
    let folder = Folder::new();
    fs::write(folder.path("leavers.csv"), bytes).unwrap();
    folder.run(server, format!("zone a --email-file leavers.csv {flags}").trim_end())
}

/// Like `check`, for an `hr.csv` and the name of its column.
pub fn check_column(server: &FakeServer, bytes: &[u8], column: Option<&str>, flags: &str) -> Run {
    let folder = Folder::new();
    fs::write(folder.path("hr.csv"), bytes).unwrap();
    let mut zone = command(server, format!("zone a --email-file hr.csv {flags}").trim_end());
    zone.args(column.iter().flat_map(|name| ["--email-column", name]));
    finish(zone.current_dir(&folder.0))
}

pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

/// `is_latin` says whether Windows-1252 can hold the text.
pub fn encode(rng: &mut Rng, text: &str, is_latin: bool) -> Vec<u8> {
    match rng.u8(..5) {
        0 => utf16(text, u16::to_le_bytes),
        1 => utf16(text, u16::to_be_bytes),
        2 => format!("\u{feff}{text}").into(),
        // Windows-1252 agrees with Latin-1 on these letters.
        3 if is_latin => text.chars().map(|c| c as u8).collect(),
        _ => text.into(),
    }
}

pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// Either exactly the leavers are printed, or nobody is and the message names a line.
#[track_caller]
pub fn assert_right_or_stopped(done: &Run, leavers: &[usize], case: &str) {
    if done.code == 0 {
        assert_eq!(super::command::numbers(&done.out), leavers, "{case}\n{}", done.err);
    } else {
        assert!(done.out.is_empty() && done.err.contains("line "), "{case}\n{}", done.err);
    }
}
