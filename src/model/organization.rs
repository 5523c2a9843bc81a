//! An organization.

use serde_json::Value;

use super::serial::{Extra, object};
use super::{Permissions, Timestamp};

/// An organization, from [`Client::organization`](crate::Client::organization).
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

    /// The short name that routes accept in place of the ID.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The name that people see.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether single sign-on is on.
    pub fn sso_enabled(&self) -> bool {
        self.sso_enabled
    }

    /// The zone that holds the organization's users, for
    /// [`Client::zone_users`](crate::Client::zone_users). Older versions of the API give none.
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

    /// What the caller may do. Needs `.query_param("expand[]", "permissions")`.
    pub fn permissions(&self) -> Option<&Permissions> {
        self.permissions.as_ref()
    }

    /// A field that this release does not know. See [`User::extra`](crate::User::extra).
    pub fn extra(&self, name: &str) -> Option<&Value> {
        self.extra.get(name)
    }

    /// Every field that this release does not know, in order of name.
    pub fn extras(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.extra.iter()
    }
}
