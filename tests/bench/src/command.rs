//! The command's peak memory while it writes a file.

use std::process::{Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use crate::server::Server;
use crate::speed::children_cpu_ms;
use crate::{Result, TARGET, cargo};

pub struct Usage {
    pub cpu_ms: f64,
    pub peak_mib: f64,
}

pub fn run() -> Result<()> {
    build()?;
    let server = Server::start(None)?;
    println!("\nkeycard-users list --permissions --output, peak MiB\n");
    println!("format    100000  1000000");
    for format in ["txt", "json", "jsonl", "csv"] {
        let [small, large] = [100_000, 1_000_000].map(|users: usize| {
            export(&server, &["list", &format!("{users}-varied"), "--permissions"], format, users)
        });
        println!("{format:7} {:8.1} {:8.1}", small?.peak_mib, large?.peak_mib);
    }
    Ok(())
}

pub fn build() -> Result<()> {
    cargo("build --release --manifest-path ../../Cargo.toml --features cli", TARGET).map(drop)
}

/// Measures one run of the command, which must write this many users to a file.
pub fn export(server: &Server, arguments: &[&str], extension: &str, users: usize) -> Result<Usage> {
    let file = format!("{TARGET}/users.{extension}");
    let cpu_before: f64 = children_cpu_ms()?;
    let mut child = Command::new(format!("{TARGET}/release/keycard-users"))
        .args(arguments)
        .args(["--output", &file])
        .env_clear()
        .envs([("KEYCARD_API_BASE_URL", server.url.as_str()), ("KEYCARD_API_API_KEY", "made-up")])
        .stderr(Stdio::piped())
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
    let output = child.wait_with_output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    let lines = fs::read(&file)?.iter().filter(|byte| **byte == b'\n').count();
    fs::remove_file(file)?;
    if !(users..=users + 2).contains(&lines) {
        return Err(format!("the command wrote {lines} lines for {users} users").into());
    }
    Ok(Usage { cpu_ms: children_cpu_ms()? - cpu_before, peak_mib: peak_kib / 1024.0 })
}
