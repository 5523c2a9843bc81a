//! How the command ends when it has no complete result.

use std::io;
use std::process::ExitCode;

use keycard_client::{Error, ErrorKind};

use crate::advice::{Situation, explain};
use crate::messages::{count, say};

/// The status that a shell reports after `SIGPIPE`. It is not 0, because the list was truncated.
const CLOSED_PIPE: u8 = 141;
const WRONG_USAGE: u8 = 2;

pub enum Failure {
    Usage(String),
    Other(String),
    /// A part of the list was printed first. `outcome` says what became of it.
    PartWay {
        message: String,
        outcome: String,
    },
    ClosedPipe,
}

impl Failure {
    pub fn of_client(error: &Error, situation: Situation<'_>) -> Self {
        let message = explain(error, situation);
        match error.kind() {
            ErrorKind::InvalidInput => Self::Usage(message),
            _ => Self::Other(message),
        }
    }

    /// `outcome` says what became of the file, if there is one.
    pub fn of_output(error: &io::Error, outcome: &str) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Other(format!("the output is incomplete: {error}{outcome}")),
        }
    }

    /// `--strict` refuses a result that has warnings. `outcome` is as in [`Self::of_output`].
    pub fn of_warnings(warnings: &[String], outcome: &str) -> Self {
        Self::Other(format!(
            "--strict fails on {}{outcome}",
            count(warnings.len() as u64, "warning")
        ))
    }

    pub fn report(self) -> ExitCode {
        match self {
            Self::ClosedPipe => CLOSED_PIPE.into(),
            Self::Usage(message) => {
                say(&format!("error: {message}"));
                WRONG_USAGE.into()
            }
            Self::Other(message) => {
                say(&format!("error: {message}"));
                ExitCode::FAILURE
            }
            Self::PartWay { message, outcome } => {
                say(&format!("error: {message}"));
                say(&outcome);
                ExitCode::FAILURE
            }
        }
    }
}
