//! Holds the open connections, and sends a request over one of them or over a new one.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use ureq::config::Config;
use ureq::http::{Request, Response};
use ureq::{Agent, AsSendBody, Body, Proxy};

use super::BaseUrl;
use super::agent::{self, Stage};
use super::failover::{Cause, Next, Try, decide, quick_limit};
use super::failure::proxy_status;
use super::resolver::{Lookup, Resolver, Turn};
use crate::system::attempt_timer::AttemptTimer;
use crate::{Error, ErrorKind};

pub(super) struct Pool {
    agent: Agent,
    resolver: Resolver,
    host: String,
    port: u16,
    /// True at the start and after a failure, when the server may have dropped the idle connections
    /// too.
    needs_new_connection: AtomicBool,
}

impl Pool {
    pub(super) fn new(config: &Config, base: &BaseUrl, lookup: Lookup) -> Self {
        let ((host, port), resolver) = (first_hop(config.proxy(), base), Resolver::new(lookup));
        let agent = agent::new(config.clone(), resolver.clone());
        Self { agent, resolver, host: host.to_owned(), port, needs_new_connection: true.into() }
    }

    /// Makes the next request look the host up again and open a new connection.
    pub(super) fn reset_after_failure(&self) {
        self.resolver.expire();
        self.needs_new_connection.store(true, Relaxed);
    }

    pub(super) fn send(
        &self,
        request: Request<impl AsSendBody + Clone>,
        timer: AttemptTimer,
        explain: impl Fn(ureq::Error, Stage) -> Error,
    ) -> Result<Response<Body>, Error> {
        let found = self.resolver.update(&self.host, self.port, timer.remaining()?);
        found.map_err(|error| explain(error, Stage::Connecting))?;
        let is_new = self.needs_new_connection.swap(false, Relaxed);
        let mut earlier_refusals: usize = 0;
        loop {
            let Turn { address, connect_limit, address_count } = self.resolver.turn();
            let left: Duration = timer.remaining()?;
            let connect_limit: Option<Duration> = quick_limit(address_count, connect_limit, left);
            let (error, stage) =
                match self.agent.run(self.limited(request.clone(), left, connect_limit, is_new)) {
                    Ok(response) => return Ok(response),
                    Err(error) => agent::error_and_stage(error),
                };
            let proxy_answered: bool = proxy_status(&error).is_some();
            let error: Error = explain(error, stage);
            let cause: Cause = cause_of(&error, proxy_answered);
            // A reused connection that broke does not show that its address is bad.
            if stage != Stage::Connected || is_new {
                self.resolver.demote(address, cause == Cause::Timeout);
            }
            match decide(Try { address_count, connect_limit, earlier_refusals }, stage, cause) {
                Next::TryAgain { refusals } => earlier_refusals = refusals,
                Next::GiveUp => return Err(error),
            }
        }
    }

    fn limited<B: AsSendBody>(
        &self,
        request: Request<B>,
        left: Duration,
        connect: Option<Duration>,
        is_new: bool,
    ) -> Request<B> {
        let idle_age = if is_new { Duration::ZERO } else { self.agent.config().max_idle_age() };
        let config = self.agent.configure_request(request).max_idle_age(idle_age);
        config.timeout_global(Some(left)).timeout_connect(connect).build()
    }
}

fn cause_of(error: &Error, proxy_answered: bool) -> Cause {
    if error.kind() == ErrorKind::Timeout {
        Cause::Timeout
    } else if error.is_retryable() && !proxy_answered {
        Cause::Refusal
    } else {
        Cause::Final
    }
}

/// Returns the host and port to connect to, which are the proxy's if there is one.
pub(super) fn first_hop<'a>(proxy: Option<&'a Proxy>, base: &'a BaseUrl) -> (&'a str, u16) {
    proxy.map_or((base.host(), base.port()), |proxy| (proxy.host(), proxy.port()))
}
