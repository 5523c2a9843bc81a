//! The choices that a request for a zone's users takes.

use crate::message::query::Query;

/// The optional fields that [`ZoneUsersRequest::expand`](crate::ZoneUsersRequest#method.expand) can
/// request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ZoneExpand {
    /// Requests [`ZoneUser::role_assignments`](crate::ZoneUser::role_assignments), including the
    /// roles held through a group. [`role_source`](crate::ZoneUsersRequest::role_source) can narrow
    /// them.
    RoleAssignments,
    /// Requests [`Pagination::total_count`](crate::Pagination::total_count), which a route under a
    /// zone gets by default. Use this for `/zones` itself, or to read the count beside
    /// [`without_count`](crate::ZoneUsersRequest::without_count).
    TotalCount,
    /// Requests [`ZoneUser::groups`](crate::ZoneUser::groups).
    Groups,
    /// Requests [`ZoneUser::session_count`](crate::ZoneUser::session_count).
    SessionCount,
    /// Requests [`ZoneUser::grant_count`](crate::ZoneUser::grant_count).
    GrantCount,
    /// Requests [`ZoneUser::credentials`](crate::ZoneUser::credentials).
    Credentials,
    /// Requests the credentials, each with its
    /// [`Credential::provider`](crate::Credential::provider).
    CredentialProviders,
}

impl ZoneExpand {
    pub(super) fn add_to(self, query: &mut Query) {
        for value in self.values() {
            query.add_choice("expand", "expand[]", value);
        }
    }

    pub(super) fn is_in(self, query: &Query) -> bool {
        self.values().iter().all(|value| query.values("expand[]").any(|given| given == *value))
    }

    fn values(self) -> &'static [&'static str] {
        match self {
            Self::RoleAssignments => &["role-assignments"],
            Self::TotalCount => &["total_count"],
            Self::Groups => &["groups"],
            Self::SessionCount => &["session_count"],
            Self::GrantCount => &["grant_count"],
            Self::Credentials => &["credentials"],
            Self::CredentialProviders => &["credentials", "credentials.provider"],
        }
    }
}

/// Which grants count, for [`ZoneUsersRequest::role_source`](crate::ZoneUsersRequest::role_source).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RoleSource {
    /// The roles that were granted to the user directly.
    User,
    /// The roles that the user holds through a group.
    Group,
    /// Every role that the user holds, directly or through a group. This is the default.
    All,
}

impl RoleSource {
    pub(super) fn as_str(self) -> &'static str {
        match self {
            Self::User => "user",
            Self::Group => "group",
            Self::All => "all",
        }
    }
}

/// A field for [`ZoneUsersRequest::sort`](crate::ZoneUsersRequest::sort).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SortKey {
    /// When the user was created.
    CreatedAt,
    /// The email address.
    Email,
    /// When the user last signed in.
    ///
    /// A user who signs in during the listing moves in this order. That user may be missed without
    /// an error, or may appear twice, which is an error. In a busy zone, every attempt may fail in
    /// that way. List in the default order and sort afterwards instead.
    AuthenticatedAt,
}

impl SortKey {
    pub(super) fn as_str(self) -> &'static str {
        match self {
            Self::CreatedAt => "created_at",
            Self::Email => "email",
            Self::AuthenticatedAt => "authenticated_at",
        }
    }
}
