//! What `role` costs, beside the server's own filter.

use std::process::Command;

use crate::server::Server;
use crate::speed::children_cpu_ms;
use crate::users::ONE_HOLDER_IN;
use crate::{Result, TARGET, cargo, median, stdout_of};

const ROUNDS: usize = 11;

struct Sample {
    requests: usize,
    cpu_ms: f64,
    peak_mib: f64,
}

pub fn run() -> Result<()> {
    cargo("build --release -p holders", TARGET)?;
    let server: Server = Server::start(None)?;
    println!("\nzone_users(..).role(..), medians of {ROUNDS} runs\n");
    println!("  users  grants  holders  requests  CPU ms  peak MiB");
    // As many users hold the role through a group as hold it directly.
    for (users, grants, kinds) in
        [(100_000, "direct", 1), (100_000, "all", 2), (1_000_000, "all", 2)]
    {
        let holders: usize = kinds * users / ONE_HOLDER_IN;
        let samples: Vec<Sample> =
            (0..ROUNDS).map(|_| measure(&server, users, grants, holders)).collect::<Result<_>>()?;
        let cpu_ms: f64 = median(samples.iter().map(|sample| sample.cpu_ms));
        let peak_mib: f64 = median(samples.iter().map(|sample| sample.peak_mib));
        let requests: usize = samples[0].requests;
        println!("{users:7}  {grants:6} {holders:8} {requests:9} {cpu_ms:7.0} {peak_mib:9.1}");
    }
    Ok(())
}

fn measure(server: &Server, users: usize, grants: &str, holders: usize) -> Result<Sample> {
    let mut command = Command::new(format!("{TARGET}/release/holders"));
    command.args([&format!("{users}-zone"), grants]).env_clear();
    command.envs([("KEYCARD_API_BASE_URL", &*server.url), ("KEYCARD_API_API_KEY", "made-up")]);
    let cpu_before: f64 = children_cpu_ms()?;
    let report: String = stdout_of(&mut command)?;
    let cpu_ms: f64 = children_cpu_ms()? - cpu_before;

    let (found, peak_kib) = report.trim().split_once(' ').ok_or("no report")?;
    if found.parse() != Ok(holders) {
        return Err(format!("it found {found} of {holders} holders").into());
    }
    let requests: usize = server.take_traffic().pages;
    Ok(Sample { requests, cpu_ms, peak_mib: peak_kib.parse::<f64>()? / 1024.0 })
}
