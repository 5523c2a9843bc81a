//! Makes the client from the environment and the connection's flags.

use std::time::Duration;

use keycard_client::testing::FakeServer;
use keycard_client::{Client, ClientBuilder, Error};

use crate::advice::{Situation, Step, request_id};
use crate::args::Connection;
use crate::failure::Failure;
use crate::messages::say;

const DEMO_USERS: usize = 250;

/// Runs `work` with a client. Under `--demo`, the fake server runs until `work` returns.
pub fn with_client(
    flags: &Connection,
    work: impl FnOnce(&Client) -> Result<(), Failure>,
) -> Result<(), Failure> {
    if flags.demo {
        let server = start_demo()?;
        work(&build(server.client_builder(), flags)?)
    } else {
        work(&build(ClientBuilder::from_env(), flags)?)
    }
}

fn start_demo() -> Result<FakeServer, Failure> {
    say(&format!(
        "demo: {DEMO_USERS} made-up users from a fake server on loopback; credentials in the environment are ignored"
    ));
    FakeServer::start(DEMO_USERS)
        .map_err(|error| Failure::Errors(vec![format!("cannot start the demo server: {error}")]))
}

fn build(mut builder: ClientBuilder, flags: &Connection) -> Result<Client, Failure> {
    if let Some(url) = &flags.base_url {
        builder = builder.base_url(url);
    }
    if let Some(id) = &flags.request_id {
        builder = builder.header("X-Client-Request-ID", id);
    }
    if flags.is_verbose() {
        builder = builder.on_retry(say_retry);
    }
    builder
        .max_retries(flags.max_retries)
        .max_retry_after(flags.max_retry_after)
        .timeout(flags.timeout)
        .build()
        .map_err(|error| Failure::of_client(&error, Situation::new(Step::SetUp, flags)))
}

fn say_retry(error: &Error, wait: Duration) {
    let seconds = (wait.as_secs_f64() * 100.0).round() / 100.0;
    say(&format!("retrying in {seconds} s after: {}{}", error.summary(), request_id(error)));
}
