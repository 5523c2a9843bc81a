//! Runs every documented Rust example against a server that truncates, repeats or interrupts a list.
//!
//! Each run is a child process, which gets the example's number as its argument. An example passes
//! if it always either returns an error or produces the same output as with a correct server.

mod background;
mod build_script;
mod cargo;
mod changing_zone;
mod faults;
mod mirror;
mod recipes;

use std::ffi::OsStr;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Duration;
use std::{env, fs, thread};

use keycard_client::testing::FakeServer;
use keycard_client::{Client, ClientBuilder};

#[allow(unused, reason = "most examples use only some of the given variables")]
mod generated {
    use super::Example;

    include!(concat!(env!("OUT_DIR"), "/examples.rs"));
}

use generated::EXAMPLES;

pub struct Example {
    /// The file and line that it comes from.
    place: &'static str,
    code: &'static str,
    run: fn() -> ExitCode,
}

/// The variables that an example in the API reference may use without defining them.
struct Given {
    client: Client,
    zone_id: &'static str,
    key: &'static str,
    url: String,
}

impl Given {
    fn from_env() -> Self {
        let url: String = env::var("KEYCARD_API_BASE_URL").unwrap();
        let client: Client =
            ClientBuilder::from_env().retry_backoff(Duration::ZERO).build().unwrap();
        Self { client, zone_id: FakeServer::ZONE_ID, key: FakeServer::API_KEY, url }
    }
}

struct Outcome {
    status: Option<i32>,
    stdout: String,
    stderr: String,
    /// What a build script wrote to `admins.rs`, or the mirror to `mirror.json`.
    generated: Option<String>,
}

/// Runs an example as the manual says to, with a service account.
fn example_command(number: usize, base_url: &str) -> Command {
    let mut command = Command::new(env::current_exe().unwrap());
    command
        .arg(number.to_string())
        .env_clear()
        .env("KEYCARD_API_BASE_URL", base_url)
        .env("KEYCARD_API_CLIENT_ID", FakeServer::CLIENT_ID)
        .env("KEYCARD_API_CLIENT_SECRET", FakeServer::CLIENT_SECRET);
    command
}

fn run_example(number: usize, server: &FakeServer, variables: &[(&str, &OsStr)]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("leavers.txt"), "Ada.1@Example.com\nann@example.com\n").unwrap();
    run_in(folder.path(), example_command(number, server.url()).envs(variables.iter().copied()))
}

fn run_in(folder: &Path, example: &mut Command) -> Outcome {
    let output = example.current_dir(folder).env("OUT_DIR", folder).output().unwrap();
    let read = |name: &str| fs::read_to_string(folder.join(name)).ok();
    Outcome {
        status: output.status.code(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
        generated: read("admins.rs").or_else(|| read("mirror.json")),
    }
}

fn main() -> ExitCode {
    if let Some(number) = env::args().nth(1) {
        return (EXAMPLES[number.parse::<usize>().unwrap()].run)();
    }
    // A broken extraction must not pass by finding nothing.
    for source in ["README.md", "docs/errors.md", "src/lib.rs", "src/routes/users.rs"] {
        assert!(EXAMPLES.iter().any(|example| example.place.starts_with(source)), "{source}");
    }
    thread::scope(|scope| {
        for (number, example) in EXAMPLES.iter().enumerate() {
            // The recipe with a background thread outlives a failure, so it has its own checks.
            let is_background: bool = example.code.contains("fn keep_fresh");
            let check: fn(usize) = if is_background { background::check } else { faults::check };
            scope.spawn(move || check(number));
        }
    });
    build_script::check();
    mirror::check();
    recipes::check();
    cargo::check();
    ExitCode::SUCCESS
}
