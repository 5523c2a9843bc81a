//! The command's peak memory while it writes a file.

use std::process::Command;
use std::time::Duration;
use std::{fs, thread};

use crate::server::Server;
use crate::{Result, TARGET, cargo};

pub fn run() -> Result<()> {
    cargo("build --release --manifest-path ../../Cargo.toml --features cli", TARGET)?;
    let server = Server::start(None)?;
    println!("\nkeycard-users list --permissions --output, peak MiB\n");
    println!("format    100000  1000000");
    for format in ["txt", "json", "jsonl", "csv"] {
        let [small, large] = [100_000, 1_000_000].map(|users| peak_mib(&server, users, format));
        println!("{format:7} {:8.1} {:8.1}", small?, large?);
    }
    Ok(())
}

fn peak_mib(server: &Server, users: usize, extension: &str) -> Result<f64> {
    let file = format!("{TARGET}/users.{extension}");
    let mut child = Command::new(format!("{TARGET}/release/keycard-users"))
        .args(["list", &format!("{users}-varied"), "--permissions", "--output", &file])
        .env_clear()
        .envs([("KEYCARD_API_BASE_URL", server.url.as_str()), ("KEYCARD_API_API_KEY", "made-up")])
        .spawn()?;
    // Sampled, because the kernel's own account of a child includes its parent's size.
    let mut peak_kib: f64 = 0.0;
    while child.try_wait()?.is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id()))?;
        if let Some(peak) = status.lines().find_map(|line| line.strip_prefix("VmHWM:")) {
            peak_kib = peak.trim_end_matches("kB").trim().parse()?;
        }
        thread::sleep(Duration::from_millis(2));
    }
    let lines = fs::read(&file)?.iter().filter(|byte| **byte == b'\n').count();
    fs::remove_file(file)?;
    if !child.wait()?.success() || !(users..=users + 2).contains(&lines) {
        return Err(format!("the command wrote {lines} lines for {users} users").into());
    }
    Ok(peak_kib / 1024.0)
}
