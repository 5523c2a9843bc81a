//! `GET /zones/{zone_id}/users`

use std::sync::Arc;

use super::list::{Iter, Page, Pages, Request, Route, Sealed};
use crate::message::query::segment;
use crate::session::Session;
use crate::{Pagination, ZoneUser};

/// A request for a zone's users, from [`Client::zone_users`](crate::Client::zone_users).
///
/// It works like [`UsersRequest`](crate::UsersRequest), with this route's filters.
///
/// ```
/// use keycard_client::SortKey;
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
///
/// let newest_first = client.zone_users(zone_id).search("ada.").sort_descending(SortKey::CreatedAt);
/// for user in newest_first {
///     assert!(user?.email().contains("ada."));
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type ZoneUsersRequest<T = ZoneUser> = Request<ZoneRoute, T>;

/// Extra fields for [`ZoneUsersRequest::expand`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ZoneExpand {
    /// Fills [`ZoneUser::role_assignments`] with **direct grants only**. For those that come
    /// through groups too, add `.query_param("role_source", "all")`.
    RoleAssignments,
    /// Fills [`Pagination::total_count`]. A walk from the start is then checked against it, so
    /// **ask for it where a short list would do harm**.
    TotalCount,
}

/// A field for [`ZoneUsersRequest::sort`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SortKey {
    /// When the user was created.
    CreatedAt,
    /// The email address.
    Email,
    /// When the user last signed in. A user who signs in during the walk moves in this order, and
    /// may be missed unnoticed, or come twice, which is an error.
    AuthenticatedAt,
}

impl SortKey {
    fn as_str(self) -> &'static str {
        match self {
            Self::CreatedAt => "created_at",
            Self::Email => "email",
            Self::AuthenticatedAt => "authenticated_at",
        }
    }
}

impl ZoneUsersRequest {
    pub(crate) fn new(session: &Arc<Session>, zone_id: &str) -> Self {
        let path = segment("zone_id", zone_id).map(|id| format!("/zones/{id}/users"));
        Self::at(session, path)
    }
}

impl<T> ZoneUsersRequest<T> {
    /// Lists only the users who were **directly** granted this role; a grant through a group does
    /// not match. Each call adds a role to match.
    ///
    /// It takes a [role identifier](crate::RoleAssignment::role_identifier), not a
    /// [`Role`](crate::Role).
    pub fn role(mut self, identifier: impl AsRef<str>) -> Self {
        self.query.add_choice("role", "filter[role]", identifier.as_ref());
        self
    }

    /// Lists only the users with exactly this address. Each call adds an address to match.
    pub fn email(mut self, address: impl AsRef<str>) -> Self {
        self.query.add_choice("email", "filter[email]", address.as_ref());
        self
    }

    /// Lists only the users whose email or subject contains this text. Each call adds one `query[]`.
    #[doc(alias = "query")]
    pub fn search(mut self, text: impl AsRef<str>) -> Self {
        self.query.add_choice("search", "query[]", text.as_ref());
        self
    }

    /// Sorts by this field, lowest first. Each further call breaks ties.
    pub fn sort(mut self, key: SortKey) -> Self {
        self.query.add_to_list("sort", key.as_str());
        self
    }

    /// Sorts by this field, highest first. Each further call breaks ties.
    pub fn sort_descending(mut self, key: SortKey) -> Self {
        self.query.add_to_list("sort", &format!("-{}", key.as_str()));
        self
    }

    /// Asks for extra fields. Each call adds one `expand[]`.
    pub fn expand(mut self, expand: ZoneExpand) -> Self {
        let value = match expand {
            ZoneExpand::RoleAssignments => "role-assignments",
            ZoneExpand::TotalCount => "total_count",
        };
        self.query.add_choice("expand", "expand[]", value);
        self
    }
}

/// One page of a zone's users.
///
/// ```
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
/// let page = client.zone_users(zone_id).page_size(50).page()?;
/// assert_eq!(page.items().len(), 50);
/// assert!(page.pagination().after_cursor().is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type ZoneUsersPage<T = ZoneUser> = Page<ZoneRoute, T>;

impl<T> ZoneUsersPage<T> {
    /// Where this page lies in the list.
    pub fn pagination(&self) -> &Pagination {
        &self.body.paging
    }
}

/// A zone's users, page by page, under the same rules as [`UsersIter`](crate::UsersIter).
///
/// ```
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
/// let pages = client.zone_users(zone_id).pages().collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(pages.len(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type ZoneUsersPages<T = ZoneUser> = Pages<ZoneRoute, T>;

/// A zone's users, under the same rules as [`UsersIter`](crate::UsersIter): handle each `Result`.
///
/// ```
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
/// let users = client.zone_users(zone_id).iter().collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(users.len(), 250);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type ZoneUsersIter<T = ZoneUser> = Iter<ZoneRoute, T>;

/// `GET /zones/{zone_id}/users`
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ZoneRoute;

impl Route for ZoneRoute {}

impl Sealed for ZoneRoute {
    type Paging = Pagination;

    const NOT_FOUND_HINT: &str =
        "this route takes a zone's ID (Organization::zone_id), not an organization's";
}
