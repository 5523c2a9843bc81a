//! CPU, memory and traffic. Each run is a process of its own, and the server stays in this one.

use std::fs;
use std::process::Command;
use std::time::Instant;

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;

use crate::server::{self, Server, Traffic};
use crate::{Result, TARGET, cargo, median, stdout_of};

const USERS: usize = 100_000;
const ROUNDS: usize = 21;
const CLIENTS: [&str; 5] = ["floor", "bare", "timeout", "reqwest", "ours"];
const BARE: usize = 1;

const API_KEY: &[&str] = &["KEYCARD_API_API_KEY"];
const SERVICE_ACCOUNT: &[&str] = &["KEYCARD_API_CLIENT_ID", "KEYCARD_API_CLIENT_SECRET"];

#[derive(Clone, Copy)]
struct Job {
    client: &'static str,
    users: usize,
    shape: &'static str,
    credentials: &'static [&'static str],
}

struct Sample {
    cpu_ms: f64,
    wall_ms: f64,
    peak_mib: f64,
}

pub fn run() -> Result<()> {
    cargo("build --release -p ours", TARGET)?;
    cargo("build --release -p rivals --features reqwest", TARGET)?;
    let (certificate, tls) = server::tls()?;
    fs::write(format!("{TARGET}/root.pem"), certificate)?;
    let (http, https) = (Server::start(None)?, Server::start(Some(tls))?);

    println!("{USERS} users, medians of {ROUNDS} interleaved runs\n");
    println!("scheme shape       client   CPU ms  of bare  wall ms  peak MiB");
    for (scheme, server) in [("http", &http), ("https", &https)] {
        for shape in ["plain", "permissions"] {
            let job =
                |client: &'static str| Job { client, users: USERS, shape, credentials: API_KEY };
            let rounds = rounds(&CLIENTS.map(job), server)?;
            for (index, client) in CLIENTS.iter().enumerate() {
                let Sample { cpu_ms, wall_ms, peak_mib } = medians(&rounds, index);
                // Taken within each round, so that a machine whose speed drifts does not skew it.
                let ratio =
                    median(rounds.iter().map(|runs| runs[index].cpu_ms / runs[BARE].cpu_ms));
                println!(
                    "{scheme:6} {shape:11} {client:7} {cpu_ms:7.1} {ratio:8.2} {wall_ms:8.1} {peak_mib:9.1}"
                );
            }
        }
    }

    println!("\nours as a service account, over https, with permissions");
    let jobs = [USERS, USERS * 10].map(|users| Job {
        client: "ours",
        users,
        shape: "permissions",
        credentials: SERVICE_ACCOUNT,
    });
    let rounds = rounds(&jobs, &https)?;
    for (index, job) in jobs.iter().enumerate() {
        let Sample { cpu_ms, peak_mib, .. } = medians(&rounds, index);
        println!("{:7} users: {cpu_ms:6.1} ms, {peak_mib:.2} MiB, {:?}", job.users, job.traffic());
    }
    Ok(())
}

/// Each round runs every job once.
fn rounds(jobs: &[Job], server: &Server) -> Result<Vec<Vec<Sample>>> {
    (0..ROUNDS).map(|_| jobs.iter().map(|job| job.run(server)).collect()).collect()
}

fn medians(rounds: &[Vec<Sample>], job: usize) -> Sample {
    Sample {
        cpu_ms: median(rounds.iter().map(|runs| runs[job].cpu_ms)),
        wall_ms: median(rounds.iter().map(|runs| runs[job].wall_ms)),
        peak_mib: median(rounds.iter().map(|runs| runs[job].peak_mib)),
    }
}

impl Job {
    /// What the server must see of a run, or the benchmark fails.
    fn traffic(&self) -> Traffic {
        let tokens = usize::from(self.credentials == SERVICE_ACCOUNT);
        Traffic { connections: 1, pages: self.users / 100, tokens }
    }

    fn run(&self, server: &Server) -> Result<Sample> {
        let mut command = Command::new(format!("{TARGET}/release/{}", self.client));
        command.args([&self.users.to_string(), self.shape]).env_clear();
        command.envs(self.credentials.iter().map(|name| (name, "made-up-for-the-benchmark")));
        command.env("KEYCARD_API_BASE_URL", &server.url);
        command.env("SSL_CERT_FILE", format!("{TARGET}/root.pem"));

        let (cpu_before, start) = (children_cpu_ms()?, Instant::now());
        let report = stdout_of(&mut command)?;
        let wall_ms = start.elapsed().as_secs_f64() * 1000.0;
        let cpu_ms = children_cpu_ms()? - cpu_before;

        let (users, peak_kib) = report.trim().split_once(' ').ok_or("no report")?;
        let traffic = server.take_traffic();
        if users.parse() != Ok(self.users) || traffic != self.traffic() {
            return Err(format!("{} saw {users} users in {traffic:?}", self.client).into());
        }
        Ok(Sample { cpu_ms, wall_ms, peak_mib: peak_kib.parse::<f64>()? / 1024.0 })
    }
}

/// User and system time, of all threads.
fn children_cpu_ms() -> Result<f64> {
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
    Ok((usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1000.0)
}
