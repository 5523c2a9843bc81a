//! A way in which a zone's user signs in.

use serde_json::Value;

use super::Timestamp;
use super::serial::{Extra, object};

/// A way in which a [`ZoneUser`](crate::ZoneUser) signs in. It contains no secret.
///
/// ```
/// use keycard_client::ZoneExpand;
/// # let server = keycard_client::testing::FakeServer::start(250)?;
/// # let (client, zone_id) = (server.client(), keycard_client::testing::FakeServer::ZONE_ID);
///
/// let request = client.zone_users(zone_id).expand(ZoneExpand::CredentialProviders);
/// for user in request {
///     for credential in user?.credentials().ok_or("the server left out the credentials")? {
///         let provider = credential.provider().and_then(|provider| provider["name"].as_str());
///         println!("{} through {provider:?}", credential.kind());
///     }
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Credential {
    kind: String,
    created_at: Timestamp,
    updated_at: Timestamp,
    provider_id: Option<String>,
    issuer: Option<String>,
    subject: Option<String>,
    /// It holds `provider` too, so that any serde format can store that.
    extra: Extra,
}

object! {
    Credential,
    required { kind as "type", created_at, updated_at },
    optional { provider_id, issuer, subject },
}

impl Credential {
    /// The kind of credential, which is `password` or `federation`. The API calls this field
    /// `type`.
    #[doc(alias = "type")]
    pub fn kind(&self) -> &str {
        &self.kind
    }

    /// When the credential was created.
    pub fn created_at(&self) -> &Timestamp {
        &self.created_at
    }

    /// When the credential was last changed.
    pub fn updated_at(&self) -> &Timestamp {
        &self.updated_at
    }

    /// The ID of the identity provider, for a `federation` credential.
    pub fn provider_id(&self) -> Option<&str> {
        self.provider_id.as_deref()
    }

    /// The issuer of the identity provider, for a `federation` credential.
    pub fn issuer(&self) -> Option<&str> {
        self.issuer.as_deref()
    }

    /// The name that the provider knows the user by.
    pub fn subject(&self) -> Option<&str> {
        self.subject.as_deref()
    }

    /// The identity provider as the server sent it, with its `id`, `identifier`, `name`, `slug` and
    /// settings. Request it with
    /// [`ZoneExpand::CredentialProviders`](crate::ZoneExpand::CredentialProviders).
    pub fn provider(&self) -> Option<&Value> {
        self.extra.get("provider").filter(|provider| !provider.is_null())
    }
}
