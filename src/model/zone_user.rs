//! A user, as the zone's route gives it.

use serde_json::Value;

use super::serial::{Extra, Shared, Text, object};
use super::{Credential, Group, RoleAssignment, RoleName, Status, Timestamp};

/// A user of a zone.
///
/// ```
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
/// for user in client.zone_users(zone_id) {
///     let user = user?;
///     println!("{} last signed in at {:?}", user.email(), user.authenticated_at());
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// A user serializes to the same shape that the API uses, with absent fields left out, and can be
/// deserialized again.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ZoneUser {
    pub(crate) id: Text,
    pub(crate) email: Shared,
    email_verified: bool,
    pub(crate) identifier: Shared,
    organization_id: Text,
    zone_id: Text,
    created_at: Timestamp,
    updated_at: Timestamp,
    status: Option<Status>,
    external: Option<bool>,
    authenticated_at: Option<String>,
    pub(crate) issuer: Option<Shared>,
    pub(crate) subject: Option<Shared>,
    provider_id: Option<Text>,
    role_assignments: Option<Vec<RoleAssignment>>,
    groups: Option<Vec<Group>>,
    session_count: Option<u64>,
    grant_count: Option<u64>,
    credentials: Option<Vec<Credential>>,
    extra: Extra,
}

object! {
    ZoneUser,
    required {
        id, email, email_verified, identifier, organization_id, zone_id, created_at, updated_at,
    },
    optional {
        status, external, authenticated_at, issuer, subject, provider_id, role_assignments, groups,
        session_count, grant_count, credentials,
    },
}

impl ZoneUser {
    /// The user's ID.
    pub fn id(&self) -> &str {
        self.id.as_str()
    }

    /// The email address.
    pub fn email(&self) -> &str {
        &self.email
    }

    /// Whether the address has been verified.
    pub fn email_verified(&self) -> bool {
        self.email_verified
    }

    /// The name that the zone knows this user by.
    pub fn identifier(&self) -> &str {
        &self.identifier
    }

    /// The ID of the organization that owns the zone.
    pub fn organization_id(&self) -> &str {
        self.organization_id.as_str()
    }

    /// The zone's ID.
    pub fn zone_id(&self) -> &str {
        self.zone_id.as_str()
    }

    /// When the user was created.
    pub fn created_at(&self) -> &Timestamp {
        &self.created_at
    }

    /// When the user was last changed.
    pub fn updated_at(&self) -> &Timestamp {
        &self.updated_at
    }

    /// Whether the user can sign in. Older versions of the API do not say.
    pub fn status(&self) -> Option<&Status> {
        self.status.as_ref()
    }

    /// Whether an external directory manages this user. Older versions of the API do not say.
    pub fn external(&self) -> Option<bool> {
        self.external
    }

    /// When the user last signed in. `None` means that the server left the field out, which does
    /// not prove that the user never signed in.
    ///
    /// This is text, because the API promises no format for this field. To compare it with a date,
    /// parse it as a [`Timestamp`] and call [`to_system_time`](Timestamp::to_system_time), as [the
    /// recipe for admins](crate::manual::recipes#admins-who-have-not-signed-in-for-90-days) does.
    /// Comparing the text itself gives a wrong order if the offsets differ.
    pub fn authenticated_at(&self) -> Option<&str> {
        self.authenticated_at.as_deref()
    }

    /// The identity provider's issuer.
    pub fn issuer(&self) -> Option<&str> {
        self.issuer.as_deref()
    }

    /// The name that the identity provider knows this user by.
    pub fn subject(&self) -> Option<&str> {
        self.subject.as_deref()
    }

    /// The identity provider's ID.
    pub fn provider_id(&self) -> Option<&str> {
        self.provider_id.as_ref().map(Text::as_str)
    }

    /// The user's roles. Request them with
    /// [`ZoneExpand::RoleAssignments`](crate::ZoneExpand::RoleAssignments). `None` means that the
    /// server left the field out, and not that the user has no roles.
    pub fn role_assignments(&self) -> Option<&[RoleAssignment]> {
        self.role_assignments.as_deref()
    }

    /// Whether [`role(name)`](crate::ZoneUsersRequest#method.role) would select this user, who may
    /// hold the role in any scope. `None` means that it cannot tell, because the user came without
    /// [role assignments](Self::role_assignments), or because `name` is not a [`RoleName`].
    ///
    /// ```
    /// use keycard_client::ZoneExpand;
    /// # let server = keycard_client::testing::FakeServer::start(250)?;
    /// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
    ///
    /// for user in client.zone_users(zone_id).expand(ZoneExpand::RoleAssignments) {
    ///     let user = user?;
    ///     let is_admin = user.has_role("platform/admin").ok_or("the server left out the roles")?;
    ///     println!("{} {is_admin}", user.email());
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn has_role(&self, name: impl AsRef<str>) -> Option<bool> {
        let mut held = self.role_assignments()?.iter();
        let role: RoleName = name.as_ref().parse().ok()?;
        Some(held.any(|grant| role.matches(grant.role_owner_type(), grant.role_identifier())))
    }

    /// The user's groups. Request them with [`ZoneExpand::Groups`](crate::ZoneExpand::Groups).
    /// `None` means that the server left the field out, and not that the user has no groups.
    pub fn groups(&self) -> Option<&[Group]> {
        self.groups.as_deref()
    }

    /// How many sessions the user has. Request it with
    /// [`ZoneExpand::SessionCount`](crate::ZoneExpand::SessionCount).
    pub fn session_count(&self) -> Option<u64> {
        self.session_count
    }

    /// How many delegated grants the user has. These are not roles. Request it with
    /// [`ZoneExpand::GrantCount`](crate::ZoneExpand::GrantCount).
    pub fn grant_count(&self) -> Option<u64> {
        self.grant_count
    }

    /// The ways in which the user can sign in. Request them with
    /// [`ZoneExpand::Credentials`](crate::ZoneExpand::Credentials). `None` means that the server
    /// left the field out.
    pub fn credentials(&self) -> Option<&[Credential]> {
        self.credentials.as_deref()
    }

    /// Returns a field that this release does not know. See [`User::extra`](crate::User::extra).
    pub fn extra(&self, name: &str) -> Option<&Value> {
        self.extra.get(name)
    }

    /// Returns every field that this release does not know, sorted by name.
    pub fn extras(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.extra.iter()
    }

    /// Removes the user's [`extras`](Self::extras). The user's groups, roles and credentials keep
    /// theirs. [`User::without_extras`](crate::User::without_extras) explains when you need this.
    #[must_use]
    pub fn without_extras(self) -> Self {
        Self { extra: Extra::default(), ..self }
    }
}
