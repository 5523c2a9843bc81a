//! `GET /zones/{zone_id}/users`

use std::sync::Arc;

use super::list::{Iter, Page, Pages, Request, Route, Sealed};
use super::{RoleSource, SortKey, ZoneExpand, zone_defaults};
use crate::message::path::segment;
use crate::message::query::{Count, Cursors, Query, Window, key};
use crate::pager::Subject;
use crate::session::Session;
use crate::{Error, Pagination, ZoneUser, decode};

const MAX_FILTER_VALUES: usize = 100;

/// A request for a zone's users, created by [`Client::zone_users`](crate::Client::zone_users).
///
/// It works like [`UsersRequest`](crate::UsersRequest), but has more filters. A user must match
/// every filter that you set. If you give one filter several values, the user must match any one of
/// them.
///
/// The client applies [`email`](Self::email) and [`role`](Self#method.role) itself, to the whole
/// list. The server applies the other filters. The listing
/// [fails](crate::manual::errors#how-an-incomplete-list-is-detected) if a user contradicts one of
/// those, or if the server counts more users than it sends.
///
/// ```
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
/// let request = client.zone_users(zone_id).search_email("@example.com").external(false);
/// for user in request {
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
    /// Makes the listing fail unless the server's count confirms it. By default, a listing passes if
    /// the server gives no usable count.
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
        self.query.set_count(Count::Required);
        self.expand(ZoneExpand::TotalCount)
    }

    /// Neither requests the server's count nor checks it, so **a truncated list can go unnoticed**.
    ///
    /// Use this only for a server whose count is always too high, or too slow. A zone with
    /// pagination disabled is still detected. Calling [`require_count`](Self::require_count) too is
    /// an error.
    pub fn without_count(mut self) -> Self {
        self.query.set_count(Count::Ignored);
        self
    }

    /// Lists only the users who hold this role in any scope, directly or through a group. Each call
    /// adds a role to match.
    ///
    /// ```
    /// # let server = keycard_client::testing::FakeServer::start(250)?;
    /// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
    /// for holder in client.zone_users(zone_id).role("platform/admin").fetch_all()? {
    ///     println!("{}", holder.email());
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// `admin` matches the role of any owner that has this
    /// [identifier](crate::RoleAssignment::role_identifier), while `platform/admin` and
    /// `customer/admin` match only that owner's. Letter case is ignored, and text that is not one
    /// [`RoleName`](crate::RoleName) is refused. A [`Role`](crate::Role) such as `org_admin` is not
    /// an identifier, and finds nobody. **Before you grant access, check each holder's
    /// [`scope`](crate::RoleAssignment::scope).**
    ///
    /// The server's filter misses roles held through a group. So the client lists everyone with
    /// [`ZoneExpand::RoleAssignments`], checks that list, and keeps the holders. One of the
    /// [`pages`](Self::pages) may therefore be empty, and its count includes those who were left
    /// out. A user who comes without role assignments is a
    /// [`Pagination`](crate::ErrorKind::Pagination) error.
    ///
    /// With [`role_source(RoleSource::User)`](Self::role_source), only direct grants count. The
    /// server then filters first, which takes [fewer
    /// requests](crate::manual::performance#the-zone-route). It takes up to 100 identifiers, and one
    /// that has capitals counts twice, because it is also sent in lower case.
    pub fn role(mut self, name: impl AsRef<str>) -> Self {
        if let Err(refusal) = self.query.selection.add_role(name.as_ref()) {
            self.query.keep_refusal(refusal);
        }
        self.expand(ZoneExpand::RoleAssignments)
    }

    /// Lists every account that has this address, in any capitals. Each call adds an address to match.
    ///
    /// Both addresses are compared as an [`EmailAddress`](crate::EmailAddress). Text that is not one
    /// bare address is refused, and an account whose own address is not one matches nothing.
    ///
    /// **This lists the whole zone, which costs a request for every 100 users**, however many
    /// addresses you give. [`exact_email`](Self::exact_email) takes one request, but it can miss an
    /// account.
    ///
    /// ```
    /// # let server = keycard_client::testing::FakeServer::start(250)?;
    /// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
    /// for account in client.zone_users(zone_id).email("Ada.1@Example.com").fetch_all()? {
    ///     println!("{}", account.id());
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// Several accounts can share an address, and [`page`](Self::page) stops at the first page that
    /// has one. One of the [`pages`](Self::pages) may be empty, and its count includes those who
    /// were left out. On any route other than a zone's users, this filter is refused.
    pub fn email(mut self, address: impl AsRef<str>) -> Self {
        if !self.query.lists_zone_users() {
            let advice = "for the server's own filter on this route, use exact_email";
            let refusal = Error::invalid_input("email can filter only a zone's users");
            self.query.keep_refusal(refusal.with_advice(advice));
        } else if let Err(refusal) = self.query.selection.add_address(address.as_ref()) {
            self.query.keep_refusal(refusal);
        }
        self
    }

    /// Asks the server for the users with exactly this address, as its `filter[email]`. Each call
    /// adds an address to match.
    ///
    /// **An empty result does not prove that a person has no account**, because the account's own
    /// address may have other capitals. To check that, use [`email`](Self::email).
    pub fn exact_email(mut self, address: impl AsRef<str>) -> Self {
        self.query.add_choice("exact_email", key::EMAIL, address.as_ref());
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
        self.query.add_choice("issuer", key::ISSUER, issuer.as_ref());
        self
    }

    /// Lists only the users with exactly this [subject](ZoneUser::subject). Each call adds one.
    pub fn subject(mut self, subject: impl AsRef<str>) -> Self {
        self.query.add_choice("subject", key::SUBJECT, subject.as_ref());
        self
    }

    /// Lists only the members of the group with this [ID](crate::Group::id). Each call adds a group.
    ///
    /// For a zone's users, this also requests [`ZoneExpand::Groups`], so that the client can verify
    /// the filter. A user who comes without groups is a [`Pagination`](crate::ErrorKind::Pagination)
    /// error, because a server that ignores the one most likely ignores the other. To take the
    /// server's word, use `query_param("filter[groups]", id)` instead.
    pub fn group(mut self, id: impl AsRef<str>) -> Self {
        self.query.add_choice("group", key::GROUP, id.as_ref());
        // Another route may refuse the expansion.
        self.query.needs_groups = self.query.lists_zone_users();
        if self.query.needs_groups { self.expand(ZoneExpand::Groups) } else { self }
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
    /// for user in request {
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
        expand.add_to(&mut self.query);
        self
    }

    /// Chooses which grants count, in [`ZoneUser::role_assignments`] and in
    /// [`role`](Self#method.role). The default is [`RoleSource::All`].
    ///
    /// This also requests [`ZoneExpand::RoleAssignments`]. Setting a second, different source is an
    /// error.
    pub fn role_source(self, source: RoleSource) -> Self {
        let mut request = self.expand(ZoneExpand::RoleAssignments);
        request.query.add_single("role_source", key::ROLE_SOURCE, source.as_str());
        request
    }
}

/// One page of a zone's users.
///
/// ```
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
///
/// let page = client.zone_users(zone_id).page_size(50).page()?;
/// for user in &page {
///     println!("{}", user.email());
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type ZoneUsersPage<T = ZoneUser> = Page<ZoneRoute, T>;

impl<T> ZoneUsersPage<T> {
    /// Returns the page's cursors, and the server's count if it gave one.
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
/// for page in client.zone_users(zone_id).pages() {
///     println!("a page of {} users", page?.items().len());
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type ZoneUsersPages<T = ZoneUser> = Pages<ZoneRoute, T>;

/// An iterator over a zone's users. It works like [`UsersIter`](crate::UsersIter), so handle every
/// `Result`.
///
/// ```
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
/// for user in client.zone_users(zone_id).iter() {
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

    fn add_defaults(query: &mut Query) {
        zone_defaults::apply(query);
    }

    fn check(query: &Query, window: &Window) -> Result<(), Error> {
        for (argument, key) in [("id", key::ID), ("role", key::DIRECT_ROLE)] {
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
