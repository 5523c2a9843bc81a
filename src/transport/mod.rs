//! Sends one request and reads its whole reply. The only module that knows ureq.

mod agent;
mod base_url;
mod body;
mod failure;
mod proxy;
mod resolver;
#[cfg(test)]
mod resolver_tests;
mod tls;

use std::fmt;
use std::time::Duration;

use ureq::config::Config;
use ureq::{Agent, AsSendBody, Body, http};

pub(crate) use base_url::BaseUrl;
pub(crate) use proxy::ProxyChoice;
pub(crate) use resolver::Lookup;
pub(crate) use tls::Roots;

use crate::Error;
use crate::message::Reply;
use crate::message::headers::Headers;
use crate::system::deadline::Deadline;
use crate::system::per_process::PerProcess;
use resolver::Resolver;

const MAX_IDLE_CONNECTIONS: usize = 3;

/// An attempt that is no older than this still counts as having its whole timeout.
const TIMEOUT_SLACK: Duration = Duration::from_millis(1);

const USER_AGENT: &str = concat!("keycard-client/", env!("CARGO_PKG_VERSION"));

pub(crate) struct Settings {
    pub(crate) base: BaseUrl,
    pub(crate) allow_insecure_http: bool,
    pub(crate) proxy: ProxyChoice,
    pub(crate) roots: Option<Roots>,
    pub(crate) lookup: Lookup,
    pub(crate) timeout: Duration,
    pub(crate) max_reply_size: u64,
}

pub(crate) struct Request<'a> {
    /// The path and query, from the base on.
    pub(crate) target: &'a str,
    pub(crate) headers: &'a Headers,
    /// With a body the request is a POST, without one a GET.
    pub(crate) body: Option<String>,
}

pub(crate) struct Transport {
    base: BaseUrl,
    config: Config,
    max_reply_size: u64,
    lookup: Lookup,
    pool: PerProcess<Pool>,
}

/// The open connections, and where new ones go.
struct Pool {
    agent: Agent,
    resolver: Resolver,
}

impl Pool {
    fn new(config: &Config, lookup: Lookup) -> Self {
        let resolver = Resolver::new(lookup);
        Self { agent: agent::new(config.clone(), resolver.clone()), resolver }
    }
}

impl Transport {
    pub(crate) fn new(settings: Settings) -> Result<Self, Error> {
        let Settings { base, max_reply_size, lookup, .. } = settings;
        let proxy = settings.proxy.resolve(&base)?;

        let stays_local = base.is_loopback()
            && proxy.as_ref().is_none_or(|proxy| base_url::is_loopback(proxy.host()));
        if !base.is_https() && !stays_local && !settings.allow_insecure_http {
            return Err(Error::invalid_input(
                "an http:// base URL would send the credentials unencrypted beyond loopback: use https://, or opt in with allow_insecure_http",
            ));
        }

        let uses_tls = base.is_https()
            || proxy.as_ref().is_some_and(|proxy| proxy.protocol() == ureq::ProxyProtocol::Https);
        let roots = match settings.roots {
            None if uses_tls => Roots::from_env()?,
            given => given,
        };
        let config = Config::builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .proxy(proxy)
            .tls_config(tls::config(roots))
            .user_agent(USER_AGENT)
            .accept("application/json")
            .accept_encoding(if cfg!(feature = "gzip") { "gzip" } else { "identity" })
            .max_idle_connections(MAX_IDLE_CONNECTIONS)
            .timeout_global(Some(Deadline::after(settings.timeout).timeout))
            .build();
        let pool = PerProcess::new(Pool::new(&config, lookup));
        Ok(Self { base, config, max_reply_size, lookup, pool })
    }

    pub(crate) fn send(&self, request: Request<'_>, deadline: Deadline) -> Result<Reply, Error> {
        let method = if request.body.is_some() { http::Method::POST } else { http::Method::GET };
        let mut head = http::Request::builder().method(method).uri(self.base.join(request.target));
        for (name, value) in request.headers.iter() {
            head = head.header(name, value);
        }
        let head = head
            .body(())
            .map_err(|error| Error::invalid_input(format!("the request is malformed: {error}")))?;

        let pool = self.pool.get(|| Pool::new(&self.config, self.lookup));
        let explain = |error: ureq::Error| {
            pool.resolver.expire();
            failure::explain(error, &self.peer(), deadline.timeout)
        };
        let left = deadline.remaining()?;
        let response = match request.body {
            Some(body) => run(&pool.agent, head.map(|()| body), left),
            None => run(&pool.agent, head, left),
        };
        let response = response.map_err(explain)?;
        body::read(response, self.max_reply_size, explain)
    }

    fn peer(&self) -> String {
        match self.proxy() {
            Some(proxy) => format!("the proxy {proxy} (for {})", self.base.authority()),
            None => self.base.authority().to_owned(),
        }
    }

    /// The host and port alone: the URL may hold a password.
    fn proxy(&self) -> Option<String> {
        self.config.proxy().map(|proxy| format!("{}:{}", proxy.host(), proxy.port()))
    }
}

fn run(
    agent: &Agent,
    mut request: http::Request<impl AsSendBody>,
    left: Duration,
) -> Result<http::Response<Body>, ureq::Error> {
    // Only where needed: ureq does not keep TLS sessions for a request with settings of its own.
    if agent.config().timeouts().global.is_none_or(|usual| usual.abs_diff(left) > TIMEOUT_SLACK) {
        request = agent.configure_request(request).timeout_global(Some(left)).build();
    }
    agent.run(request)
}

impl fmt::Debug for Transport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transport")
            .field("base_url", &self.base)
            .field("proxy", &self.proxy())
            .field("max_reply_size", &self.max_reply_size)
            .finish_non_exhaustive()
    }
}
