//! Sees the outcome of every request, and stops all later ones after a rate limit.

use std::cell::OnceCell;

use keycard_client::{Client, Error};

use super::redaction::Redactor;

const TOO_MANY_REQUESTS: u16 = 429;

pub struct Observer {
    client: Client,
    pub redactor: Redactor,
    rate_limit: OnceCell<Error>,
}

impl Observer {
    pub fn of(client: &Client) -> Self {
        Self { client: client.clone(), redactor: Redactor::new(), rate_limit: OnceCell::new() }
    }

    /// After a 429, every request fails with a `Shutdown` error, and is not sent.
    pub fn see<T>(&self, outcome: Result<T, Error>) -> Result<T, Error> {
        outcome.inspect_err(|error| {
            if error.status() == Some(TOO_MANY_REQUESTS) {
                self.rate_limit.get_or_init(|| error.clone());
                self.client.shutdown();
            }
        })
    }

    /// The 429 that outlasted the retries, if there was one.
    pub fn rate_limit(&self) -> Option<&Error> {
        self.rate_limit.get()
    }
}
