//! The choices that a request for a zone's users takes.

/// Extra fields for [`ZoneUsersRequest::expand`](crate::ZoneUsersRequest#method.expand).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ZoneExpand {
    /// Fills [`ZoneUser::role_assignments`](crate::ZoneUser::role_assignments) with **direct grants only**. For those that come
    /// through groups too, use [`role_source`](crate::ZoneUsersRequest::role_source).
    RoleAssignments,
    /// Fills [`Pagination::total_count`](crate::Pagination::total_count). A list that is read from
    /// its start is then checked against it, so **ask for it where a short list would do harm**.
    TotalCount,
    /// Fills [`ZoneUser::groups`](crate::ZoneUser::groups).
    Groups,
    /// Fills [`ZoneUser::session_count`](crate::ZoneUser::session_count).
    SessionCount,
    /// Fills [`ZoneUser::grant_count`](crate::ZoneUser::grant_count).
    GrantCount,
    /// Fills [`ZoneUser::credentials`](crate::ZoneUser::credentials).
    Credentials,
    /// Fills the credentials, and [`Credential::provider`](crate::Credential::provider) in them.
    CredentialProviders,
}

impl ZoneExpand {
    pub(super) fn values(self) -> &'static [&'static str] {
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

/// Which grants [`ZoneUsersRequest::role_source`](crate::ZoneUsersRequest::role_source) asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RoleSource {
    /// Those made to the user directly.
    User,
    /// Those that come through a group.
    Group,
    /// Both: everything that the user holds.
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
    /// When the user last signed in. A user who signs in while the list is read moves in this
    /// order, and may be missed unnoticed, or come twice, which is an error. In a busy zone every try
    /// may fail so: list in the default order and sort afterwards.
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
