//! Files with given addresses, for the tests of `--email-file`.

use std::fs;

use fastrand::Rng;
use keycard_client::testing::FakeServer;

use super::command::{Run, command, finish};
use super::folder::Folder;
pub use super::people::*;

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

/// Either exactly the leavers are printed, or nobody is and the message names a line.
#[track_caller]
pub fn assert_right_or_stopped(done: &Run, leavers: &[usize], case: &str) {
    if done.code == 0 {
        assert_eq!(super::command::numbers(&done.out), leavers, "{case}\n{}", done.err);
    } else {
        assert!(done.out.is_empty() && done.err.contains("line "), "{case}\n{}", done.err);
    }
}
