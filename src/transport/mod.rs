//! Sends one request and reads its whole reply. The only module that knows ureq.

mod base_url;
mod exchange;
mod proxy;
mod tls;
mod worker;

use std::fmt;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use ureq::config::Config;
use ureq::http;

pub(crate) use base_url::BaseUrl;
pub(crate) use proxy::ProxyChoice;
pub(crate) use tls::Roots;

use crate::Error;
use crate::message::headers::Headers;
use crate::message::reply::Reply;
use crate::system::deadline::Deadline;
use exchange::Exchange;
use worker::Worker;

const USER_AGENT: &str = concat!("keycard-client/", env!("CARGO_PKG_VERSION"));

pub(crate) struct Settings {
    pub(crate) base: BaseUrl,
    pub(crate) allow_insecure_http: bool,
    pub(crate) proxy: ProxyChoice,
    pub(crate) roots: Option<Roots>,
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
    idle: Mutex<Vec<Worker>>,
}

impl Transport {
    pub(crate) fn new(settings: Settings) -> Result<Self, Error> {
        let Settings { base, max_reply_size, .. } = settings;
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
            .accept_encoding(if cfg!(feature = "gzip") { "gzip" } else { "" })
            .timeout_connect(Some(Deadline::after(settings.timeout).timeout))
            .build();
        Ok(Self { base, config, max_reply_size, idle: Mutex::default() })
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
        let exchange = Exchange {
            head,
            body: request.body,
            timeout: deadline.timeout,
            max_reply_size: self.max_reply_size,
        };

        let idle = self.idle().pop();
        let worker = idle.map_or_else(|| Worker::start(self.config.new_agent()), Ok)?;
        // A worker that misses the deadline is dropped here, which closes its connection.
        let outcome = worker.run(exchange, deadline)?;
        self.idle().push(worker);
        outcome
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Worker>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Transport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A proxy's URL may hold a password.
        let proxy = self.config.proxy().map(|proxy| format!("{}:{}", proxy.host(), proxy.port()));
        f.debug_struct("Transport")
            .field("base_url", &self.base)
            .field("proxy", &proxy)
            .field("max_reply_size", &self.max_reply_size)
            .finish_non_exhaustive()
    }
}
