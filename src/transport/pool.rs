//! The open connections, and where a new one goes.
//!
//! Left to itself, ureq gives the first address most of the timeout, remembers nothing, and tries no
//! other after `EACCES` or a failed handshake. A connect limit covers TLS too, so one alone would
//! fail a slow link. Hence two quick tries of one address each, and then all with no limit.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use ureq::config::Config;
use ureq::http::{Request, Response};
use ureq::{Agent, AsSendBody, Body, Proxy};

use super::BaseUrl;
use super::agent::{self, Stage};
use super::resolver::{Lookup, Resolver};
use crate::Error;
use crate::system::deadline::Deadline;

pub(super) const QUICK_CONNECT: Duration = Duration::from_secs(2);
const QUICK_TRIES: u32 = 2;

/// An attempt that is no older than this still counts as having its whole timeout.
const TIMEOUT_SLACK: Duration = Duration::from_millis(1);

pub(super) struct Pool {
    agent: Agent,
    resolver: Resolver,
    host: String,
    port: u16,
    /// At the start, and after a failure: the server may have forgotten the other connections too.
    needs_new_connection: AtomicBool,
}

impl Pool {
    pub(super) fn new(config: &Config, base: &BaseUrl, lookup: Lookup) -> Self {
        let ((host, port), resolver) = (first_hop(config.proxy(), base), Resolver::new(lookup));
        let agent = agent::new(config.clone(), resolver.clone());
        Self { agent, resolver, host: host.to_owned(), port, needs_new_connection: true.into() }
    }

    /// After a failure, the next request looks the host up and connects anew.
    pub(super) fn distrust(&self) {
        self.resolver.expire();
        self.needs_new_connection.store(true, Relaxed);
    }

    pub(super) fn send(
        &self,
        request: Request<impl AsSendBody + Clone>,
        deadline: Deadline,
        explain: impl Fn(ureq::Error, Stage) -> Error,
    ) -> Result<Response<Body>, Error> {
        let found = self.resolver.update(&self.host, self.port, deadline.remaining()?);
        found.map_err(|error| explain(error, Stage::Connected))?;
        let is_new = self.needs_new_connection.swap(false, Relaxed);
        let mut tries: u32 = 0;
        loop {
            let (addresses, left) = (self.resolver.addresses(), deadline.remaining()?);
            let is_quick = addresses.len() > 1 && tries < QUICK_TRIES;
            let connect = is_quick.then_some(QUICK_CONNECT.min(left / 2));
            let (error, stage) =
                match self.agent.run(self.limited(request.clone(), left, connect, is_new)) {
                    Ok(response) => return Ok(response),
                    Err(error) => agent::unmark(error),
                };
            // An old connection that broke says nothing of its address.
            if stage == Stage::Connecting || is_new {
                self.resolver.demote(addresses[0]);
            }
            let error = explain(error, stage);
            if !(is_quick && stage == Stage::Connecting && error.is_retryable()) {
                return Err(error);
            }
            tries += 1;
        }
    }

    fn limited<B: AsSendBody>(
        &self,
        request: Request<B>,
        left: Duration,
        connect: Option<Duration>,
        is_new: bool,
    ) -> Request<B> {
        // Only where needed: ureq does not keep TLS sessions for a request with settings of its own.
        let usual = self.agent.config().timeouts();
        let has_usual_time = usual.global.is_some_and(|all| all.abs_diff(left) <= TIMEOUT_SLACK);
        if has_usual_time && usual.connect == connect && !is_new {
            return request;
        }
        let idle_age = if is_new { Duration::ZERO } else { self.agent.config().max_idle_age() };
        let config = self.agent.configure_request(request).max_idle_age(idle_age);
        config.timeout_global(Some(left)).timeout_connect(connect).build()
    }
}

/// The host and port that the client's sockets lead to.
pub(super) fn first_hop<'a>(proxy: Option<&'a Proxy>, base: &'a BaseUrl) -> (&'a str, u16) {
    proxy.map_or((base.host(), base.port()), |proxy| (proxy.host(), proxy.port()))
}
