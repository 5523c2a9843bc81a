//! What the zone route and the client's filters cost, beside a bare loop that does the same job.

use std::fs;
use std::process::Command;

use crate::server::{self, Server};
use crate::speed::children_cpu_ms;
use crate::zone_users::{self, ONE_HOLDER_IN, SHAPES};
use crate::{Result, TARGET, cargo, median, stdout_of};

#[derive(Clone, Copy)]
struct Job {
    users: usize,
    shape: &'static str,
    filter: &'static str,
    addresses: usize,
}

struct Sample {
    requests: usize,
    cpu_ms: f64,
    peak_mib: f64,
}

const FILTERS: [(&str, usize); 5] =
    [("all", 0), ("role", 0), ("direct", 0), ("email", 1), ("email", 10_000)];

pub fn run() -> Result<()> {
    cargo("build --release -p zone", TARGET)?;
    cargo("build --release -p rivals", TARGET)?;
    let (certificate, tls) = server::tls()?;
    fs::write(format!("{TARGET}/root.pem"), certificate)?;
    let (http, https) = (Server::start(None)?, Server::start(Some(tls))?);
    println!("\nthe zone route, medians of interleaved runs\n");
    println!(
        "scheme   users  shape      filter  addresses  requests  bare ms  ours ms  of bare  peak MiB"
    );
    for (users, rounds) in [(1000, 201), (100_000, 21)] {
        for (server, shape) in
            [&http, &https].into_iter().flat_map(|it| SHAPES.map(|shape| (it, shape)))
        {
            for (filter, addresses) in FILTERS {
                // A page of holders needs a larger zone.
                if filter != "direct" || users >= 100 * ONE_HOLDER_IN {
                    Job { users, shape, filter, addresses }.compare(rounds, server)?;
                }
            }
        }
    }
    for (filter, addresses) in FILTERS {
        Job { users: 1_000_000, shape: "directory", filter, addresses }.compare(1, &https)?;
    }
    Ok(())
}

impl Job {
    fn compare(self, rounds: usize, server: &Server) -> Result<()> {
        let Self { users, shape, filter, addresses } = self;
        let address = |number: usize| zone_users::email(shape, number as u64).to_uppercase() + "\n";
        fs::write(
            format!("{TARGET}/addresses.txt"),
            String::from_iter((0..addresses).map(address)),
        )?;
        let mut pairs: Vec<(Sample, Sample)> = Vec::new();
        for _ in 0..rounds {
            pairs.push((self.run("bare-zone", server)?, self.run("zone", server)?));
        }
        let (scheme, _) = server.url.split_once(':').ok_or("no scheme")?;
        let requests: usize = pairs[0].1.requests;
        let bare_ms: f64 = median(pairs.iter().map(|(bare, _)| bare.cpu_ms));
        let ours_ms: f64 = median(pairs.iter().map(|(_, ours)| ours.cpu_ms));
        let ratio: f64 = median(pairs.iter().map(|(bare, ours)| ours.cpu_ms / bare.cpu_ms));
        let peak_mib: f64 = median(pairs.iter().map(|(_, ours)| ours.peak_mib));
        println!(
            "{scheme:6} {users:7}  {shape:10} {filter:7} {addresses:9} {requests:9} {bare_ms:8.1} {ours_ms:8.1} {ratio:8.2} {peak_mib:9.1}"
        );
        Ok(())
    }

    fn matches(self) -> usize {
        match self.filter {
            "all" => self.users,
            "role" => 2 * self.users / ONE_HOLDER_IN,
            "direct" => self.users / ONE_HOLDER_IN,
            _ => self.addresses.min(self.users),
        }
    }

    fn run(self, client: &str, server: &Server) -> Result<Sample> {
        let mut command = Command::new(format!("{TARGET}/release/{client}"));
        command.arg(format!("{}-{}", self.users, self.shape)).arg(self.filter);
        command.arg(format!("{TARGET}/addresses.txt")).env_clear();
        command.envs([("KEYCARD_API_BASE_URL", &*server.url), ("KEYCARD_API_API_KEY", "made-up")]);
        command.env("SSL_CERT_FILE", format!("{TARGET}/root.pem"));
        let cpu_before: f64 = children_cpu_ms()?;
        let report: String = stdout_of(&mut command)?;
        let cpu_ms: f64 = children_cpu_ms()? - cpu_before;

        let (found, peak_kib) = report.trim().split_once(' ').ok_or("no report")?;
        if found.parse() != Ok(self.matches()) {
            return Err(format!("{client} found {found} of {} users", self.matches()).into());
        }
        let requests: usize = server.take_traffic().pages;
        Ok(Sample { requests, cpu_ms, peak_mib: peak_kib.parse::<f64>()? / 1024.0 })
    }
}
