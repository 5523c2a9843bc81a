//! A role that a zone's user holds.

use super::serial::{Extra, object};

/// One role that a [`ZoneUser`](crate::ZoneUser) holds.
///
/// Zone roles are separate from an organization's [`Role`](crate::Role). Keycard publishes no
/// mapping between them. This example prints every role, including those held through a group.
///
/// ```
/// use keycard_client::ZoneExpand;
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
///
/// let request = client.zone_users(zone_id).expand(ZoneExpand::RoleAssignments);
/// for user in request {
///     let user = user?;
///     for role in user.role_assignments().ok_or("the server left out the roles")? {
///         println!("{} is {} in {:?}", user.email(), role.role_identifier(), role.scope());
///     }
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RoleAssignment {
    role_id: String,
    role_identifier: String,
    role_owner_type: String,
    source: String,
    group_id: Option<String>,
    scope: Option<RoleScope>,
    extra: Extra,
}

object! {
    RoleAssignment,
    required { role_id, role_identifier, role_owner_type, source },
    optional { group_id, scope },
}

impl RoleAssignment {
    /// The role's ID.
    pub fn role_id(&self) -> &str {
        &self.role_id
    }

    /// The role's name, which [`ZoneUsersRequest::role`](crate::ZoneUsersRequest#method.role) takes.
    pub fn role_identifier(&self) -> &str {
        &self.role_identifier
    }

    /// Who defined the role, which is `platform` or `customer`. A platform role and a customer role
    /// may have the same identifier.
    pub fn role_owner_type(&self) -> &str {
        &self.role_owner_type
    }

    /// How the user holds the role. This is `user` for a direct grant, and `group` for a grant
    /// through a group.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The ID of the group through which the user holds the role.
    pub fn group_id(&self) -> Option<&str> {
        self.group_id.as_deref()
    }

    /// The resource that the grant is limited to, or `None` for the user's own zone.
    ///
    /// A custom zone's Manager holds `platform/admin` with that zone as its scope. To find the admins of
    /// the organization, take only roles without a scope.
    pub fn scope(&self) -> Option<&RoleScope> {
        self.scope.as_ref()
    }
}

/// The resource that a [`RoleAssignment`] is limited to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RoleScope {
    id: String,
    kind: String,
    extra: Extra,
}

object! { RoleScope, required { id, kind as "type" }, optional {} }

impl RoleScope {
    /// The resource's ID.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The kind of resource, such as `zone`. The API calls this field `type`.
    #[doc(alias = "type")]
    pub fn kind(&self) -> &str {
        &self.kind
    }
}
