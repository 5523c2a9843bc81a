//! CPU, memory and traffic. Each run is a process of its own, and the server stays in this one.

use std::fs;
use std::process::Command;
use std::time::Instant;

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;

use crate::server::{self, Server, Traffic};
use crate::users::SHAPES;
use crate::{Result, TARGET, cargo, median, stdout_of};

const USERS: usize = 100_000;

pub struct Plan {
    rounds: usize,
    /// The first is the one that the others are measured against.
    clients: &'static [&'static str],
}

pub const FULL: Plan =
    Plan { rounds: 21, clients: &["bare", "floor", "timeout", "reqwest", "ours"] };
pub const QUICK: Plan = Plan { rounds: 9, clients: &["bare", "ours"] };

const API_KEY: &[&str] = &["KEYCARD_API_API_KEY"];
const SERVICE_ACCOUNT: &[&str] = &["KEYCARD_API_CLIENT_ID", "KEYCARD_API_CLIENT_SECRET"];

#[derive(Clone, Copy)]
struct Job {
    client: &'static str,
    host: &'static str,
    users: usize,
    shape: &'static str,
    credentials: &'static [&'static str],
}

struct Sample {
    cpu_ms: f64,
    wall_ms: f64,
    peak_mib: f64,
}

pub fn run(plan: &Plan) -> Result<()> {
    cargo("build --release -p ours", TARGET)?;
    cargo("build --release -p rivals", TARGET)?;
    if plan.clients.contains(&"reqwest") {
        cargo("build --release -p rivals --features reqwest --bin reqwest", TARGET)?;
    }
    let (certificate, tls) = server::tls()?;
    fs::write(format!("{TARGET}/root.pem"), certificate)?;
    let (http, https) = (Server::start(None)?, Server::start(Some(tls))?);
    let usual = Job {
        client: "ours",
        host: "127.0.0.1",
        users: USERS,
        shape: "varied",
        credentials: API_KEY,
    };

    println!("{USERS} users, medians of {} interleaved runs\n", plan.rounds);
    println!("scheme host      shape       client   CPU ms  of bare  wall ms  peak MiB");
    for (scheme, server) in [("http", &http), ("https", &https)] {
        for shape in SHAPES {
            plan.compare(scheme, Job { shape, ..usual }, server)?;
        }
    }
    plan.compare("https", Job { host: "localhost", ..usual }, &https)?;

    println!("\nours as a service account, over https, with varied users");
    let sized = |users: usize| Job { users, credentials: SERVICE_ACCOUNT, ..usual };
    plan.scale(&[USERS, USERS * 10].map(sized), &https)?;
    println!("\nours, one page whose first user has many unknown keys");
    let wide = |shape: &'static str| Job { users: 100, shape, ..usual };
    plan.scale(&["keys100000", "keys400000"].map(wide), &http)
}

impl Plan {
    fn compare(&self, scheme: &str, job: Job, server: &Server) -> Result<()> {
        let jobs: Vec<Job> = self.clients.iter().map(|client| Job { client, ..job }).collect();
        let rounds = self.rounds(&jobs, server)?;
        for (index, Job { client, host, shape, .. }) in jobs.iter().enumerate() {
            let Sample { cpu_ms, wall_ms, peak_mib } = medians(&rounds, index);
            // Taken within each round, so that a machine whose speed drifts does not skew it.
            let ratio = median(rounds.iter().map(|runs| runs[index].cpu_ms / runs[0].cpu_ms));
            println!(
                "{scheme:6} {host:9} {shape:11} {client:7} {cpu_ms:7.1} {ratio:8.2} {wall_ms:8.1} {peak_mib:9.1}"
            );
        }
        Ok(())
    }

    fn scale(&self, jobs: &[Job], server: &Server) -> Result<()> {
        let rounds = self.rounds(jobs, server)?;
        for (index, job @ Job { users, shape, .. }) in jobs.iter().enumerate() {
            let Sample { cpu_ms, peak_mib, .. } = medians(&rounds, index);
            println!("{users:7} {shape}: {cpu_ms:6.1} ms, {peak_mib:.2} MiB, {:?}", job.traffic());
        }
        Ok(())
    }

    /// Each round runs every job once.
    fn rounds(&self, jobs: &[Job], server: &Server) -> Result<Vec<Vec<Sample>>> {
        (0..self.rounds).map(|_| jobs.iter().map(|job| job.run(server)).collect()).collect()
    }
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
        command.arg(format!("{}-{}", self.users, self.shape)).env_clear();
        command.envs(self.credentials.iter().map(|name| (name, "made-up-for-the-benchmark")));
        command.env("KEYCARD_API_BASE_URL", server.url.replace("127.0.0.1", self.host));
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
pub fn children_cpu_ms() -> Result<f64> {
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
    Ok((usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1000.0)
}
