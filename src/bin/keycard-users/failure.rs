//! How the command ends when its status is not 0.

use std::io;
use std::process::ExitCode;

use keycard_client::{Error, ErrorKind};

use crate::advice::{Situation, explain};
use crate::messages::say;

/// The status that a shell reports after `SIGPIPE`. It is not 0, because the list was truncated.
const CLOSED_PIPE: u8 = 141;
const WRONG_USAGE: u8 = 2;
const FOUND: u8 = 3;

pub enum Failure {
    Usage(String),
    Errors(Vec<String>),
    /// A part of the list was printed first. `outcome` says what became of it.
    PartWay {
        message: String,
        outcome: String,
    },
    ClosedPipe,
    /// The result is complete, and `--fail-if-found` wanted it empty.
    Found(String),
}

impl Failure {
    pub fn of_client(error: &Error, situation: Situation<'_>) -> Self {
        let message = explain(error, situation);
        match error.kind() {
            ErrorKind::InvalidInput => Self::Usage(message),
            _ => Self::Errors(vec![message]),
        }
    }

    /// `outcome` says what became of the file, if there is one.
    pub fn of_output(error: &io::Error, outcome: &str) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Errors(vec![format!("the output is incomplete: {error}{outcome}")]),
        }
    }

    /// Fails if a verdict has errors. `outcome` is as in [`Self::of_output`].
    pub fn if_any(mut errors: Vec<String>, outcome: &str) -> Result<(), Self> {
        let Some(last) = errors.last_mut() else { return Ok(()) };
        last.push_str(outcome);
        Err(Self::Errors(errors))
    }

    pub fn report(self) -> ExitCode {
        match self {
            Self::ClosedPipe => CLOSED_PIPE.into(),
            Self::Usage(message) => {
                say(&format!("error: {message}"));
                WRONG_USAGE.into()
            }
            Self::Found(message) => {
                say(&format!("error: {message}"));
                FOUND.into()
            }
            Self::Errors(errors) => {
                errors.iter().for_each(|error| say(&format!("error: {error}")));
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
