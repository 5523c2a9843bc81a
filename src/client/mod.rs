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
/// Clones are cheap, and share their connections and their token. Requests run on the caller's
/// thread. After `fork()`, the child opens connections and gets a token of its own.
///
/// ```
/// use keycard_client::Client;
/// # use keycard_client::testing::FakeServer;
/// # let server = FakeServer::start(3)?;
/// # let (key, url) = (FakeServer::API_KEY, server.url());
///
/// let client = Client::builder().api_key(key).base_url(url).build()?;
/// for user in client.users("acme") {
///     println!("{}", user?.id());
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Client {
    session: Arc<Session>,
}

impl Client {
    /// A builder that reads none of the `KEYCARD_API_*` variables.
    pub fn builder() -> ClientBuilder {
        ClientBuilder::default()
    }

    /// A client set up by the environment. See [`ClientBuilder::from_env`] for the variables.
    ///
    /// # Errors
    ///
    /// If there are no credentials, or a variable is unusable.
    pub fn from_env() -> Result<Self, Error> {
        ClientBuilder::from_env().build()
    }

    /// Lists the users of an organization, named by its ID or its label.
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
    /// [`role`](UsersRequest::role) narrows the list, and [`iter`](Request::iter) fetches its pages
    /// as they are needed. After an error, [`resume_cursor`](crate::list::Iter::resume_cursor) says
    /// where to go on.
    ///
    /// The newest official SDK no longer has this route. If the service answers 404 or 410, see
    /// [`zone_users`](Self::zone_users); the client never switches by itself, as their roles differ.
    pub fn users(&self, organization: impl AsRef<str>) -> UsersRequest {
        UsersRequest::new(&self.session, organization.as_ref())
    }

    /// Fetches an organization, named by its ID or its label.
    pub fn organization(&self, organization: impl AsRef<str>) -> GetRequest<Organization> {
        let name = segment("organization", organization.as_ref());
        GetRequest::new(&self.session, name.map(|name| format!("/organizations/{name}")))
    }

    /// Lists the users of a zone. An organization's own people are in the zone that it names.
    ///
    /// ```
    /// # let server = keycard_client::testing::FakeServer::start(3)?;
    /// # let client = server.client();
    /// let organization = client.organization("acme").send()?;
    /// let zone_id = organization.zone_id().ok_or("the organization names no zone")?;
    /// for user in client.zone_users(zone_id) {
    ///     println!("{}", user?.email());
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn zone_users(&self, zone_id: impl AsRef<str>) -> ZoneUsersRequest {
        ZoneUsersRequest::new(&self.session, zone_id.as_ref())
    }

    /// Lists `/organizations` or a route under it, each item as a `T`. These answer with `items` and
    /// `page_info`; for `/zones` and the routes under it, use [`zone_list`](Self::zone_list). The
    /// path is guarded as [`get`](Self::get)'s is, and the list is checked as one of users is.
    ///
    /// It is the way to those who have access and are in neither list of users:
    /// `/organizations/{id}/invitations`, `/organizations/{id}/service-accounts`, and each account's
    /// `/organizations/{id}/service-accounts/{id}/credentials`. None of these is known to take
    /// `role` or `expand`.
    ///
    /// ```no_run
    /// # let client = keycard_client::Client::from_env()?;
    /// for account in client.list::<serde_json::Value>("/organizations/acme/service-accounts") {
    ///     println!("{}", account?["name"]);
    /// }
    /// # Ok::<(), keycard_client::Error>(())
    /// ```
    pub fn list<T: DeserializeOwned>(&self, path: &str) -> Request<OrganizationRoute, T> {
        Request::of_items(&self.session, path)
    }

    /// Lists `/zones` or a route under it, each item as a `T`. These answer with `items` and
    /// `pagination`. In all else it is like [`list`](Self::list).
    ///
    /// A review may want `/zones`, and under `/zones/{id}`: `/applications`, `/sessions` and
    /// `/delegated-grants`. The request has the filters of a zone's users, which another route may
    /// refuse or ignore. Give that route's own with [`query_param`](Request::query_param).
    ///
    /// ```no_run
    /// # let client = keycard_client::Client::from_env()?;
    /// for zone in client.zone_list::<serde_json::Value>("/zones") {
    ///     println!("{}", zone?["id"]);
    /// }
    /// # Ok::<(), keycard_client::Error>(())
    /// ```
    pub fn zone_list<T: DeserializeOwned>(&self, path: &str) -> Request<ZoneRoute, T> {
        Request::of_items(&self.session, path)
    }

    /// Fetches any path under the base URL as a `T`, with the client's credentials, retries and
    /// limits. It is one request: of a list, it gives **one page**, where [`list`](Self::list) and
    /// [`zone_list`](Self::zone_list) give all.
    ///
    /// The path starts with `/` and is percent-encoded already. A URL, a query, and a `.` or `..`
    /// segment are refused, so the credentials cannot be sent anywhere else.
    ///
    /// ```
    /// # let server = keycard_client::testing::FakeServer::start(3)?;
    /// # let client = server.client();
    /// let reply: serde_json::Value = client.get("/organizations/acme").send()?;
    /// assert_eq!(reply["label"], "acme");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn get<T>(&self, path: &str) -> GetRequest<T> {
        GetRequest::new(&self.session, path_under_base(path))
    }
}
