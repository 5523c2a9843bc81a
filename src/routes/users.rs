//! `GET /organizations/{organization_id}/users`

use std::sync::Arc;

use super::listing::{Listing, Route, listing};
use crate::decode::UsersBody;
use crate::message::query::{Window, segment};
use crate::message::reply::Head;
use crate::pager::{Body, Direction, Items, Link, Pages};
use crate::session::Session;
use crate::{Error, PageInfo, Permissions, Role, User};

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
#[derive(Clone, Debug)]
#[must_use = "a request sends nothing until it is ended with iter, pages or page"]
pub struct UsersRequest {
    listing: Listing<UsersBody>,
    window: Window,
}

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
        Self { listing: Listing::new(session, path), window: Window::default() }
    }

    /// Lists only the users with this role.
    ///
    /// The route takes one role. A second, different one is refused, because dropping the first
    /// would give a shorter list than was meant.
    pub fn role(mut self, role: Role) -> Self {
        let query = &mut self.listing.query;
        if query.param("role").is_some_and(|first| first != role.as_str()) {
            query.refuse("role can be given once: make one request for each role");
        }
        query.add_choice("role", "role", role.as_str());
        self
    }

    /// Asks for extra fields. Each call adds one `expand[]`.
    pub fn expand(mut self, expand: Expand) -> Self {
        let value = match expand {
            Expand::Permissions => "permissions",
            Expand::TotalCount => "total_count",
        };
        self.listing.query.add_choice("expand", "expand[]", value);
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
#[derive(Clone, Debug)]
pub struct UsersPage {
    body: UsersBody,
    head: Head,
}

impl UsersPage {
    /// Where this page lies in the list.
    pub fn page_info(&self) -> &PageInfo {
        &self.body.page_info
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
#[derive(Debug)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct UsersPages(Pages<Listing<UsersBody>>);

/// An organization's users, fetched a page at a time as they are needed.
///
/// It yields either the whole list, or a part of it and then one error. So **handle each
/// `Result`**: `.flatten()` and `.filter_map(Result::ok)` drop the only sign of a short list.
/// From `before` it walks backward, nearest user first. With `after` as well, it only yields an
/// error.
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
#[derive(Debug)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct UsersIter(Items<Listing<UsersBody>, User>);

listing!(UsersRequest, UsersPage, UsersPages, UsersIter, User);

impl Route for UsersBody {
    const NOT_FOUND_HINT: &str = "if the organization exists, the service may have retired this route: \
        try the zone route (Client::zone_users, or `keycard-users zone`), whose roles differ";
}

impl Body for UsersBody {
    type Item = User;

    fn link(&self, direction: Direction) -> Link<'_> {
        let info = &self.page_info;
        match direction {
            Direction::Forward => Link {
                more: info.has_next_page(),
                cursor: info.end_cursor(),
                field: "page_info.end_cursor",
            },
            Direction::Backward => Link {
                more: info.has_prev_page(),
                cursor: info.start_cursor(),
                field: "page_info.start_cursor",
            },
        }
    }

    fn items_mut(&mut self) -> &mut Vec<User> {
        &mut self.items.0
    }
}
