//! `GET /organizations/{organization_id}/users`

use std::sync::Arc;

use super::list::{Iter, Page, Pages, Request, Route, Sealed};
use crate::message::path::segment;
use crate::message::query::{Cursors, key};
use crate::pager::Subject;
use crate::session::Session;
use crate::{PageInfo, Permissions, Role, User, decode};

/// A request for an organization's users, created by [`Client::users`](crate::Client::users).
///
/// Set any options, and then call [`fetch_all`](Self::fetch_all), [`iter`](Self::iter),
/// [`pages`](Self::pages) or [`page`](Self::page). An invalid argument is reported as the first
/// result, before anything is sent.
///
/// ```
/// use keycard_client::Role;
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let client = server.client();
///
/// let admins = client.users("acme").role(Role::Admin).fetch_all()?;
/// println!("{} admins", admins.len());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type UsersRequest<T = User> = Request<OrganizationRoute, T>;

/// The optional fields that [`UsersRequest::expand`] can request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Expand {
    /// Requests [`User::permissions`] and [`UsersPage::permissions`].
    Permissions,
    /// This route accepts the value but ignores it. For a count of the users, use [the zone
    /// route](crate::Client::zone_users).
    TotalCount,
}

impl UsersRequest {
    pub(crate) fn new(session: &Arc<Session>, organization: &str) -> Self {
        let path = segment("organization", organization)
            .map(|name| format!("/organizations/{name}/users"));
        let advice = "if the organization exists, the service may have retired this route: \
            try Client::zone_users, whose roles differ";
        Self::at(session, path, decode::page, Subject::Users, advice)
    }
}

impl<T> UsersRequest<T> {
    /// Asks the server for only the users with this role.
    ///
    /// The listing fails if a user has another known role. If the server ignores the filter, a user
    /// with an unknown role goes unnoticed, so check each user's role before you grant access.
    ///
    /// The route accepts only one role. Setting a second, different role is an error, because
    /// dropping the first would silently leave users out.
    pub fn role(mut self, role: Role) -> Self {
        self.query.add_single("role", key::ROLE, role.as_str());
        self
    }

    /// Requests optional fields. Each call adds one `expand[]` parameter.
    pub fn expand(mut self, expand: Expand) -> Self {
        let value = match expand {
            Expand::Permissions => "permissions",
            Expand::TotalCount => "total_count",
        };
        self.query.add_choice("expand", "expand[]", value);
        self
    }
}

/// One page of an organization's users.
///
/// ```
/// use keycard_client::Expand;
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let client = server.client();
///
/// let page = client.users("acme").page_size(50).expand(Expand::Permissions).page()?;
/// assert!(page.permissions().is_some_and(|caller| caller.allows("users", "list")));
/// for user in &page {
///     println!("{}", user.id());
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type UsersPage<T = User> = Page<OrganizationRoute, T>;

impl<T> UsersPage<T> {
    /// Returns the page's cursors, and whether there are more pages.
    pub fn page_info(&self) -> &PageInfo {
        &self.body.paging
    }

    /// Returns what your credentials may do in the organization. Request it with
    /// [`Expand::Permissions`].
    pub fn permissions(&self) -> Option<&Permissions> {
        self.body.permissions.as_ref()
    }
}

/// An iterator over the pages of an organization's users. It makes the same checks as
/// [`UsersIter`], and also ends at its first error.
///
/// ```
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let client = server.client();
/// for page in client.users("acme").pages() {
///     println!("a page of {} users", page?.items().len());
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type UsersPages<T = User> = Pages<OrganizationRoute, T>;

/// An iterator over an organization's users, which fetches each page when it is needed.
///
/// ```
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let client = server.client();
/// for user in client.users("acme").iter() {
///     println!("{}", user?.id());
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Handling errors
///
/// If a request fails, or the replies show that [the list is
/// incomplete](crate::manual::errors#how-an-incomplete-list-is-detected), the iterator ends with an
/// error. That error is the only sign of a truncated list, so **check each `Result` before any adapter
/// can drop it**, or call [`fetch_all`](Request::fetch_all). For example, `flatten` always drops it,
/// and `zip` can. `count` counts it as a user. After you skip items, the error may come twice.
///
/// If you leave a listing early, the checks at its end do not run.
///
/// Collect the users before you remove any. Otherwise the server may skip some, without an error.
///
/// # Listing backward
///
/// If the request has a `before` cursor, the iterator goes backward and yields the nearest user
/// first. If it has both `before` and `after`, the iterator yields only an error.
///
/// # Resuming
///
/// After a failed request, [`resume_cursor`](Iter::resume_cursor) tells you where to continue. This
/// example resumes once, and only after a temporary failure. It never resumes after a
/// [`Pagination`](crate::ErrorKind::Pagination) error, for which
/// [`is_retryable`](crate::Error::is_retryable) is false.
///
/// ```
/// use std::collections::HashSet;
/// # use keycard_client::testing::{FakeServer, Fault};
/// # let server = FakeServer::start(250)?;
/// # let client = server.client();
/// # server.script([Fault::none(), Fault::status(503), Fault::status(503), Fault::status(503)]);
///
/// let request = client.users("acme");
/// let mut users = Vec::new();
/// let mut listing = request.clone().iter();
/// let outcome = listing.try_for_each(|user| user.map(|user| users.push(user)));
///
/// if let Err(error) = outcome {
///     if !error.is_retryable() {
///         return Err(error.into());
///     }
///     let rest = match listing.resume_cursor() {
///         Some(cursor) => request.after(cursor),
///         None => request,
///     };
///     // The new listing does not know the earlier users, so check for repeats here.
///     let earlier: HashSet<String> = users.iter().map(|user| user.id().to_owned()).collect();
///     for user in rest {
///         let user = user?;
///         if earlier.contains(user.id()) {
///             return Err("the list changed while it was read; start over".into());
///         }
///         users.push(user);
///     }
/// }
/// println!("{} users", users.len());
/// # assert_eq!(users.len(), 250);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// **The client does not check a resumed listing against the users before it, or against a zone's
/// count.** For an audit, do not resume. Raise [`max_retries`](crate::ClientBuilder::max_retries)
/// so that the listing survives a longer outage, or start over.
pub type UsersIter<T = User> = Iter<OrganizationRoute, T>;

/// Marks a request that uses the pagination format of `GET /organizations/{organization_id}/users`.
/// The routes of [`Client::list`](crate::Client::list) use it too.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct OrganizationRoute;

impl Route for OrganizationRoute {}

impl Sealed for OrganizationRoute {
    type Paging = PageInfo;

    const CURSORS: Cursors = Cursors::Short;
}
