//! `keycard-users`: lists the users of a Keycard organization. It uses the public API alone.
//!
//! Imports go in one direction, through these main parts:
//!
//! - `walk` and `items` print one listing. `Record` keeps its progress, and `Report` says how it ended.
//! - `criteria` owns the filters and what they have seen. It decides which users are printed, and what
//!   to warn of.
//! - `email_file` reads a file of addresses, and compares users with it.
//! - `output` writes users in each format, and replaces a file.
//! - `args` defines the flags. It puts the server's filters into a request, and pairs each with its
//!   test in `matching`.

mod advice;
mod args;
mod blocking_write;
mod completions;
mod connect;
mod criteria;
mod email_file;
mod escape;
mod failure;
mod items;
mod matching;
mod messages;
mod output;
mod pasted;
mod progress;
mod requests;
mod secrets;
mod walk;

use std::process::ExitCode;

use clap::Parser;
use keycard_client::Client;
use keycard_client::list::Request;

use args::{Cli, Command, Common};
use connect::with_client;
use criteria::Criteria;
use failure::Failure;
use output::Output;
use output::columns::{self, Column};
use output::destination::Destination;
use walk::pages::{Route, batches};
use walk::report::Report;

fn main() -> ExitCode {
    run(&Cli::parse().command).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn run(command: &Command) -> Result<(), Failure> {
    match command {
        Command::List(args) => {
            let columns = columns::of_users(args.permissions);
            export(&args.common, &columns, Criteria::of_list(args), false, |client| {
                Ok(requests::list(client, args))
            })
        }
        Command::Zone(args) => {
            args.filters.check().map_err(Failure::Usage)?;
            let with_roles = args.role_assignments || args.wants_group_roles();
            let columns = columns::of_zone_users(with_roles, &args.expand);
            let criteria = Criteria::of_zone(args).map_err(Failure::Usage)?;
            export(&args.common, &columns, criteria, args.total_count, |client| {
                requests::zone(client, args)
            })
        }
        Command::Items(args) => with_client(&args.connection, |client| items::print(client, args)),
        Command::Completions { shell } => completions::print(*shell),
    }
}

/// Lists the users. Everything that can fail without a request is done before the first one is
/// sent.
fn export<R: Route>(
    common: &Common,
    columns: &[Column<R::User>],
    criteria: Criteria<R::User>,
    show_count: bool,
    request: impl FnOnce(&Client) -> Result<Request<R, R::User>, Failure>,
) -> Result<(), Failure> {
    common.check().map_err(Failure::Usage)?;
    with_client(&common.connection, |client| {
        let output = Output::new(Destination::open(common.file())?, common, columns);
        let report = Report::new(R::STEP, common, output.is_replacement(), show_count);
        report.check_file(&criteria.file_doubts())?;
        let page_size = common.effective_page_size(!criteria.local_flags().is_empty());
        let batches = batches(request(client)?.page_size(page_size), common);
        walk::print(batches, output, common, criteria, &report)
    })
}
