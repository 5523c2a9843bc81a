//! `GET /zones/{zone_id}/users`

use std::sync::Arc;

use super::list::{Iter, Page, Pages, Request, Route, Sealed};
use super::{RoleSource, SortKey, ZoneExpand};
use crate::message::path::segment;
use crate::message::query::{Cursors, Query, Window, key};
use crate::pager::Subject;
use crate::session::Session;
use crate::{Error, Pagination, ZoneUser, decode};

const MAX_FILTER_VALUES: usize = 100;
const ROLE_FILTER: &str = "filter[role]";

/// A request for a zone's users, from [`Client::zone_users`](crate::Client::zone_users).
///
/// It works like [`UsersRequest`](crate::UsersRequest), with this route's filters. A user has
/// to match each kind of filter, by any one of its values.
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

impl ZoneUsersRequest {
    pub(crate) fn new(session: &Arc<Session>, zone_id: &str) -> Self {
        let path = segment("zone_id", zone_id).map(|id| format!("/zones/{id}/users"));
        let advice = "this route takes a zone's ID (Organization::zone_id), not an organization's";
        Self::at(session, path, decode::page, Subject::Users, advice)
    }
}

impl<T> ZoneUsersRequest<T> {
    /// Lists only the users who were **directly** granted this role; a grant through a group does
    /// not match. Each call adds a role to match, up to 100.
    ///
    /// It takes a [role identifier](crate::RoleAssignment::role_identifier), not a
    /// [`Role`](crate::Role).
    pub fn role(mut self, identifier: impl AsRef<str>) -> Self {
        self.query.add_choice("role", ROLE_FILTER, identifier.as_ref());
        self
    }

    /// Lists only the users with exactly this address. Each call adds an address to match.
    pub fn email(mut self, address: impl AsRef<str>) -> Self {
        self.query.add_choice("email", key::EMAIL, address.as_ref());
        self
    }

    /// Lists only the user with this ID. Each call adds an ID to match, up to 100.
    ///
    /// They come in one page, so `after` and `before` are refused. An unknown ID is left out.
    pub fn id(mut self, id: impl AsRef<str>) -> Self {
        self.query.add_choice("id", key::ID, id.as_ref());
        self
    }

    /// Lists only the users with exactly this [identifier](ZoneUser::identifier). Each call adds one.
    pub fn identifier(mut self, identifier: impl AsRef<str>) -> Self {
        self.query.add_choice("identifier", key::IDENTIFIER, identifier.as_ref());
        self
    }

    /// Lists only the users with exactly this [issuer](ZoneUser::issuer). Each call adds one.
    pub fn issuer(mut self, issuer: impl AsRef<str>) -> Self {
        self.query.add_choice("issuer", "filter[issuer]", issuer.as_ref());
        self
    }

    /// Lists only the users with exactly this [subject](ZoneUser::subject). Each call adds one.
    pub fn subject(mut self, subject: impl AsRef<str>) -> Self {
        self.query.add_choice("subject", "filter[subject]", subject.as_ref());
        self
    }

    /// Lists only the members of the group with this [ID](crate::Group::id). Each call adds a group.
    pub fn group(mut self, id: impl AsRef<str>) -> Self {
        self.query.add_choice("group", "filter[groups]", id.as_ref());
        self
    }

    /// Lists only the users whom an outside directory manages, or only the others.
    ///
    /// A second call with the other value is refused: for both, make no call.
    pub fn external(mut self, external: bool) -> Self {
        self.query.add_single("external", key::EXTERNAL, &external.to_string());
        self
    }

    /// Gives each of `values` to a filter, and refuses an empty list.
    ///
    /// Use it in place of a loop, which for an empty list sets no filter and so lists **everyone**.
    ///
    /// ```
    /// use keycard_client::ZoneUsersRequest;
    /// # let server = keycard_client::testing::FakeServer::start(250)?;
    /// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
    ///
    /// let leavers = ["user-0000007", "user-0000012"];
    /// let page = client.zone_users(zone_id).any_of(leavers, ZoneUsersRequest::id).page()?;
    /// assert_eq!(page.items().len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn any_of<V>(
        mut self,
        values: impl IntoIterator<Item = V>,
        filter: impl FnMut(Self, V) -> Self,
    ) -> Self {
        let mut values = values.into_iter().peekable();
        if values.peek().is_none() {
            self.query.refuse("any_of needs at least one value: with none, it would list everyone");
        }
        values.fold(self, filter)
    }

    /// Lists only the users whose email or subject contains this text. Each call adds one `query[]`.
    #[doc(alias = "query")]
    pub fn search(mut self, text: impl AsRef<str>) -> Self {
        self.query.add_choice("search", "query[]", text.as_ref());
        self
    }

    /// Lists only the users whose email contains this text. Each call adds a text to match.
    pub fn search_email(mut self, text: impl AsRef<str>) -> Self {
        self.query.add_choice("search_email", "query[email]", text.as_ref());
        self
    }

    /// Lists only the users whose subject contains this text. Each call adds a text to match.
    pub fn search_subject(mut self, text: impl AsRef<str>) -> Self {
        self.query.add_choice("search_subject", "query[subject]", text.as_ref());
        self
    }

    /// Sorts by this field, lowest first. Each further call breaks ties.
    ///
    /// A user whose field changes meanwhile moves, and may be missed or come twice. For an
    /// audit, list in the default order and sort afterwards, above all by
    /// [`AuthenticatedAt`](SortKey::AuthenticatedAt).
    pub fn sort(mut self, field: SortKey) -> Self {
        self.query.add_to_list(key::SORT, field.as_str());
        self
    }

    /// Sorts by this field, highest first. See [`sort`](Self::sort), and its warning.
    pub fn sort_descending(mut self, field: SortKey) -> Self {
        self.query.add_to_list(key::SORT, &format!("-{}", field.as_str()));
        self
    }

    /// Asks for extra fields. Each call adds one `expand[]`.
    pub fn expand(mut self, expand: ZoneExpand) -> Self {
        for value in expand.values() {
            self.query.add_choice("expand", "expand[]", value);
        }
        self
    }

    /// Fills [`ZoneUser::role_assignments`] with the grants from this source. It selects no users.
    ///
    /// It adds [`ZoneExpand::RoleAssignments`] itself. A second, different source is refused.
    pub fn role_source(self, source: RoleSource) -> Self {
        let mut request = self.expand(ZoneExpand::RoleAssignments);
        request.query.add_single("role_source", "role_source", source.as_str());
        request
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

/// An iterator over a zone's users, under the same rules as [`UsersIter`](crate::UsersIter): handle
/// each `Result`.
///
/// ```
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
/// let users = client.zone_users(zone_id).iter().collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(users.len(), 250);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type ZoneUsersIter<T = ZoneUser> = Iter<ZoneRoute, T>;

/// `GET /zones/{zone_id}/users`, and the routes of
/// [`Client::zone_list`](crate::Client::zone_list), which page as it does.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ZoneRoute;

impl Route for ZoneRoute {}

impl Sealed for ZoneRoute {
    type Paging = Pagination;

    const CURSORS: Cursors = Cursors::Long;

    fn check(query: &Query, window: &Window) -> Result<(), Error> {
        for (argument, key) in [("id", key::ID), ("role", ROLE_FILTER)] {
            if query.values(key).count() > MAX_FILTER_VALUES {
                return Err(Error::invalid_input(format!(
                    "{argument} takes at most {MAX_FILTER_VALUES} values: make several requests"
                )));
            }
        }
        if window.cursor().is_some() && query.has(key::ID) {
            return Err(Error::invalid_input(
                "id cannot be used with `after` or `before`: its users are returned in one page",
            ));
        }
        Ok(())
    }
}
