//! Runs part of a test under other environment variables. Changing them in place is unsound while
//! other tests run, so the test runs again in a child process.

use std::cell::Cell;
use std::process::{self, Command};
use std::{env, thread};

const CASE: &str = "KEYCARD_TEST_CASE";

/// Not zero, which a child that never reached its case would give too.
const PASSED: i32 = 42;

thread_local!(static CASES_SEEN: Cell<u32> = const { Cell::new(0) });

/// Runs `check` with `variables` as the whole environment.
#[track_caller]
pub fn in_env(variables: &[(&str, &str)], check: impl FnOnce()) {
    let case = CASES_SEEN.replace(CASES_SEEN.get() + 1).to_string();
    match env::var(CASE) {
        Ok(wanted) if wanted == case => {
            check();
            process::exit(PASSED);
        }
        Ok(_) => {}
        Err(_) => {
            let output = this_test().envs(variables.iter().copied()).env(CASE, case).output();
            let output = output.unwrap();
            let said = String::from_utf8_lossy(&output.stderr);
            assert_eq!(output.status.code(), Some(PASSED), "with {variables:?}:\n{said}");
        }
    }
}

/// A command that runs the current test again, with no variables.
pub fn this_test() -> Command {
    let mut command = Command::new(env::current_exe().unwrap());
    command.args([thread::current().name().unwrap(), "--exact", "--nocapture"]).env_clear();
    // Windows has no sockets without it.
    command.envs(env::var_os("SystemRoot").map(|root| ("SystemRoot", root)));
    command
}
