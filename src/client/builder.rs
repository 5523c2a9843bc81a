//! A client's settings, from code and from the environment.

use std::sync::Arc;
use std::time::Duration;

use crate::message::headers::Headers;
use crate::message::options::check_timeout;
use crate::session::Session;
use crate::session::credentials::{self, Credentials};
use crate::session::retry;
use crate::session::shutdown::Shutdown;
use crate::session::token_cache::TokenCache;
use crate::system::env;
use crate::system::per_process::PerProcess;
use crate::transport::{BaseUrl, Lookup, ProxyChoice, Roots, Settings, Transport};
use crate::{Client, Error};

const DEFAULT_BASE_URL: &str = "https://api.keycard.ai";

/// Configures a [`Client`].
///
/// The methods do not fail. [`build`](Self::build) reports an invalid setting, unless a later call
/// has replaced it.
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
#[must_use = "a builder does nothing until you call build"]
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
                max_idle_connections: 3,
            },
            lookup: Lookup::SYSTEM,
            timeout: Duration::from_secs(60),
            retry: retry::Policy::default(),
            on_retry: None,
        }
    }
}

impl ClientBuilder {
    /// Returns a builder that starts from the same environment variables as the official SDKs.
    /// Later calls on the builder override them.
    ///
    /// | Variable | Meaning |
    /// |---|---|
    /// | `KEYCARD_API_CLIENT_ID`, `KEYCARD_API_CLIENT_SECRET` | A [service account](crate::manual::settings#credentials). |
    /// | `KEYCARD_API_API_KEY` | An API key, which is used if no service account is set. |
    /// | `KEYCARD_API_BASE_URL` | The base URL. |
    /// | `KEYCARD_API_CUSTOM_HEADERS` | Extra headers, with one `Name: value` on each line. |
    pub fn from_env() -> Self {
        let (credentials, headers) = (Credentials::from_env(), headers_from_env());
        let mut builder = Self { credentials, headers, ..Self::default() };
        builder.transport.base = base_from_env();
        builder
    }

    /// Authenticates with an API key, replacing any other credentials.
    ///
    /// Whitespace and invisible characters around the key, such as a byte order mark, are removed.
    pub fn api_key(mut self, key: impl AsRef<str>) -> Self {
        self.credentials = Credentials::api_key(key.as_ref(), "the argument of api_key");
        self
    }

    /// Authenticates as a service account, replacing any other credentials.
    ///
    /// The client requests a token from `{base}/service-account-token`, caches it, and renews it
    /// before it expires.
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

    /// Sets the API's base URL, which may include a path. The default is `https://api.keycard.ai`.
    pub fn base_url(mut self, url: impl AsRef<str>) -> Self {
        self.transport.base = BaseUrl::parse(url.as_ref());
        self
    }

    /// Allows an `http://` base URL for a host other than loopback. The credentials are then sent
    /// unencrypted.
    pub fn allow_insecure_http(mut self, allow: bool) -> Self {
        self.transport.allow_insecure_http = allow;
        self
    }

    /// Adds a header to every request, including token requests. It replaces any earlier header of
    /// the same name.
    ///
    /// Headers that carry credentials or frame the message, such as `Authorization` and `Host`, are
    /// refused. After an invalid header, [`build`](Self::build) fails even if you set it again.
    ///
    /// The value may be a secret, so an error hides it if the server echoes it.
    pub fn header(mut self, name: impl AsRef<str>, value: impl AsRef<str>) -> Self {
        self.headers = self.headers.and_then(|mut headers| {
            headers.set_checked(name.as_ref(), value.as_ref())?;
            Ok(headers)
        });
        self
    }

    /// Sets the time limit for one attempt at a request. The default is 60 seconds.
    ///
    /// It covers everything from the name lookup to the last byte of the reply, including any token
    /// request. Each retry gets the same time again. To limit a whole listing, use
    /// [`deadline`](crate::list::Request::deadline).
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = timeout;
        self
    }

    /// Sets how many times each request is retried after a temporary failure. The default is 2.
    ///
    /// Threads that share one rate limit need more, such as 10.
    pub fn max_retries(mut self, retries: u32) -> Self {
        self.retry.max_retries = retries;
        self
    }

    /// Sets the pause before the first retry. The default is half a second.
    ///
    /// The pause doubles with each retry, up to 8 seconds. Each pause is shortened at random by up
    /// to a quarter. If the server asks for a wait above zero, that wait replaces the pause.
    pub fn retry_backoff(mut self, first_pause: Duration) -> Self {
        self.retry.backoff = first_pause;
        self
    }

    /// Sets the longest `Retry-After` that the client waits for. The default is 60 seconds.
    ///
    /// If the server asks for a longer wait, the request fails immediately, and
    /// [`Error::retry_after`] returns that wait.
    pub fn max_retry_after(mut self, wait: Duration) -> Self {
        self.retry.max_retry_after = wait;
        self
    }

    /// Sets a callback that runs before each retry, so that a program can say why it is waiting.
    ///
    /// The callback receives the error and the length of the pause. It runs on the thread that made
    /// the request. A second call to this method replaces the first callback.
    ///
    /// ```
    /// let builder = keycard_client::Client::builder()
    ///     .on_retry(|error, wait| eprintln!("retrying in {wait:.1?}: {error}"));
    /// ```
    pub fn on_retry(mut self, observe: impl Fn(&Error, Duration) + Send + Sync + 'static) -> Self {
        self.on_retry = Some(retry::Observer(Arc::new(observe)));
        self
    }

    /// Sets the largest reply body to accept, in bytes, whether compressed or not. The default is
    /// 16 MiB.
    ///
    /// This also limits [memory use](crate::manual::settings#memory). A reply is refused if parsing
    /// it might need more than 12 times this size, or more than 32 MiB if that is larger. The
    /// estimate assumes the worst case, so a reply with very many small values may be refused even
    /// though it would have fitted.
    pub fn max_reply_size(mut self, bytes: u64) -> Self {
        self.transport.max_reply_size = bytes;
        self
    }

    /// Sets how many idle connections the client keeps for reuse. The default is 3, and 0 keeps none.
    ///
    /// If more threads than that share the client, set this to their number, so that each burst of
    /// requests does not open new connections. It does not limit how many requests run at once.
    /// The connections are used in turn, so a high number [can slow a quiet
    /// caller](crate::manual::settings#connections).
    ///
    /// A connection is not reused after 15 idle seconds, but no thread closes it. It holds its socket
    /// and [its memory](crate::manual::performance#scale) until a later request, or until the client
    /// and its clones are dropped.
    pub fn max_idle_connections(mut self, connections: usize) -> Self {
        self.transport.max_idle_connections = connections;
        self
    }

    /// Trusts the certificates in this PEM text **and no others**.
    ///
    /// By default, the client trusts the certificates in the file that `SSL_CERT_FILE` names. If
    /// that is not set, it trusts Mozilla's roots, or the system's with the `platform-verifier`
    /// feature.
    pub fn root_certificates(mut self, pem: impl AsRef<[u8]>) -> Self {
        self.transport.roots = Some(Roots::from_pem(pem.as_ref()));
        self
    }

    /// Sends every request through this HTTP or HTTPS `CONNECT` proxy.
    ///
    /// By default, the client uses `HTTPS_PROXY` or `HTTP_PROXY`, and otherwise `ALL_PROXY`. Those
    /// variables do not apply to loopback or to the hosts in `NO_PROXY`.
    pub fn proxy(mut self, url: impl AsRef<str>) -> Self {
        self.transport.proxy = ProxyChoice::url(url.as_ref());
        self
    }

    /// Connects directly, ignoring any proxy in the environment.
    pub fn no_proxy(mut self) -> Self {
        self.transport.proxy = ProxyChoice::Direct;
        self
    }

    /// Creates the client. This sends no request.
    ///
    /// # Errors
    ///
    /// Returns an error if there are no credentials, or if a setting or a variable is invalid.
    pub fn build(self) -> Result<Client, Error> {
        let (credentials, headers) = (self.credentials?, self.headers?);
        check_timeout(self.timeout)?;
        if self.transport.max_reply_size == 0 {
            return Err(Error::invalid_input("max_reply_size must be more than zero"));
        }
        let transport = Transport::new(self.transport, self.lookup)?;
        let session = Session {
            transport,
            credentials,
            tokens: PerProcess::new(TokenCache::default()),
            headers,
            timeout: self.timeout,
            retry: self.retry,
            on_retry: self.on_retry,
            shutdown: Shutdown::new(),
        };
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
