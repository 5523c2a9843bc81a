//! The client, which creates the request for each route.

mod builder;

use std::sync::Arc;

use serde::de::DeserializeOwned;

pub use builder::ClientBuilder;

use crate::list::{OrganizationRoute, Request, ZoneRoute};
use crate::message::path::{path_under_base, segment};
use crate::session::Session;
use crate::{Error, GetRequest, Organization, UsersRequest, ZoneUsersRequest};

/// A blocking client for the Keycard API.
///
/// Create one with [`from_env`](Self::from_env) or [`builder`](Self::builder), and reuse it. Clones
/// are cheap, and they share their connections and their token. To change a credential or a setting,
/// build a new client.
///
/// ```
/// use keycard_client::Client;
/// # use keycard_client::testing::FakeServer;
/// # let server = FakeServer::start(250)?;
/// # let (key, url) = (FakeServer::API_KEY, server.url());
///
/// let client = Client::builder().api_key(key).base_url(url).build()?;
/// for user in client.users("acme") {
///     println!("{}", user?.id());
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Requests run on the calling thread. After `fork()`, the child process opens its own connections
/// and gets its own token.
#[derive(Clone, Debug)]
pub struct Client {
    session: Arc<Session>,
}

impl Client {
    /// Returns a builder with the default settings. It reads none of the `KEYCARD_API_*` variables.
    pub fn builder() -> ClientBuilder {
        ClientBuilder::default()
    }

    /// Creates a client from environment variables, such as a service account's
    /// `KEYCARD_API_CLIENT_ID` and `KEYCARD_API_CLIENT_SECRET`. [`ClientBuilder::from_env`] lists them all.
    ///
    /// # Errors
    ///
    /// Returns an error if no credentials are set, or if a variable has an invalid value.
    pub fn from_env() -> Result<Self, Error> {
        ClientBuilder::from_env().build()
    }

    /// Lists the users of an organization, given its ID or its label.
    ///
    /// ```
    /// use keycard_client::Role;
    /// # let server = keycard_client::testing::FakeServer::start(250)?;
    /// # let client = server.client();
    ///
    /// for user in client.users("acme").role(Role::Admin).iter() {
    ///     let user = user?;
    ///     println!("{} {:?}", user.id(), user.email());
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// [`role`](UsersRequest::role) filters the list, and [`iter`](Request::iter) fetches pages as
    /// they are needed. [`UsersIter`](crate::UsersIter) explains how to handle an error.
    ///
    /// The newest official SDK no longer has this route. If the service answers 404 or 410, use
    /// [`zone_users`](Self::zone_users). The client never switches routes by itself, because the
    /// two routes have different roles.
    pub fn users(&self, organization: impl AsRef<str>) -> UsersRequest {
        UsersRequest::new(&self.session, organization.as_ref())
    }

    /// Fetches an organization, given its ID or its label. Call [`send`](GetRequest::send) for the
    /// organization itself, or [`zone_users`](GetRequest::zone_users) to list its users.
    pub fn organization(&self, organization: impl AsRef<str>) -> GetRequest<Organization> {
        let name = segment("organization", organization.as_ref());
        GetRequest::new(&self.session, name.map(|name| format!("/organizations/{name}")))
    }

    /// Lists the users of a zone, given the zone's ID.
    ///
    /// An organization keeps its own users in one zone, which
    /// [`organization(label).zone_users()`](GetRequest::zone_users) finds for you. Prefer this route
    /// for an audit, because the client checks the list against [the server's
    /// count](crate::manual::errors#the-count). The manual has [complete programs](crate::manual::recipes).
    ///
    /// ```
    /// # let server = keycard_client::testing::FakeServer::start(250)?;
    /// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
    /// for user in client.zone_users(zone_id) {
    ///     println!("{}", user?.email());
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn zone_users(&self, zone_id: impl AsRef<str>) -> ZoneUsersRequest {
        ZoneUsersRequest::new(&self.session, zone_id.as_ref())
    }

    /// Lists `/organizations` or any paginated list under it, and reads each item as a `T`.
    ///
    /// Use it to find [access that the lists of users leave
    /// out](crate::manual::errors#what-the-lists-leave-out), such as invitations, service accounts
    /// and their credentials.
    ///
    /// ```no_run
    /// use serde_json::Value;
    /// # let client = keycard_client::Client::from_env()?;
    ///
    /// for account in client.list::<Value>("/organizations/acme/service-accounts") {
    ///     let account = account?;
    ///     println!("{} {}", account["id"], account["name"]);
    /// }
    /// # Ok::<(), keycard_client::Error>(())
    /// ```
    ///
    /// The listing has the same retries and checks as a listing of users. The path follows the same
    /// rules as in [`get`](Self::get). The routes for invitations and service accounts take
    /// `query_param("expand", "permissions")`. They are not known to accept the request's `role`
    /// method, or the spelling `expand[]` that its `expand` method sends.
    ///
    /// These routes reply with `items` and `page_info`. For `/zones` and the routes under it, use
    /// [`zone_list`](Self::zone_list).
    pub fn list<T: DeserializeOwned>(
        &self,
        path: impl AsRef<str>,
    ) -> Request<OrganizationRoute, T> {
        Request::of_items(&self.session, path.as_ref())
    }

    /// Lists `/zones` or any paginated list under it, and reads each item as a `T`.
    ///
    /// An access review may need `/zones` itself, and each zone's `/applications`, `/sessions` and
    /// `/delegated-grants`. A list under a zone is checked against [the server's
    /// count](crate::manual::errors#the-count), but `/zones` itself has none. If you add a plain
    /// `expand` parameter, the client does not ask for the count, because the server may refuse both
    /// spellings together. Add `query_param("expand", "total_count")` then.
    ///
    /// ```no_run
    /// use serde_json::Value;
    /// # let (client, zone_id) = (keycard_client::Client::from_env()?, "zone");
    ///
    /// let path = format!("/zones/{zone_id}/applications");
    /// for application in client.zone_list::<Value>(path) {
    ///     println!("{}", application?["id"]);
    /// }
    /// # Ok::<(), keycard_client::Error>(())
    /// ```
    ///
    /// Add a route's own parameters with [`query_param`](Request::query_param). For example,
    /// `/sessions` hides nested sessions by default, and with `include_nested=true` it lists every
    /// session that has an initiator. The request also has the filter methods for a zone's users,
    /// which other routes may refuse or ignore. The client itself refuses `email` there. The manual lists
    /// [what to know about each route](crate::manual::errors#what-the-lists-leave-out).
    ///
    /// These routes reply with `items` and `pagination`. In every other way, this method works like
    /// [`list`](Self::list).
    pub fn zone_list<T: DeserializeOwned>(&self, path: impl AsRef<str>) -> Request<ZoneRoute, T> {
        Request::of_items(&self.session, path.as_ref())
    }

    /// Fetches any path under the base URL, and reads the reply as a `T`.
    ///
    /// The request uses the client's credentials, retries and limits. It does not follow
    /// pagination, so for a paginated list it returns **only one page**. Use [`list`](Self::list)
    /// or [`zone_list`](Self::zone_list) to get every page.
    ///
    /// The path must start with `/` and must already be percent-encoded. A full URL, a query, or a
    /// `.` or `..` segment is refused, so that the credentials cannot be sent anywhere else.
    ///
    /// ```
    /// # let server = keycard_client::testing::FakeServer::start(3)?;
    /// # let client = server.client();
    /// let reply: serde_json::Value = client.get("/organizations/acme").send()?;
    /// assert_eq!(reply["label"], "acme");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn get<T>(&self, path: impl AsRef<str>) -> GetRequest<T> {
        GetRequest::new(&self.session, path_under_base(path.as_ref()))
    }

    /// Stops this client and all of its clones, permanently.
    ///
    /// Use it when a program must exit, or a worker must stop, without waiting for a slow server.
    /// Every request in progress, and every later one, fails with
    /// [`ErrorKind::Shutdown`](crate::ErrorKind::Shutdown). Nothing more is sent. An iterator still
    /// yields the users that it already holds, and a new client can continue from its
    /// [`resume_cursor`](crate::list::Iter::resume_cursor).
    ///
    /// It interrupts the wait for a reply, a body, a TLS handshake, a proxy's tunnel, a token or a
    /// retry. **It does not interrupt a name lookup or a TCP connect.** Those run until they finish
    /// or reach the [`timeout`](ClientBuilder::timeout). On Windows, so may a read from a server that
    /// does not respond to the closed connection, as happens under Wine.
    ///
    /// This method does not wait for those requests, but with ureq's `DEBUG` log on it calls your
    /// logger, which can block or panic. You can call it from any thread, more than once, and from
    /// [`on_retry`](ClientBuilder::on_retry). It takes locks, so do not call it from a logger or
    /// inside a signal handler. It does not affect another client from the same builder. In a child
    /// of `fork()`, it does not affect the parent.
    ///
    /// ```
    /// use keycard_client::ErrorKind;
    /// use keycard_client::testing::{FakeServer, Fault};
    ///
    /// let server = FakeServer::start(250)?;
    /// server.script([Fault::status(429).header("Retry-After", "60")]);
    /// let client = server.client();
    ///
    /// let request = client.users("acme");
    /// let worker = std::thread::spawn(|| request.fetch_all());
    /// client.shutdown();
    /// assert_eq!(worker.join().unwrap().unwrap_err().kind(), ErrorKind::Shutdown);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// The manual has [a complete program](crate::manual::recipes#keep-a-fresh-list-in-the-background).
    pub fn shutdown(&self) {
        self.session.shut_down();
    }
}
