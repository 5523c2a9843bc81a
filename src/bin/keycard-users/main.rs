//! `keycard-users`: lists the users of a Keycard organization. It uses the public API alone.

mod advice;
mod args;
mod escape;
mod failure;
mod messages;
mod output;
mod patient;
mod requests;
mod walk;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use clap_complete::Shell;
use keycard_client::list::Request;
use keycard_client::testing::FakeServer;
use keycard_client::{Client, ClientBuilder};

use advice::Step;
use args::filters::Wanted;
use args::{Cli, Command, Common};
use failure::Failure;
use messages::say;
use output::Output;
use output::columns::{self, Column};
use output::destination::Destination;
use walk::pages::{Route, Walk};

const DEMO_USERS: usize = 250;

fn main() -> ExitCode {
    run(&Cli::parse().command).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn run(command: &Command) -> Result<(), Failure> {
    match command {
        Command::List(args) => {
            let columns = columns::of_users(args.permissions);
            let wanted = args.role.iter().map(|role| Wanted::sole("--role", role)).collect();
            export(&args.common, &columns, wanted, false, |client| Ok(requests::list(client, args)))
        }
        Command::Zone(args) => {
            args.filters.check().map_err(Failure::Usage)?;
            let columns =
                columns::of_zone_users(args.role_assignments || args.group_roles, &args.expand);
            let wanted = args.filters.wanted();
            export(&args.common, &columns, wanted, args.total_count, |client| {
                requests::zone(client, args)
            })
        }
        Command::Completions { shell } => completions(*shell),
    }
}

/// Whatever can fail without a request comes before the first one.
fn export<R: Route>(
    common: &Common,
    columns: &[Column<R::User>],
    wanted: Vec<Wanted<R::User>>,
    show_count: bool,
    request: impl FnOnce(&Client) -> Result<Request<R, R::User>, Failure>,
) -> Result<(), Failure> {
    common.check().map_err(Failure::Usage)?;
    let demo = common.connection.demo.then(start_demo).transpose()?;
    let client = connect(common, demo.as_ref())?;
    let output = Output::new(Destination::open(common.file())?, common, columns);
    walk::print(Walk::new(request(&client)?, common), output, common, wanted, show_count)
}

fn start_demo() -> Result<FakeServer, Failure> {
    say(&format!(
        "demo: {DEMO_USERS} made-up users from a fake server on loopback; credentials in the environment are ignored"
    ));
    FakeServer::start(DEMO_USERS)
        .map_err(|error| Failure::Other(format!("cannot start the demo server: {error}")))
}

fn connect(common: &Common, demo: Option<&FakeServer>) -> Result<Client, Failure> {
    let flags = &common.connection;
    let mut builder = demo.map_or_else(ClientBuilder::from_env, FakeServer::client_builder);
    if let Some(url) = &flags.base_url {
        builder = builder.base_url(url);
    }
    if let Some(id) = &flags.request_id {
        builder = builder.header("X-Client-Request-ID", id);
    }
    if flags.is_verbose() {
        builder = builder.on_retry(|error, wait| {
            let seconds = (wait.as_secs_f64() * 100.0).round() / 100.0;
            say(&format!(
                "retrying in {seconds} s after: {}{}",
                error.summary(),
                advice::request_id(error)
            ));
        });
    }
    let builder = builder.max_retries(flags.max_retries).max_retry_after(flags.max_retry_after);
    builder
        .timeout(flags.timeout)
        .build()
        .map_err(|error| Failure::of_client(&error, Step::SetUp, common))
}

fn completions(shell: Shell) -> Result<(), Failure> {
    // Straight to stdout, it would panic on a closed pipe.
    let mut script: Vec<u8> = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "keycard-users", &mut script);
    Destination::Stdout.write(&script).map_err(|error| Failure::of_output(&error, ""))
}
