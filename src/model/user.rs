//! A user, as the organization's route gives it.

use serde_json::Value;

use super::serial::{Extra, Text, object};
use super::{Permissions, Role, Status, Timestamp};

/// A member of an organization.
///
/// A user serializes to the same shape that the API uses, with absent fields left out, and can be
/// deserialized again. To store one in a struct of your own, give it its own field. If you use
/// `#[serde(flatten)]` instead, call [`without_extras`](Self::without_extras) first.
///
/// ```
/// use keycard_client::{Role, User};
///
/// let json = r#"{"id":"u1","created_at":"2019-12-27T18:11:19.117Z","role":"org_admin","source":"https://example.com","status":"active","updated_at":"2019-12-27T18:11:19.117Z"}"#;
/// let user: User = serde_json::from_str(json)?;
/// assert_eq!(user.role(), Role::Admin);
/// assert_eq!(user.email(), None);
/// assert_eq!(serde_json::to_string(&user)?, json);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct User {
    pub(crate) id: Text,
    created_at: Timestamp,
    role: Role,
    source: Text,
    status: Status,
    updated_at: Timestamp,
    email: Option<Text>,
    permissions: Option<Permissions>,
    extra: Extra,
}

object! {
    User,
    required { id, created_at, role, source, status, updated_at },
    optional { email, permissions },
}

impl User {
    /// The account ID.
    pub fn id(&self) -> &str {
        self.id.as_str()
    }

    /// The email address, if the account has one.
    pub fn email(&self) -> Option<&str> {
        self.email.as_ref().map(Text::as_str)
    }

    /// The role in the organization.
    pub fn role(&self) -> &Role {
        &self.role
    }

    /// The status of the user's membership in the organization.
    pub fn status(&self) -> &Status {
        &self.status
    }

    /// The URI of the identity provider's issuer.
    pub fn source(&self) -> &str {
        self.source.as_str()
    }

    /// When the user was created.
    pub fn created_at(&self) -> &Timestamp {
        &self.created_at
    }

    /// When the user was last changed.
    pub fn updated_at(&self) -> &Timestamp {
        &self.updated_at
    }

    /// What **your credentials** may do. These are not this user's permissions. Request them with
    /// [`Expand::Permissions`](crate::Expand::Permissions).
    pub fn permissions(&self) -> Option<&Permissions> {
        self.permissions.as_ref()
    }

    /// Returns a field that this release does not know, as the server sent it.
    ///
    /// ```
    /// # let server = keycard_client::testing::FakeServer::start(250)?;
    /// # let client = server.client();
    /// for user in client.users("acme") {
    ///     let user = user?;
    ///     let team = user.extra("team").and_then(|team| team.as_str());
    ///     println!("{} is in the team {team:?}", user.id());
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// Unknown fields are kept when the user is serialized, including those of nested objects. An
    /// integer that does not fit in 64 bits is rounded, as it is in any `serde_json::Value`. Use
    /// [`read_as`](crate::list::Request::read_as) if you need it exactly.
    ///
    /// A later release may add a method for the field, and then no longer return it here.
    pub fn extra(&self, name: &str) -> Option<&Value> {
        self.extra.get(name)
    }

    /// Returns every field that this release does not know, sorted by name.
    pub fn extras(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.extra.iter()
    }

    /// Removes the [`extras`](Self::extras), so that the user is safe to store under
    /// `#[serde(flatten)]`.
    ///
    /// When a user is flattened into your struct, a field that the server adds may have the same
    /// name as one of yours. The key is then written twice, and the record cannot be read back. It
    /// is better to give the user its own field in your struct, which loses nothing.
    #[must_use]
    pub fn without_extras(self) -> Self {
        Self { extra: Extra::default(), ..self }
    }
}
