//! The open connections, and where a new one goes.
//!
//! Left to itself, ureq gives the first address most of the timeout, remembers nothing, and tries no
//! other after `EACCES` or a failed handshake. A connect limit covers TLS too, so one alone would
//! fail a slow link. Hence quick tries, of one address each under a limit that doubles, and then
//! one of all the addresses with no limit.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use ureq::config::Config;
use ureq::http::{Request, Response};
use ureq::{Agent, AsSendBody, Body, Proxy};

use super::BaseUrl;
use super::agent::{self, Stage};
use super::failure::proxy_status;
use super::resolver::{Lookup, Resolver};
use crate::system::deadline::Deadline;
use crate::{Error, ErrorKind};

/// A quick try throws a slow connection away, so it may take only this part of the time left.
const QUICK_TRY_DIVISOR: u32 = 4;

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
        found.map_err(|error| explain(error, Stage::Connecting))?;
        let is_new = self.needs_new_connection.swap(false, Relaxed);
        let mut refusals_in_a_row: usize = 0;
        loop {
            let (turn, left) = (self.resolver.turn(), deadline.remaining()?);
            let is_quick = turn.choices > 1 && turn.connect_limit <= left / QUICK_TRY_DIVISOR;
            let connect = is_quick.then_some(turn.connect_limit);
            let (error, stage) =
                match self.agent.run(self.limited(request.clone(), left, connect, is_new)) {
                    Ok(response) => return Ok(response),
                    Err(error) => agent::unmark(error),
                };
            let was_reached = stage == Stage::Connected || proxy_status(&error).is_some();
            let error = explain(error, stage);
            let timed_out = error.kind() == ErrorKind::Timeout;
            // An old connection that broke says nothing of its address.
            if stage != Stage::Connected || is_new {
                self.resolver.demote(turn.address, timed_out);
            }
            refusals_in_a_row = if timed_out { 0 } else { refusals_in_a_row + 1 };
            // A lone address of one family has every other turn, so this many reach all the rest.
            let may_be_untried = refusals_in_a_row < 2 * (turn.choices - 1);
            let goes_on = if timed_out { is_quick } else { may_be_untried };
            if was_reached || !error.is_retryable() || !goes_on {
                return Err(error);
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

/// The host and port that the client's sockets lead to.
pub(super) fn first_hop<'a>(proxy: Option<&'a Proxy>, base: &'a BaseUrl) -> (&'a str, u16) {
    proxy.map_or((base.host(), base.port()), |proxy| (proxy.host(), proxy.port()))
}
