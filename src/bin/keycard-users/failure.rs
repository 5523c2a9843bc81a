//! How the command ends when it has no whole result.

use std::io;
use std::process::ExitCode;

use keycard_client::{Error, ErrorKind};

use crate::messages::{describe, say};

/// What a shell reports for a program that `SIGPIPE` ended. Not 0, as the list was not whole.
const CLOSED_PIPE: u8 = 141;

pub enum Failure {
    Client(Error),
    /// The text says what became of the file, if there is one.
    Output(io::Error, String),
    Usage(String),
    Other(String),
    /// Users were printed first. The text says what became of them.
    PartWay(Error, String),
}

impl Failure {
    pub fn report(self) -> ExitCode {
        match &self {
            Self::Output(error, _) if error.kind() == io::ErrorKind::BrokenPipe => {
                return CLOSED_PIPE.into();
            }
            Self::Output(error, file) => {
                say(&format!("error: the output is incomplete: {error}{file}"))
            }
            Self::Client(error) => say(&format!("error: {}", describe(error))),
            Self::Usage(message) | Self::Other(message) => say(&format!("error: {message}")),
            Self::PartWay(error, advice) => {
                say(&format!("error: {}", describe(error)));
                say(advice);
            }
        }
        match self {
            Self::Client(error) if error.kind() == ErrorKind::InvalidInput => 2.into(),
            Self::Usage(_) => 2.into(),
            _ => ExitCode::FAILURE,
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Client(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error, String::new())
    }
}
