//! `keycard-users`: lists the users of a Keycard organization. It uses the public API alone.

mod args;
mod escape;
mod failure;
mod output;
mod progress;
mod row;
mod stream;
mod table;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use keycard_client::testing::FakeServer;
use keycard_client::{Client, ClientBuilder, Expand, ZoneExpand};

use args::{Cli, Command, Common, ListArgs, ZoneArgs};
use failure::Failure;

const DEMO_USERS: usize = 250;

fn main() -> ExitCode {
    run(&Cli::parse().command).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn run(command: &Command) -> Result<(), Failure> {
    let (Command::List(ListArgs { common, .. }) | Command::Zone(ZoneArgs { common, .. })) = command;
    let demo = common.demo.then(start_demo).transpose()?;
    let client = connect(common, demo.as_ref())?;
    match command {
        Command::List(args) => list(&client, args),
        Command::Zone(args) => zone(&client, args),
    }
}

fn start_demo() -> Result<FakeServer, Failure> {
    say(&format!(
        "demo: {DEMO_USERS} made-up users from a fake server on loopback; credentials in the environment are ignored"
    ));
    FakeServer::start(DEMO_USERS)
        .map_err(|error| Failure::Other(format!("cannot start the demo server: {error}")))
}

fn connect(common: &Common, demo: Option<&FakeServer>) -> Result<Client, Failure> {
    let mut builder = demo.map_or_else(ClientBuilder::from_env, FakeServer::client_builder);
    if let Some(url) = &common.base_url {
        builder = builder.base_url(url);
    }
    if let Some(id) = &common.request_id {
        builder = builder.header("X-Client-Request-ID", id);
    }
    Ok(builder.timeout(common.timeout).max_retries(common.max_retries).build()?)
}

/// Applies the paging flags to either route's request, and starts the walk.
macro_rules! pages {
    ($request:expr, $common:expr) => {{
        let request = $request.page_size($common.effective_page_size());
        match (&$common.after, &$common.before) {
            (Some(cursor), _) => request.after(cursor).pages(),
            (_, Some(cursor)) => request.before(cursor).pages(),
            _ => request.pages(),
        }
    }};
}

fn list(client: &Client, args: &ListArgs) -> Result<(), Failure> {
    let mut request = client.users(&args.common.organization);
    if let Some(role) = &args.role {
        request = request.role(role.clone());
    }
    if args.permissions {
        request = request.expand(Expand::Permissions);
    }
    stream::print(pages!(request, args.common), &row::user_columns(args.permissions), &args.common)
}

fn zone(client: &Client, args: &ZoneArgs) -> Result<(), Failure> {
    let organization = client.organization(&args.common.organization).send()?;
    let no_zone = || {
        Failure::Other(
            "the organization names no zone; this service may only know `keycard-users list`"
                .to_owned(),
        )
    };
    let zone_id = organization.zone_id().filter(|id| !id.is_empty()).ok_or_else(no_zone)?;

    let mut request = client.zone_users(zone_id);
    request = args.role.iter().fold(request, |request, role| request.role(role));
    request = args.email.iter().fold(request, |request, address| request.email(address));
    request = args.search.iter().fold(request, |request, text| request.search(text));
    for sort in &args.sort {
        request = if sort.descending {
            request.sort_descending(sort.key)
        } else {
            request.sort(sort.key)
        };
    }
    let with_roles = args.role_assignments || args.group_roles;
    if with_roles {
        request = request.expand(ZoneExpand::RoleAssignments);
    }
    if args.group_roles {
        request = request.query_param("role_source", "all");
    }
    if args.total_count {
        request = request.expand(ZoneExpand::TotalCount);
    }
    stream::print(pages!(request, args.common), &row::zone_user_columns(with_roles), &args.common)
}

/// Writes a line to stderr. `eprintln!` would panic if that is closed.
fn say(message: &str) {
    let _ = writeln!(io::stderr(), "keycard-users: {message}");
}
