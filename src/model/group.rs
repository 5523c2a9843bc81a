//! A group that a zone's user is in.

use super::serial::{Extra, object};

/// A group that a [`ZoneUser`](crate::ZoneUser) belongs to.
///
/// ```
/// use keycard_client::ZoneExpand;
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
///
/// let request = client.zone_users(zone_id).expand(ZoneExpand::Groups);
/// for user in request {
///     let user = user?;
///     for group in user.groups().ok_or("the server left out the groups")? {
///         println!("{} is in {}", user.email(), group.name());
///     }
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Group {
    id: String,
    identifier: String,
    name: String,
    external: Option<bool>,
    external_issuer: Option<String>,
    extra: Extra,
}

object! {
    Group,
    required { id, identifier, name },
    optional { external, external_issuer },
}

impl Group {
    /// The group's ID, which [`ZoneUsersRequest::group`](crate::ZoneUsersRequest::group) takes and
    /// [`RoleAssignment::group_id`](crate::RoleAssignment::group_id) gives.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The name that the zone knows this group by.
    pub fn identifier(&self) -> &str {
        &self.identifier
    }

    /// The group's display name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether an external directory manages this group. Older versions of the API do not say.
    pub fn external(&self) -> Option<bool> {
        self.external
    }

    /// The issuer of the external directory that manages this group.
    pub fn external_issuer(&self) -> Option<&str> {
        self.external_issuer.as_deref()
    }
}
