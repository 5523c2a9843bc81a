//! Runs `keycard-users` against a fake server.

use std::process::Command;

use keycard_client::testing::FakeServer;

pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

pub fn command(server: &FakeServer, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_keycard-users"));
    command.args(line.split(' ')).env_clear();
    command.envs(std::env::var_os("SystemRoot").map(|root| ("SystemRoot", root)));
    command.env("KEYCARD_API_BASE_URL", server.url());
    command.env("KEYCARD_API_API_KEY", FakeServer::API_KEY);
    command
}

pub fn finish(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

pub fn run(server: &FakeServer, line: &str) -> Run {
    finish(&mut command(server, line))
}

/// The numbers of the made-up users in some output.
pub fn numbers(out: &str) -> Vec<usize> {
    out.lines().filter_map(|line| line.split_once("user-")?.1[..7].parse().ok()).collect()
}

impl Run {
    #[track_caller]
    pub fn assert(&self, code: i32, words: &[&str]) {
        assert_eq!(self.code, code, "{}", self.err);
        for word in words {
            assert!(self.err.contains(word), "no {word:?} in: {}", self.err);
        }
    }
}
