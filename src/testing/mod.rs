//! A fake Keycard API on loopback, to test your own code against. [The
//! manual](crate::manual::testing) has a complete example.
//!
//! ```
//! use keycard_client::testing::{FakeServer, Fault};
//!
//! let server = FakeServer::start(250)?;
//! server.script([Fault::none(), Fault::status(503), Fault::cut_short()]);
//!
//! let users = server.client().users("acme").fetch_all()?;
//! assert_eq!(users.len(), 250);
//! assert_eq!(server.requests().len(), 5); // three pages and two retries
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod api;
mod edit;
mod fault;
mod listener;
mod organizations;
mod paging;
mod params;
mod people;
mod request;
mod response;
mod users;
mod zone;
mod zone_filter;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{fmt, io};

pub use fault::Fault;
pub use request::RecordedRequest;

use crate::{Client, ClientBuilder, User, ZoneUser};
use api::Api;
use listener::Listener;
use people::People;

/// A real HTTP server on a free loopback port, which stops when dropped.
///
/// It serves the token route, the organization route and both lists of users. Every organization
/// name has the same users. `GET /organizations` lists one organization, whose label is `acme`.
///
/// The server is strict, so that a wrong request fails your test. Wrong credentials get a 401. An
/// unknown parameter, a value out of range or a cursor that it did not issue gets a 400. It follows
/// the API's published description, and has not been compared with the live service. Its filters
/// and searches do not ignore letter case, so `exact_email` misses an address in other capitals.
///
/// ```
/// use keycard_client::Client;
/// use keycard_client::testing::FakeServer;
///
/// let server = FakeServer::start(3)?;
/// let client = Client::builder().base_url(server.url()).api_key("wrong").build()?;
/// assert_eq!(client.users("acme").page().unwrap_err().status(), Some(401));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct FakeServer {
    url: String,
    api: Arc<Api>,
    _listener: Listener,
}

impl FakeServer {
    /// The API key that the server accepts.
    pub const API_KEY: &str = "fake-api-key";
    /// The ID of the service account that the server accepts.
    pub const CLIENT_ID: &str = "fake-client-id";
    /// The secret of that service account.
    pub const CLIENT_SECRET: &str = "fake-client-secret";
    /// The ID of every organization's zone.
    pub const ZONE_ID: &str = "fake-zone";

    /// Starts a server with this many made-up users. They are the same on every run.
    ///
    /// Both routes list the same users:
    ///
    /// * Their IDs are `user-0000001`, `user-0000002` and so on.
    /// * Users 1, 11, 21 and so on are admins, and hold the made-up zone role `fake-operator`.
    /// * Users 21, 121 and so on hold `platform/admin` directly. Users 41, 141 and so on hold it
    ///   through the group `fake-admins`. User 61 holds it with another zone as its scope.
    /// * Every seventeenth user is disabled.
    /// * Every twenty-fifth user has no email on the organization's route.
    /// * Every fourth user is in the group `fake-group`, which grants the role `fake-auditor`.
    /// * Every third user is external, and is in the group `fake-directory`.
    /// * Every fifth user has a password.
    ///
    /// # Errors
    ///
    /// Returns an error if the server cannot open a port or start a thread.
    pub fn start(users: usize) -> io::Result<Self> {
        Self::serve(People::MadeUp(users, people::user), People::MadeUp(users, people::zone_user))
    }

    /// Starts a server with your own users. Each route lists them in the order given.
    ///
    /// A zone's user has only the fields that you give. To list by
    /// [`role`](crate::ZoneUsersRequest#method.role), give every user `role_assignments`. A user
    /// without `groups` is in no group.
    ///
    /// ```
    /// use keycard_client::testing::FakeServer;
    ///
    /// let user = serde_json::from_value(serde_json::json!({
    ///     "id": "u1", "role": "org_admin", "status": "disabled", "source": "https://example.com",
    ///     "created_at": "2020-01-01T00:00:00Z", "updated_at": "2020-01-01T00:00:00Z",
    /// }))?;
    /// let server = FakeServer::with_users(&[user], &[])?;
    /// assert_eq!(server.client().users("acme").page()?.items()[0].id(), "u1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Returns an error if the server cannot open a port or start a thread.
    pub fn with_users(users: &[User], zone_users: &[ZoneUser]) -> io::Result<Self> {
        Self::serve(People::given(users)?, People::given(zone_users)?)
    }

    fn serve(users: People, zone_users: People) -> io::Result<Self> {
        let api = Arc::new(Api::new(users, zone_users));
        let listener = Listener::start(Arc::clone(&api))?;
        Ok(Self { url: format!("http://{}", listener.address), api, _listener: listener })
    }

    /// The base URL, such as `http://127.0.0.1:49152`.
    pub fn url(&self) -> &str {
        &self.url
    }

    /// Returns a builder with this server's URL and API key. Its retry backoff is one millisecond,
    /// so that tests run quickly.
    pub fn client_builder(&self) -> ClientBuilder {
        Client::builder()
            .base_url(self.url())
            .api_key(Self::API_KEY)
            .retry_backoff(Duration::from_millis(1))
    }

    /// Returns a client for this server, with the settings of
    /// [`client_builder`](Self::client_builder).
    pub fn client(&self) -> Client {
        self.client_builder()
            .build()
            .expect("a loopback HTTP client reads nothing that could be wrong")
    }

    /// Queues faults for the coming requests.
    ///
    /// Each request takes the next fault from the queue, whatever its route. Retries and token
    /// requests take one too. When the queue is empty, requests are served normally.
    pub fn script(&self, faults: impl IntoIterator<Item = Fault>) {
        let faults: Vec<Fault> = faults.into_iter().collect();
        lock(&self.api.script).extend(faults);
    }

    /// Revokes every token issued so far, so that using one gets a 401.
    pub fn revoke_tokens(&self) {
        self.api.revoke_tokens();
    }

    /// Returns every request received so far, in order of arrival.
    pub fn requests(&self) -> Vec<RecordedRequest> {
        lock(&self.api.log).clone()
    }
}

impl fmt::Debug for FakeServer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FakeServer").field("url", &self.url).finish_non_exhaustive()
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
