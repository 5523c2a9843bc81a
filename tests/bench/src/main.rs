//! Measures keycard-client beside its rivals, on Linux. `docs/performance.md` has the method.
//!
//! With no argument it runs every part; `speed`, `zone`, `memory`, `command`, `email-file` or
//! `footprint` picks one. `quick` is `speed` with fewer rounds, against bare ureq alone.

mod command;
mod email_file;
mod footprint;
mod memory;
mod server;
mod speed;
mod users;
mod zone;
mod zone_users;

use std::env;
use std::process::{Command, Stdio};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const TARGET: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/target");

fn main() -> Result<()> {
    match env::args().nth(1).as_deref() {
        None => {
            speed::run(&speed::FULL)?;
            zone::run()?;
            memory::run()?;
            command::run()?;
            email_file::run()?;
            footprint::run()
        }
        Some("quick") => speed::run(&speed::QUICK),
        Some("speed") => speed::run(&speed::FULL),
        Some("zone") => zone::run(),
        Some("memory") => memory::run(),
        Some("command") => command::run(),
        Some("email-file") => email_file::run(),
        Some("footprint") => footprint::run(),
        Some(_) => {
            Err("give `quick`, `speed`, `zone`, `memory`, `command`, `email-file`, `footprint` or nothing"
                .into())
        }
    }
}

fn cargo(arguments: &str, target: &str) -> Result<String> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(arguments.split(' ')).args(["--quiet", "--locked"]);
    // A compiler cache would make a clean build look quick.
    cargo.env("CARGO_TARGET_DIR", target).env("RUSTC_WRAPPER", "");
    stdout_of(cargo.current_dir(env!("CARGO_MANIFEST_DIR")))
}

fn stdout_of(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output()?;
    if !output.status.success() {
        return Err(format!("{command:?} failed").into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
