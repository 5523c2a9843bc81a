//! A user, as the organization's route gives it.

use serde_json::Value;

use super::serial::{Extra, Text, object};
use super::{Permissions, Role, Status, Timestamp};

/// A member of an organization.
///
/// It serializes to the API's own shape, with absent fields left out, and reads back from it. In a
/// record of your own, nest it: under `#[serde(flatten)]` it needs [`without_extras`](Self::without_extras).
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

    /// Whether the user can sign in.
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

    /// What **the caller** may do, not this user. Needs
    /// [`Expand::Permissions`](crate::Expand::Permissions).
    pub fn permissions(&self) -> Option<&Permissions> {
        self.permissions.as_ref()
    }

    /// A field that this release does not know, as the server sent it.
    ///
    /// Such fields are serialized again with the user, those of nested objects too. Numbers are
    /// serde_json's, so an integer past 64 bits is rounded; [`read_as`](crate::list::Request::read_as)
    /// can keep one exactly. A later release may give the field a method of its own instead.
    ///
    /// ```
    /// # use keycard_client::testing::{FakeServer, Fault};
    /// # let server = FakeServer::start(1)?;
    /// # server.script([Fault::user_field(0, "team", r#""blue""#)]);
    /// # let client = server.client();
    /// for user in client.users("acme") {
    ///     assert_eq!(user?.extra("team").and_then(|team| team.as_str()), Some("blue"));
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn extra(&self, name: &str) -> Option<&Value> {
        self.extra.get(name)
    }

    /// Every field that this release does not know, in order of name.
    pub fn extras(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.extra.iter()
    }

    /// This user with no [`extras`](Self::extras), for a place under `#[serde(flatten)]`.
    ///
    /// There, a field that the server adds may take the name of one of your own, and the record is
    /// then written with that key twice and cannot be read back. Better still, give the user a field
    /// of its own in your record, which loses nothing.
    #[must_use]
    pub fn without_extras(self) -> Self {
        Self { extra: Extra::default(), ..self }
    }
}
