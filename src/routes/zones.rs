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

/// A request for a zone's users, created by [`Client::zone_users`](crate::Client::zone_users).
///
/// It works like [`UsersRequest`](crate::UsersRequest), but has more filters. A user must match
/// every filter that you set. If you give one filter several values, the user must match any one of
/// them.
///
/// ```
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
/// let request = client.zone_users(zone_id).search_email("@example.com").external(false);
/// for user in request.require_count() {
///     println!("{}", user?.email());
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
    /// Requests the server's count, and makes the listing fail unless that count confirms it. **Use
    /// it whenever a truncated list would do harm.**
    ///
    /// ```
    /// # let server = keycard_client::testing::FakeServer::start(250)?;
    /// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
    /// let users = client.zone_users(zone_id).require_count().fetch_all()?;
    /// println!("{} users", users.len());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// After its last page, the listing yields a [`Pagination`](crate::ErrorKind::Pagination) error
    /// unless [the count confirms it](crate::manual::errors#the-count). **If you leave the listing
    /// early, it is not checked**, as with `take` or `break`.
    ///
    /// If the zone changes during the listing, a confirmed list can still lack users. So [confirm each
    /// absence](crate::manual::recipes#mirror-a-zone-and-remove-leavers) before you remove anyone.
    ///
    /// [`page`](Self::page) fails if its own page has no usable count. A listing that starts at a
    /// cursor cannot be checked, so `after` and `before` are refused.
    pub fn require_count(mut self) -> Self {
        self.query.requires_count = true;
        self.expand(ZoneExpand::TotalCount)
    }

    /// Lists only the users who were granted this role **directly**. Users who hold it through a
    /// group do not match. Each call adds a role to match, up to 100.
    ///
    /// It takes a [role identifier](crate::RoleAssignment::role_identifier). A [`Role`](crate::Role)
    /// such as `org_admin` is not one, and finds nobody.
    ///
    /// An identifier does not include the role's owner, so `platform/admin` would match nobody too.
    /// The prefixes `platform/` and `customer/` are therefore refused. If an identifier really starts
    /// with one, send it as `query_param("filter[role]", identifier)`.
    pub fn role(mut self, identifier: impl AsRef<str>) -> Self {
        let identifier: &str = identifier.as_ref();
        if let Some((owner @ ("platform" | "customer"), _)) = identifier.split_once('/') {
            let message: String =
                format!("role takes an identifier without its owner, but was given `{owner}/…`");
            self.query.keep_refusal(Error::invalid_input(message).with_advice(format!(
                "remove `{owner}/` to match direct grants of either owner's role, or list with \
                 role_source(RoleSource::All) and compare role_owner_type and role_identifier"
            )));
        }
        self.query.add_choice("role", ROLE_FILTER, identifier);
        self
    }

    /// Lists only the users with exactly this address. Each call adds an address to match.
    ///
    /// **An empty result does not prove that a person has no account.** The account may spell the
    /// address differently, even if only in letter case. To check that, [list everyone and compare
    /// the addresses yourself](crate::manual::recipes#leavers-who-still-have-an-account).
    pub fn email(mut self, address: impl AsRef<str>) -> Self {
        self.query.add_choice("email", key::EMAIL, address.as_ref());
        self
    }

    /// Lists only the user with this ID. Each call adds an ID to match, up to 100.
    ///
    /// The server returns these users in one page, so `after` and `before` are refused. It leaves
    /// out any ID that it does not know.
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

    /// Lists only the users who are managed by an external directory, or only those who are not.
    ///
    /// A second call with the opposite value is an error. To list both kinds, do not call this
    /// method.
    pub fn external(mut self, external: bool) -> Self {
        self.query.add_single("external", key::EXTERNAL, &external.to_string());
        self
    }

    /// Applies a filter once for each of `values`. An empty list of values is an error.
    ///
    /// Prefer this to a loop. With an empty list, a loop sets no filter, and so lists **everyone**.
    ///
    /// ```
    /// use keycard_client::ZoneUsersRequest;
    /// # let server = keycard_client::testing::FakeServer::start(250)?;
    /// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
    ///
    /// let leavers = ["user-0000007", "user-0000012"];
    /// let request = client.zone_users(zone_id).any_of(leavers, ZoneUsersRequest::id);
    /// for user in request.require_count() {
    ///     println!("{} still has an account", user?.email());
    /// }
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

    /// Sorts by this field in ascending order. Each further call adds a field that breaks ties.
    ///
    /// If a user's field changes during the listing, that user moves, and may be missed or appear
    /// twice. This is most likely with [`AuthenticatedAt`](SortKey::AuthenticatedAt). For an audit,
    /// list in the default order and sort afterwards.
    ///
    /// The client does not check the order, so it does not notice if a zone that has pagination
    /// ignores the sort.
    pub fn sort(mut self, field: SortKey) -> Self {
        self.query.add_to_list(key::SORT, field.as_str());
        self
    }

    /// Sorts by this field in descending order. The warning on [`sort`](Self::sort) applies here
    /// too.
    pub fn sort_descending(mut self, field: SortKey) -> Self {
        self.query.add_to_list(key::SORT, &format!("-{}", field.as_str()));
        self
    }

    /// Requests optional fields. Each call adds one `expand[]` parameter.
    pub fn expand(mut self, expand: ZoneExpand) -> Self {
        for value in expand.values() {
            self.query.add_choice("expand", "expand[]", value);
        }
        self
    }

    /// Chooses which grants appear in [`ZoneUser::role_assignments`]. It does not filter the users.
    ///
    /// This also requests [`ZoneExpand::RoleAssignments`]. Setting a second, different source is an
    /// error.
    pub fn role_source(self, source: RoleSource) -> Self {
        let mut request = self.expand(ZoneExpand::RoleAssignments);
        request.query.add_single("role_source", "role_source", source.as_str());
        request
    }
}

/// One page of a zone's users.
///
/// ```
/// use keycard_client::ZoneExpand;
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
///
/// let page = client.zone_users(zone_id).page_size(50).expand(ZoneExpand::TotalCount).page()?;
/// for user in &page {
///     println!("{}", user.email());
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type ZoneUsersPage<T = ZoneUser> = Page<ZoneRoute, T>;

impl<T> ZoneUsersPage<T> {
    /// Returns the page's cursors, and the server's count if it was requested.
    pub fn pagination(&self) -> &Pagination {
        &self.body.paging
    }
}

/// An iterator over the pages of a zone's users. It makes the same checks as [`ZoneUsersIter`], and
/// also ends at its first error.
///
/// ```
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
/// for page in client.zone_users(zone_id).require_count().pages() {
///     println!("a page of {} users", page?.items().len());
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type ZoneUsersPages<T = ZoneUser> = Pages<ZoneRoute, T>;

/// An iterator over a zone's users. It works like [`UsersIter`](crate::UsersIter), so handle every
/// `Result`.
///
/// Call [`require_count`](ZoneUsersRequest::require_count), as this example does. Without a count,
/// the client cannot tell when the server ends the list early.
///
/// ```
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
/// for user in client.zone_users(zone_id).require_count().iter() {
///     println!("{}", user?.email());
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type ZoneUsersIter<T = ZoneUser> = Iter<ZoneRoute, T>;

/// Marks a request that uses the pagination format of `GET /zones/{zone_id}/users`. The routes of
/// [`Client::zone_list`](crate::Client::zone_list) use it too.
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
