//! The `live` example, against loopback servers only.

mod assumptions;
mod conclusion;
mod facts;
mod failures;
mod listings;
mod privacy;
// `cargo test --test api` does not build examples, so a stale one could pass. This is its source.
#[expect(dead_code, reason = "`main` only passes the arguments to `run`")]
#[path = "../../live/live.rs"]
mod program;
mod recipes;
mod runs;
mod service;

use std::ffi::OsString;
use std::{env, process};

use keycard_client::testing::FakeServer;

use crate::support::child::this_test;

const ARGUMENTS: &str = "KEYCARD_TEST_LIVE_ARGUMENTS";
const START: &str = "the program starts here\n";

const SERVICE_ACCOUNT: [(&str, &str); 2] = [
    ("KEYCARD_API_CLIENT_ID", FakeServer::CLIENT_ID),
    ("KEYCARD_API_CLIENT_SECRET", FakeServer::CLIENT_SECRET),
];

struct Run {
    code: i32,
    out: String,
    err: String,
}

/// Runs the program in a child process, which repeats this test up to its first call of this function.
fn run_with(url: &str, arguments: &str, variables: &[(&str, &str)]) -> Run {
    if let Ok(arguments) = env::var(ARGUMENTS) {
        print!("{START}");
        let arguments: Vec<_> = arguments.split_whitespace().map(OsString::from).collect();
        process::exit(program::run(&arguments).into());
    }
    let mut child = this_test();
    child.env(ARGUMENTS, format!(" {arguments}")).env("KEYCARD_API_BASE_URL", url);
    let output = child.envs(variables.iter().copied()).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    let out = out.split_once(START).expect(&err).1.to_owned();
    Run { code: output.status.code().unwrap(), out, err }
}

fn run(url: &str) -> Run {
    run_with(url, "acme", &SERVICE_ACCOUNT)
}

impl Run {
    fn assumptions(&self) -> Vec<&str> {
        self.out.split("\n\n").nth(1).expect(&self.err).lines().collect()
    }

    fn facts(&self) -> Vec<&str> {
        self.out.split("\n\n").nth(2).expect(&self.err).lines().collect()
    }

    fn conclusion(&self) -> &str {
        self.out.split("\n\n").nth(3).expect(&self.err)
    }

    /// `expected` has a letter for each assumption, which is the first letter of its verdict. Spaces
    /// are ignored. `words` are in the first line that differs or failed.
    #[track_caller]
    fn assert(&self, expected: &str, words: &[&str]) {
        let lines = self.assumptions();
        let verdicts: String = lines.iter().map(|line| &line[..1]).collect();
        assert_eq!(verdicts, expected.replace(' ', ""), "{}", self.out);
        let wrong = lines.iter().find(|line| line.starts_with(['d', 'f']));
        let fails = wrong.is_some() || !verdicts.contains('o');
        assert_eq!((self.code, &*self.err), (fails.into(), ""), "{}", self.out);
        for word in words {
            assert!(wrong.unwrap().contains(word), "no {word:?} in:\n{}", self.out);
        }
        assert_eq!(self.facts().len(), 5, "{}", self.out);
    }
}
