//! How the command ends when it has no whole result.

use std::io;
use std::process::ExitCode;

use keycard_client::{Error, ErrorKind};

use crate::say;

/// What a shell reports for a program that `SIGPIPE` ended. Not 0, as the list was not whole.
const CLOSED_PIPE: u8 = 141;

pub enum Failure {
    Client(Error),
    Output(io::Error),
    Other(String),
    /// Users were printed first. The text says how to get the rest.
    PartWay(Error, String),
}

impl Failure {
    pub fn report(self) -> ExitCode {
        match &self {
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return CLOSED_PIPE.into();
            }
            Self::Output(error) => say(&format!("error: the output is incomplete: {error}")),
            Self::Client(error) => say(&format!("error: {error}")),
            Self::Other(message) => say(&format!("error: {message}")),
            Self::PartWay(error, advice) => {
                say(&format!("error: {error}"));
                say(advice);
            }
        }
        match self {
            Self::Client(error) if error.kind() == ErrorKind::InvalidInput => 2.into(),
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
        Self::Output(error)
    }
}
