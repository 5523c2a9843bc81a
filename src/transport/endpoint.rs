//! Sends a request over an open connection, or over a new one to whichever address answers.

use std::time::{Duration, Instant};

use ureq::config::Config;
use ureq::http::{Request, Response};
use ureq::{Agent, AsSendBody, Body, Proxy};

use super::BaseUrl;
use super::agent::{self, Stage};
use super::agent_pool::{AgentPool, Lease};
use super::failover::{Cause, Next, Try, decide, quick_limit};
use super::failure::proxy_status;
use super::resolver::{Lookup, Resolver, Turn};
use crate::message::Reply;
use crate::system::attempt_timer::AttemptTimer;
use crate::{Error, ErrorKind};

/// The host that the client connects to, with its addresses and its agents.
pub(super) struct Endpoint {
    config: Config,
    agents: AgentPool,
    resolver: Resolver,
    host: String,
    port: u16,
}

impl Endpoint {
    pub(super) fn new(config: &Config, base: &BaseUrl, lookup: Lookup) -> Self {
        let (host, port) = first_hop(config.proxy(), base);
        Self {
            config: config.clone(),
            agents: AgentPool::new(config.max_idle_connections(), config.max_idle_age()),
            resolver: Resolver::new(lookup),
            host: host.to_owned(),
            port,
        }
    }

    /// Borrows an agent, sends the request, and lets `read` finish the reply.
    pub(super) fn exchange(
        &self,
        request: Request<impl AsSendBody + Clone>,
        timer: AttemptTimer,
        explain: impl Fn(ureq::Error, Stage) -> Error,
        read: impl FnOnce(Response<Body>) -> Result<Reply, Error>,
    ) -> Result<Reply, Error> {
        let new_agent = || agent::new(self.config.clone(), self.resolver.clone());
        let lease: Lease = self.agents.lend(Instant::now(), new_agent)?;
        let response = self.send(&lease, request, timer, explain);
        let reply: Reply = response.and_then(read).inspect_err(|_| self.reset_after_failure())?;
        if matches!(reply.status, 408 | 500..=599) {
            // This connection may lead to a sick backend, and so may the idle ones. A load balancer
            // can choose another backend for a new one.
            self.agents.close_idle();
        } else {
            self.agents.take_back(lease, Instant::now());
        }
        Ok(reply)
    }

    pub(super) fn shutdown(&self) {
        self.agents.shutdown();
    }

    /// Makes the next request look the host up again and open a new connection, because the server
    /// may have dropped the idle ones too.
    fn reset_after_failure(&self) {
        self.resolver.expire();
        self.agents.close_idle();
    }

    fn send(
        &self,
        Lease { agent, is_new_agent }: &Lease,
        request: Request<impl AsSendBody + Clone>,
        timer: AttemptTimer,
        explain: impl Fn(ureq::Error, Stage) -> Error,
    ) -> Result<Response<Body>, Error> {
        let found = self.resolver.update(&self.host, self.port, timer.remaining()?);
        found.map_err(|error| explain(error, Stage::Connecting))?;
        let mut earlier_refusals: usize = 0;
        loop {
            let Turn { address, connect_limit, address_count } = self.resolver.turn();
            let left: Duration = timer.remaining()?;
            let connect_limit: Option<Duration> = quick_limit(address_count, connect_limit, left);
            let (error, stage) =
                match agent.run(limited(agent, request.clone(), left, connect_limit)) {
                    Ok(response) => return Ok(response),
                    Err(error) => agent::error_and_stage(error),
                };
            let proxy_answered: bool = proxy_status(&error).is_some();
            let error: Error = explain(error, stage);
            let cause: Cause = cause_of(&error, proxy_answered);
            // A reused connection that broke does not show that its address is bad.
            if stage != Stage::Connected || *is_new_agent {
                self.resolver.demote(address, cause == Cause::Timeout);
            }
            match decide(Try { address_count, connect_limit, earlier_refusals }, stage, cause) {
                Next::TryAgain { refusals } => earlier_refusals = refusals,
                Next::GiveUp => return Err(error),
            }
        }
    }
}

fn limited<B: AsSendBody>(
    agent: &Agent,
    request: Request<B>,
    left: Duration,
    connect: Option<Duration>,
) -> Request<B> {
    agent.configure_request(request).timeout_global(Some(left)).timeout_connect(connect).build()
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
