//! An organization.

use serde_json::Value;

use super::serial::{Extra, object};
use super::{Permissions, Timestamp};

/// An organization, as returned by [`Client::organization`](crate::Client::organization).
///
/// ```
/// # let server = keycard_client::testing::FakeServer::start(3)?;
/// # let client = server.client();
/// let organization = client.organization("acme").send()?;
/// assert_eq!(organization.label(), "acme");
/// assert!(organization.zone_id().is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Organization {
    id: String,
    label: String,
    name: String,
    sso_enabled: bool,
    created_at: Timestamp,
    updated_at: Timestamp,
    zone_id: Option<String>,
    permissions: Option<Permissions>,
    extra: Extra,
}

object! {
    Organization,
    required { id, label, name, sso_enabled, created_at, updated_at },
    optional { zone_id, permissions },
}

impl Organization {
    /// The organization's ID.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The short name that routes accept instead of the ID.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The organization's display name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether single sign-on is enabled.
    pub fn sso_enabled(&self) -> bool {
        self.sso_enabled
    }

    /// The ID of the zone that holds the organization's users. Pass it to
    /// [`Client::zone_users`](crate::Client::zone_users). Older versions of the API do not return
    /// it.
    pub fn zone_id(&self) -> Option<&str> {
        self.zone_id.as_deref()
    }

    /// When the organization was created.
    pub fn created_at(&self) -> &Timestamp {
        &self.created_at
    }

    /// When the organization was last changed.
    pub fn updated_at(&self) -> &Timestamp {
        &self.updated_at
    }

    /// What your credentials may do. Request it with `.query_param("expand[]", "permissions")`.
    pub fn permissions(&self) -> Option<&Permissions> {
        self.permissions.as_ref()
    }

    /// Returns a field that this release does not know. See [`User::extra`](crate::User::extra).
    pub fn extra(&self, name: &str) -> Option<&Value> {
        self.extra.get(name)
    }

    /// Returns every field that this release does not know, sorted by name.
    pub fn extras(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.extra.iter()
    }
}
