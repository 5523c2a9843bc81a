//! A user, as the organization's route gives it.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::text::Text;
use super::{Permissions, Role, Status, Timestamp, object};

/// A member of an organization.
///
/// It serializes to the API's own shape, with absent fields left out, and reads back from it.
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
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct User(UserFields<Permissions>);

/// Generic so that a page can hold permissions as raw JSON until it has spotted the repeats.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct UserFields<P> {
    id: Text,
    created_at: Timestamp,
    role: Role,
    source: Text,
    status: Status,
    updated_at: Timestamp,
    email: Option<Text>,
    pub(crate) permissions: Option<P>,
}

object! {
    UserFields<P>,
    required {
        "id" => id,
        "created_at" => created_at,
        "role" => role,
        "source" => source,
        "status" => status,
        "updated_at" => updated_at,
    },
    optional { "email" => email, "permissions" => permissions },
}

impl<P> UserFields<P> {
    pub(crate) fn into_user(self, permissions: Option<Permissions>) -> User {
        let Self { id, created_at, role, source, status, updated_at, email, .. } = self;
        User(UserFields { id, created_at, role, source, status, updated_at, email, permissions })
    }
}

impl User {
    /// The account ID.
    pub fn id(&self) -> &str {
        self.0.id.as_str()
    }

    /// The email address, if the account has one.
    pub fn email(&self) -> Option<&str> {
        self.0.email.as_ref().map(Text::as_str)
    }

    /// The role in the organization.
    pub fn role(&self) -> &Role {
        &self.0.role
    }

    /// Whether the user can sign in.
    pub fn status(&self) -> &Status {
        &self.0.status
    }

    /// The URI of the identity provider's issuer.
    pub fn source(&self) -> &str {
        self.0.source.as_str()
    }

    /// When the user was created.
    pub fn created_at(&self) -> &Timestamp {
        &self.0.created_at
    }

    /// When the user was last changed.
    pub fn updated_at(&self) -> &Timestamp {
        &self.0.updated_at
    }

    /// What **the caller** may do, not this user. Needs
    /// [`Expand::Permissions`](crate::Expand::Permissions).
    pub fn permissions(&self) -> Option<&Permissions> {
        self.0.permissions.as_ref()
    }
}

impl fmt::Debug for User {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("User")
            .field("id", &self.0.id)
            .field("email", &self.0.email)
            .field("role", &self.0.role)
            .field("status", &self.0.status)
            .field("source", &self.0.source)
            .field("created_at", &self.0.created_at)
            .field("updated_at", &self.0.updated_at)
            .field("permissions", &self.0.permissions)
            .finish()
    }
}

impl<'de> Deserialize<'de> for User {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        UserFields::deserialize(deserializer).map(Self)
    }
}

impl Serialize for User {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}
