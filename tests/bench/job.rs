//! What every measured client is told and reports. Each includes this file, so it adds no crate.

use std::{env, fs};

/// The organization to list, and whether to ask for permissions.
pub fn arguments() -> (String, bool) {
    let organization = env::args().nth(1).expect("an organization");
    let permissions = !organization.ends_with("plain");
    (organization, permissions)
}

/// Prints the users seen and the process's peak resident memory in KiB.
pub fn report(users: usize) {
    let status = fs::read_to_string("/proc/self/status").expect("Linux");
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).expect("VmHWM");
    println!("{users} {}", peak.trim_end_matches("kB").trim());
}
