//! Crates, clean build time and stripped size, against the bare loop on the same provider.

use std::collections::HashSet;
use std::fs;
use std::time::Instant;

use crate::{Result, TARGET, cargo, median};

const ROUNDS: usize = 3;

/// Each program's package and binary.
const PROGRAMS: [(&str, &str); 2] = [("rivals", "bare"), ("ours", "ours")];

pub fn run() -> Result<()> {
    println!("\nclean release builds, medians of {ROUNDS} interleaved runs\n");
    println!("provider  client  crates  seconds  of bare      KiB  of bare");
    for provider in ["aws-lc-rs", "ring"] {
        let select = |package: &str| format!("-p {package} --no-default-features -F {provider}");
        let mut builds: [Vec<(f64, f64)>; 2] = Default::default();
        for _ in 0..ROUNDS {
            for ((package, binary), builds) in PROGRAMS.into_iter().zip(&mut builds) {
                builds.push(clean_build(&select(package), binary)?);
            }
        }
        let medians =
            builds.map(|builds| (median(builds.iter().map(|build| build.0)), builds[0].1));
        for ((package, binary), (seconds, kib)) in PROGRAMS.into_iter().zip(medians) {
            let crates = crates(&select(package))?;
            let (time, size) = (seconds / medians[0].0, kib / medians[0].1);
            println!(
                "{provider:9} {binary:7} {crates:6} {seconds:8.1} {time:8.2} {kib:8.0} {size:8.2}"
            );
        }
    }
    Ok(())
}

/// The seconds that the build takes, and the binary's size in KiB.
fn clean_build(selection: &str, binary: &str) -> Result<(f64, f64)> {
    let target = format!("{TARGET}/clean");
    cargo("clean", &target)?;
    let start = Instant::now();
    cargo(&format!("build --release {selection} --bin {binary}"), &target)?;
    let seconds = start.elapsed().as_secs_f64();
    Ok((seconds, fs::metadata(format!("{target}/release/{binary}"))?.len() as f64 / 1024.0))
}

/// Every crate that is built, build dependencies included, but not the program itself.
fn crates(selection: &str) -> Result<usize> {
    let tree =
        cargo(&format!("tree {selection} -e normal,build --prefix none --no-dedupe"), TARGET)?;
    Ok(tree.lines().collect::<HashSet<&str>>().len() - 1)
}
