//! Sends one request and reads its complete reply. This is the only module that uses ureq.

mod agent;
mod agent_pool;
mod base_url;
mod body;
mod endpoint;
mod failover;
mod failure;
mod proxy;
mod resolver;
#[cfg(all(test, feature = "testing"))]
mod resolver_tests;
mod tls;

use std::fmt;

use ureq::Body;
use ureq::config::Config;
use ureq::http::{self, Response};

pub(crate) use base_url::BaseUrl;
pub(crate) use proxy::ProxyChoice;
pub(crate) use resolver::Lookup;
pub(crate) use tls::Roots;

use crate::Error;
use crate::message::Reply;
use crate::message::headers::Headers;
use crate::system::attempt_timer::AttemptTimer;
use crate::system::per_process::PerProcess;
use agent::Stage;
use endpoint::Endpoint;
use failure::Peer;

const USER_AGENT: &str = concat!("keycard-client/", env!("CARGO_PKG_VERSION"));

/// An invalid setting is stored as an error, which [`Transport::new`] reports unless a later call
/// has replaced it.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) base: Result<BaseUrl, Error>,
    pub(crate) allow_insecure_http: bool,
    pub(crate) proxy: ProxyChoice,
    pub(crate) roots: Option<Result<Roots, Error>>,
    pub(crate) max_reply_size: u64,
    pub(crate) max_idle_connections: usize,
}

pub(crate) struct Transport {
    base: BaseUrl,
    config: Config,
    max_reply_size: u64,
    lookup: Lookup,
    endpoint: PerProcess<Endpoint>,
}

impl Transport {
    pub(crate) fn new(settings: Settings, lookup: Lookup) -> Result<Self, Error> {
        let (base, roots) = (settings.base?, settings.roots.transpose()?);
        let proxy = settings.proxy.resolve(&base)?;

        let (first_host, _) = endpoint::first_hop(proxy.as_ref(), &base);
        let stays_local = base.is_loopback() && base_url::is_loopback(first_host);
        if !base.is_https() && !stays_local && !settings.allow_insecure_http {
            let error = Error::invalid_input(
                "the base URL must be https:// unless it is on loopback, because http:// would expose the credentials",
            );
            return Err(error.with_advice("to send them unencrypted, use allow_insecure_http"));
        }

        let uses_tls = base.is_https() || proxy.as_ref().is_some_and(proxy::uses_tls);
        let roots = match roots {
            None if uses_tls => Roots::from_env()?,
            given => given,
        };
        let config = Config::builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .max_idle_connections(settings.max_idle_connections)
            .proxy(proxy)
            .tls_config(tls::config(roots))
            .user_agent(USER_AGENT)
            .accept("application/json")
            .accept_encoding(if cfg!(feature = "gzip") { "gzip" } else { "identity" })
            .build();
        let endpoint = PerProcess::new(Endpoint::new(&config, &base, lookup));
        Ok(Self { base, config, max_reply_size: settings.max_reply_size, lookup, endpoint })
    }

    /// `target` is the path and query, relative to the base URL. The request is a POST if it has a
    /// body, and a GET otherwise.
    pub(crate) fn send(
        &self,
        target: &str,
        headers: &Headers,
        body: Option<&str>,
        timer: AttemptTimer,
    ) -> Result<Reply, Error> {
        let method = if body.is_some() { http::Method::POST } else { http::Method::GET };
        let mut head = http::Request::builder().method(method).uri(self.base.join(target));
        for (name, value) in headers.iter() {
            head = head.header(name, value);
        }
        let head = head
            .body(())
            .map_err(|error| Error::invalid_input(format!("the request is malformed: {error}")))?;

        let explain = |error: ureq::Error, stage: Stage| {
            failure::explain(error, stage, &self.peer(), timer.timeout)
        };
        let read = |response: Response<Body>| {
            body::read(response, self.max_reply_size, |error| explain(error, Stage::Connected))
        };
        match body {
            Some(body) => self.endpoint().exchange(head.map(|()| body), timer, explain, read),
            None => self.endpoint().exchange(head, timer, explain, read),
        }
    }

    /// Closes this process's connections, and opens no more.
    pub(crate) fn shutdown(&self) {
        self.endpoint().shutdown();
    }

    fn endpoint(&self) -> &Endpoint {
        self.endpoint.get(|| Endpoint::new(&self.config, &self.base, self.lookup))
    }

    fn peer(&self) -> Peer {
        let name = match self.proxy() {
            Some(proxy) => format!("the proxy {proxy} (for {})", self.base.authority()),
            None => self.base.authority().to_owned(),
        };
        Peer {
            name,
            has_tls_proxy: self.config.proxy().is_some_and(proxy::uses_tls),
            has_proxy_login: self.config.proxy().is_some_and(|proxy| proxy.username().is_some()),
            tls_provider: tls::provider(self.config.tls_config()),
        }
    }

    /// Returns only the proxy's host and port, because its URL may contain a password.
    fn proxy(&self) -> Option<String> {
        self.config.proxy().map(|proxy| format!("{}:{}", proxy.host(), proxy.port()))
    }
}

impl fmt::Debug for Transport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transport")
            .field("base_url", &self.base.join(""))
            .field("proxy", &self.proxy())
            .field("max_reply_size", &self.max_reply_size)
            .field("max_idle_connections", &self.config.max_idle_connections())
            .finish_non_exhaustive()
    }
}
