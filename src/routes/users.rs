//! `GET /organizations/{organization_id}/users`

use std::sync::Arc;

use super::list::{Iter, Page, Pages, Request, Route, Sealed};
use crate::message::path::segment;
use crate::message::query::{Cursors, key};
use crate::pager::Subject;
use crate::session::Session;
use crate::{PageInfo, Permissions, Role, User, decode};

/// A request for an organization's users, from [`Client::users`](crate::Client::users).
///
/// End it with [`iter`](Self::iter), [`pages`](Self::pages) or [`page`](Self::page). An argument
/// that is out of range is reported then, before anything is sent.
///
/// ```
/// use keycard_client::Role;
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let client = server.client();
///
/// let admins = client.users("acme").role(Role::Admin).iter().collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(admins.len(), 25);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type UsersRequest<T = User> = Request<OrganizationRoute, T>;

/// Extra fields for [`UsersRequest::expand`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Expand {
    /// Fills [`User::permissions`] and [`UsersPage::permissions`].
    Permissions,
    /// Accepted by this route, but without effect. The zone route
    /// [does count](crate::ZoneExpand::TotalCount).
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
    /// Lists only the users with this role.
    ///
    /// The route takes one role. A second, different one is refused, because dropping the first
    /// would give a shorter list than was meant.
    pub fn role(mut self, role: Role) -> Self {
        self.query.add_single("role", key::ROLE, role.as_str());
        self
    }

    /// Asks for extra fields. Each call adds one `expand[]`.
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
/// assert_eq!(page.items().len(), 50);
/// assert!(page.permissions().is_some_and(|caller| caller.allows("users", "list")));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type UsersPage<T = User> = Page<OrganizationRoute, T>;

impl<T> UsersPage<T> {
    /// Where this page lies in the list.
    pub fn page_info(&self) -> &PageInfo {
        &self.body.paging
    }

    /// What the caller may do in the organization. Needs [`Expand::Permissions`].
    pub fn permissions(&self) -> Option<&Permissions> {
        self.body.permissions.as_ref()
    }
}

/// An organization's users, page by page, under the same rules as [`UsersIter`].
///
/// ```
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let client = server.client();
/// let mut sizes = Vec::new();
/// for page in client.users("acme").pages() {
///     sizes.push(page?.items().len());
/// }
/// assert_eq!(sizes, [100, 100, 50]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type UsersPages<T = User> = Pages<OrganizationRoute, T>;

/// An iterator over an organization's users, which fetches a page at a time as they are needed.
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
/// It yields either [the whole list](crate::manual::errors#a-whole-list), or a part of it and then
/// one error. So **handle each `Result`**: `.flatten()` and `.filter_map(Result::ok)` drop the only
/// sign of a short list, and `.count()` counts the error as a user.
///
/// One such pass through a list is a *walk*. From `before` it goes backward, nearest user first. With
/// `after` as well, it only yields an error. After an error,
/// [`resume_cursor`](Iter::resume_cursor) says where to go on:
///
/// ```
/// # use keycard_client::testing::{FakeServer, Fault};
/// # let server = FakeServer::start(250)?;
/// # let client = server.client();
/// # server.script([Fault::none(), Fault::status(400)]);
/// let request = client.users("acme");
/// let mut users = Vec::new();
///
/// let mut walk = request.clone().iter();
/// if walk.try_for_each(|user| user.map(|user| users.push(user))).is_err() {
///     // Try once more, from where the walk stopped.
///     let rest = match walk.resume_cursor() {
///         Some(cursor) => request.after(cursor),
///         None => request,
///     };
///     for user in rest {
///         users.push(user?);
///     }
/// }
/// assert_eq!(users.len(), 250);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type UsersIter<T = User> = Iter<OrganizationRoute, T>;

/// `GET /organizations/{organization_id}/users`, and the routes of
/// [`Client::list`](crate::Client::list), which page as it does.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct OrganizationRoute;

impl Route for OrganizationRoute {}

impl Sealed for OrganizationRoute {
    type Paging = PageInfo;

    const CURSORS: Cursors = Cursors::Short;
}
