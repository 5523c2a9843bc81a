//! A client's settings, from code and from the environment.

use std::sync::Arc;
use std::time::Duration;

use crate::message::headers::Headers;
use crate::message::options::check_timeout;
use crate::session::Session;
use crate::session::credentials::{self, Credentials};
use crate::session::retry;
use crate::session::token_cache::TokenCache;
use crate::system::env;
use crate::system::per_process::PerProcess;
use crate::transport::{BaseUrl, Lookup, ProxyChoice, Roots, Settings, Transport};
use crate::{Client, Error};

const DEFAULT_BASE_URL: &str = "https://api.keycard.ai";

/// Sets up a [`Client`]. A bad setting is reported by [`build`](Self::build), unless a later call
/// replaces it.
///
/// ```
/// use keycard_client::Client;
/// use std::time::Duration;
///
/// let client = Client::builder()
///     .service_account("client-id", "client-secret")
///     .base_url("http://127.0.0.1:8080")
///     .timeout(Duration::from_secs(10))
///     .max_retries(5)
///     .build()?;
/// # Ok::<(), keycard_client::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a builder does nothing until it is ended with build"]
pub struct ClientBuilder {
    credentials: Result<Credentials, Error>,
    headers: Result<Headers, Error>,
    transport: Settings,
    pub(crate) lookup: Lookup,
    timeout: Duration,
    retry: retry::Policy,
    on_retry: Option<retry::Observer>,
}

impl Default for ClientBuilder {
    fn default() -> Self {
        Self {
            credentials: Err(credentials::missing(
                "call api_key or service_account, or use from_env, which reads",
            )),
            headers: Ok(Headers::default()),
            transport: Settings {
                base: BaseUrl::parse(DEFAULT_BASE_URL),
                allow_insecure_http: false,
                proxy: ProxyChoice::FromEnv,
                roots: None,
                max_reply_size: 16 * 1024 * 1024,
            },
            lookup: Lookup::SYSTEM,
            timeout: Duration::from_secs(60),
            retry: retry::Policy::default(),
            on_retry: None,
        }
    }
}

impl ClientBuilder {
    /// A builder that starts from the official SDKs' variables. Later calls override them.
    ///
    /// | Variable | Meaning |
    /// |---|---|
    /// | `KEYCARD_API_API_KEY` | an API key |
    /// | `KEYCARD_API_CLIENT_ID`, `KEYCARD_API_CLIENT_SECRET` | a service account, which wins over a key |
    /// | `KEYCARD_API_BASE_URL` | the base URL |
    /// | `KEYCARD_API_CUSTOM_HEADERS` | `Name: value`, one a line |
    pub fn from_env() -> Self {
        let (credentials, headers) = (Credentials::from_env(), headers_from_env());
        let mut builder = Self { credentials, headers, ..Self::default() };
        builder.transport.base = base_from_env();
        builder
    }

    /// Authenticates with an API key, in place of any other credentials. Space around it is
    /// trimmed, and so is a byte order mark.
    pub fn api_key(mut self, key: impl AsRef<str>) -> Self {
        self.credentials = Credentials::api_key(key.as_ref(), "the argument of api_key");
        self
    }

    /// Authenticates as a service account, in place of any other credentials.
    ///
    /// Its token comes from `{base}/service-account-token`, and is cached and renewed early.
    pub fn service_account(
        mut self,
        client_id: impl AsRef<str>,
        client_secret: impl AsRef<str>,
    ) -> Self {
        let from = ["the argument client_id", "the argument client_secret"];
        self.credentials =
            Credentials::service_account(client_id.as_ref(), client_secret.as_ref(), from);
        self
    }

    /// Where the API is. A path in it is kept. The default is `https://api.keycard.ai`.
    pub fn base_url(mut self, url: impl AsRef<str>) -> Self {
        self.transport.base = BaseUrl::parse(url.as_ref());
        self
    }

    /// Allows an `http://` base beyond loopback, which sends the credentials unencrypted.
    pub fn allow_insecure_http(mut self, allow: bool) -> Self {
        self.transport.allow_insecure_http = allow;
        self
    }

    /// Sends a header with every request, token requests included, in place of any of that name.
    ///
    /// Those that carry credentials or frame the message, such as `Authorization` and `Host`, are
    /// refused. No later call undoes a refusal here.
    pub fn header(mut self, name: impl AsRef<str>, value: impl AsRef<str>) -> Self {
        self.headers = self.headers.and_then(|mut headers| {
            headers.set_checked(name.as_ref(), value.as_ref())?;
            Ok(headers)
        });
        self
    }

    /// The longest that one attempt may take, from the name lookup to the body's last byte, with
    /// any token request that it needs. The default is 60 seconds.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = timeout;
        self
    }

    /// How many times a request is repeated after a transient failure. The default is 2.
    pub fn max_retries(mut self, retries: u32) -> Self {
        self.retry.max_retries = retries;
        self
    }

    /// The pause before the first retry. It then doubles, up to 8 seconds, and each pause is cut
    /// by up to a quarter at random. The default is half a second.
    pub fn retry_backoff(mut self, first_pause: Duration) -> Self {
        self.retry.backoff = first_pause;
        self
    }

    /// The longest `Retry-After` to wait out. A longer one fails at once, with
    /// [`Error::retry_after`] set. The default is 60 seconds.
    pub fn max_retry_after(mut self, wait: Duration) -> Self {
        self.retry.max_retry_after = wait;
        self
    }

    /// Calls `observe` before each pause, with the error and the length of the pause, so that a
    /// program can say why it waits. It runs on the caller's thread, and replaces any earlier one.
    ///
    /// ```
    /// let builder = keycard_client::Client::builder()
    ///     .on_retry(|error, wait| eprintln!("retrying in {wait:.1?}: {error}"));
    /// ```
    pub fn on_retry(mut self, observe: impl Fn(&Error, Duration) + Send + Sync + 'static) -> Self {
        self.on_retry = Some(retry::Observer(Arc::new(observe)));
        self
    }

    /// The largest reply body to accept, in bytes after decompression. The default is 16 MiB.
    ///
    /// It bounds [memory](crate::manual::settings#memory) too. A reply is refused if reading it might
    /// take more than 12 times this, or 32 MiB if that is more. That is a worst-case estimate: a
    /// reply of very many small values may be refused though it would have fitted.
    pub fn max_reply_size(mut self, bytes: u64) -> Self {
        self.transport.max_reply_size = bytes;
        self
    }

    /// Trusts the certificates in this PEM text **and no others**.
    ///
    /// Without it, the client trusts those in `SSL_CERT_FILE` if that is set. Otherwise it trusts
    /// Mozilla's roots, or the system's under the `platform-verifier` feature.
    pub fn root_certificates(mut self, pem: impl AsRef<[u8]>) -> Self {
        self.transport.roots = Some(Roots::from_pem(pem.as_ref()));
        self
    }

    /// Sends every request through this HTTP or HTTPS `CONNECT` proxy.
    ///
    /// Without it, the client follows `HTTPS_PROXY` or `HTTP_PROXY`, then `ALL_PROXY`, except for
    /// loopback and the hosts in `NO_PROXY`.
    pub fn proxy(mut self, url: impl AsRef<str>) -> Self {
        self.transport.proxy = ProxyChoice::url(url.as_ref());
        self
    }

    /// Connects directly, whatever the environment says.
    pub fn no_proxy(mut self) -> Self {
        self.transport.proxy = ProxyChoice::Direct;
        self
    }

    /// Makes the client. Nothing is sent.
    ///
    /// # Errors
    ///
    /// If there are no credentials, or a setting or a variable is unusable.
    pub fn build(self) -> Result<Client, Error> {
        let (credentials, headers) = (self.credentials?, self.headers?);
        check_timeout(self.timeout)?;
        if self.transport.max_reply_size == 0 {
            return Err(Error::invalid_input("max_reply_size must be more than zero"));
        }
        let transport = Transport::new(self.transport, self.lookup)?;
        let tokens = PerProcess::new(TokenCache::default());
        let Self { timeout, retry, on_retry, .. } = self;
        let session = Session { transport, credentials, tokens, headers, timeout, retry, on_retry };
        Ok(Client { session: Arc::new(session) })
    }
}

/// An empty variable is an error. If it counted as unset, a staging secret would go to production.
fn base_from_env() -> Result<BaseUrl, Error> {
    let url = env::get(env::BASE_URL)?;
    BaseUrl::parse(url.as_deref().unwrap_or(DEFAULT_BASE_URL))
        .map_err(|error| error.in_variable(env::BASE_URL))
}

fn headers_from_env() -> Result<Headers, Error> {
    let lines = env::get(env::CUSTOM_HEADERS)?.unwrap_or_default();
    let mut headers = Headers::default();
    for (index, line) in lines.lines().enumerate().filter(|(_, line)| !line.trim().is_empty()) {
        line.split_once(':')
            .ok_or_else(|| Error::invalid_input("expected `Name: value`"))
            .and_then(|(name, value)| headers.set_checked(name.trim(), value))
            .map_err(|error| {
                error.in_variable(&format!("{}, line {}", env::CUSTOM_HEADERS, index + 1))
            })?;
    }
    Ok(headers)
}
