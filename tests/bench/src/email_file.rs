//! What `zone --email-file` costs, beside an export of the same zone.

use std::fs;

use crate::command::{self, Usage};
use crate::server::Server;
use crate::users::email;
use crate::{Result, TARGET, median};

const USERS: usize = 100_000;
const ROUNDS: usize = 11;

pub fn run() -> Result<()> {
    command::build()?;
    let server: Server = Server::start(None)?;
    let (zone, file): (String, String) = (format!("{USERS}-zone"), format!("{TARGET}/leavers.csv"));
    let export: [&str; 2] = ["zone", &zone];
    let named: &[&str] = &["--email-column", "Email"];

    println!(
        "\nkeycard-users zone --email-file, {USERS} users, medians of {ROUNDS} interleaved runs\n"
    );
    println!("file              matches  format  CPU ms  of export  peak MiB");
    for (name, text, flags, matches) in [
        ("100000 rows", sheet(USERS), &[][..], 0),
        ("100000 rows", sheet(0), &[], USERS),
        ("column named", sheet(0), named, USERS),
        ("header near end", with_header_near_the_end(&sheet(USERS)), named, 0),
        ("100000 columns", sheet(USERS).replacen("Last day", &"Day;".repeat(USERS), 1), &[], 0),
        ("unknown domain", sheet(USERS).replace('@', "@HOME."), &[], 0),
        ("16 MiB, one line", longest_line(), &[], 0),
    ] {
        fs::write(&file, text)?;
        let check: Vec<&str> = [&export[..], &["--email-file", &file], flags].concat();
        for format in ["csv", "jsonl"] {
            let mut rounds: Vec<(Usage, Usage)> = Vec::new();
            for _ in 0..ROUNDS {
                let whole: Usage = command::export(&server, &export, format, USERS)?;
                rounds.push((whole, command::export(&server, &check, format, matches)?));
            }
            let cpu_ms: f64 = median(rounds.iter().map(|(_, ours)| ours.cpu_ms));
            let ratio: f64 = median(rounds.iter().map(|(whole, ours)| ours.cpu_ms / whole.cpu_ms));
            let peak_mib: f64 = median(rounds.iter().map(|(_, ours)| ours.peak_mib));
            println!("{name:17} {matches:7}  {format:6} {cpu_ms:7.0} {ratio:10.2} {peak_mib:9.1}");
        }
    }
    Ok(fs::remove_file(file)?)
}

/// A sheet with as many rows as the zone has users, starting with the user of this number.
fn sheet(first: usize) -> String {
    let mut sheet: String = "Name;Email;Department;Last day\r\n".to_owned();
    for number in first..first + USERS {
        let address: String = email(number as u64).to_uppercase();
        sheet += &format!("Firstname Lastname;{address};Customer Support;2026-11-30\r\n");
    }
    sheet
}

/// Only one row stays below the header, because a sheet with none there is refused.
fn with_header_near_the_end(sheet: &str) -> String {
    let mut lines: Vec<&str> = sheet.split_inclusive('\n').collect();
    lines[..USERS].rotate_left(1);
    lines.concat()
}

/// Short addresses that all differ, which cost the most memory for their size.
fn longest_line() -> String {
    const BYTES_EACH: usize = "000000@a.b,".len();
    (0..(16 << 20) / BYTES_EACH).map(|number: usize| format!("{number:06x}@a.b,")).collect()
}
