//! `keycard-users`: lists the users of a Keycard organization. It uses the public API alone.
//!
//! A run goes through these parts in order:
//!
//! 1. `args` parses the flags.
//! 2. `criteria` prepares the filters that the command applies itself. `email_file` reads a file of
//!    addresses for it.
//! 3. `output` opens the destination.
//! 4. `verdict` stops the run here if the file is already in too much doubt.
//! 5. `connect` makes the client, and `requests` the request, which carries only the `server_filters`.
//! 6. `walk` takes each page through `criteria`, and then to `output`.
//! 7. `verdict` decides the outcome. Only then does `output` replace a file, or print withheld users.
//!
//! `items` prints any other list. No two modules import each other.

mod addresses;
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
mod messages;
mod output;
mod progress;
mod requests;
mod server_filters;
#[path = "../../spelling.rs"]
mod spelling;
mod verdict;
mod walk;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use keycard_client::Client;
use keycard_client::list::Request;

use advice::{Situation, Step};
use args::{Cli, Command, Common};
use connect::with_client;
use criteria::Criteria;
use failure::Failure;
use messages::warn;
use output::Output;
use output::columns::{self, Column};
use output::destination::Destination;
use verdict::{Outcome, Verdict, judge};
use walk::pages::{Route, batches};
use walk::record::initial_facts;
use walk::report::Report;

fn main() -> ExitCode {
    run(&Cli::parse().command).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn run(command: &Command) -> Result<(), Failure> {
    match command {
        Command::List(args) => {
            let columns = columns::of_users(args.permissions);
            let situation = Situation::new(Step::ListOrganization, &args.common.connection);
            export(&args.common, &columns, Criteria::of_list(args), situation, false, |client| {
                Ok(requests::list(client, args))
            })
        }
        Command::Zone(args) => {
            args.filters.check().map_err(Failure::Usage)?;
            let columns = columns::of_zone_users(args.wants_roles(), &args.expand);
            let criteria = Criteria::of_zone(args).map_err(Failure::Usage)?;
            let situation = Situation {
                is_counted: !args.no_count,
                is_sorted: !args.sort.is_empty(),
                ..Situation::new(Step::ListZone, &args.common.connection)
            };
            export(&args.common, &columns, criteria, situation, args.total_count, |client| {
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
    situation: Situation<'_>,
    shows_count: bool,
    request: impl FnOnce(&Client) -> Result<Request<R, R::User>, Failure>,
) -> Result<(), Failure> {
    common.check().map_err(Failure::Usage)?;
    let destination = Destination::open(common.file()).map_err(|it| Failure::Errors(vec![it]))?;
    let kept_file: Option<&Path> = common.file().filter(|_| destination.is_replacement());
    if let Some(file) = kept_file {
        common.check_replacing(file).map_err(Failure::Usage)?;
    }
    // A script may act on each line that matches a file of addresses.
    let withholds_users: bool = criteria.has_file() && kept_file.is_none();
    let report = Report { situation, common, kept_file, withholds_users, shows_count };

    let before_listing: Verdict = judge(&criteria.add_facts(initial_facts(common)));
    if before_listing.outcome == Outcome::Failure {
        warn(&before_listing.warnings);
        return report.conclude(before_listing);
    }
    with_client(&common.connection, |client| {
        let output = Output::new(destination, common, columns, withholds_users);
        let page_size = common.effective_page_size(!criteria.local_flags().is_empty());
        let batches = batches(request(client)?.page_size(page_size), common);
        walk::print(batches, output, common, criteria, &report)
    })
}
