//! Prints a shell's completion script.

use clap::builder::PossibleValuesParser;
use clap::{Command, CommandFactory};
use clap_complete::Shell;

use crate::args::Cli;
use crate::args::values::{ROLES, SORT_KEYS, STATUSES};
use crate::failure::Failure;
use crate::output::destination::Destination;

/// The values to offer after a subcommand's flag. These flags accept other spellings too, so their
/// parsers list no values, and a shell would offer file names.
const VALUES: [(&str, &str, &[&str]); 4] = [
    ("list", "role", &ROLES),
    ("list", "status", &STATUSES),
    ("zone", "status", &STATUSES),
    ("zone", "sort", &SORT_KEYS),
];

pub fn print(shell: Shell) -> Result<(), Failure> {
    let script: String = if shell == Shell::Bash {
        // clap_complete 4.6 spells a hyphenated name in two ways, so that bash completes nothing after
        // a subcommand. The real name is needed only at the end of the `complete` commands.
        script(shell, "keycard_users").replace(" keycard_users\n", " keycard-users\n")
    } else {
        script(shell, "keycard-users")
    };
    Destination::Stdout.write(script.as_bytes()).map_err(|error| Failure::of_output(&error, ""))
}

/// `generate` would panic on a closed pipe if it wrote to stdout directly.
fn script(shell: Shell, program: &str) -> String {
    let mut command: Command = Cli::command();
    for (subcommand, flag, values) in VALUES {
        command = command.mut_subcommand(subcommand, |subcommand| {
            subcommand.mut_arg(flag, |flag| flag.value_parser(PossibleValuesParser::new(values)))
        });
    }
    let mut script: Vec<u8> = Vec::new();
    clap_complete::generate(shell, &mut command, program, &mut script);
    String::from_utf8_lossy(&script).into_owned()
}
