//! What the caller may do.

mod read;

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use serde::{Serialize, Serializer};

/// A null is kept, as "not stated".
type Map<V> = BTreeMap<Box<str>, Option<V>>;

/// What **the caller** may do, by resource type and action.
///
/// On a [`User`](crate::User) this is what your credentials may do to that user. It says
/// nothing of that user's own access. Clones share their storage.
///
/// ```
/// use keycard_client::Permissions;
///
/// let permissions: Permissions = serde_json::from_str(r#"{"users":{"read":true,"delete":false}}"#)?;
/// assert!(permissions.allows("users", "read"));
/// assert_eq!(permissions.get("users", "delete"), Some(false));
/// assert_eq!(permissions.get("users", "update"), None);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Permissions(Arc<Map<Map<bool>>>);

impl Permissions {
    /// Whether the action is granted. One that is denied or not stated is not.
    pub fn allows(&self, resource: &str, action: &str) -> bool {
        self.get(resource, action) == Some(true)
    }

    /// `Some(true)` if the action is granted, `Some(false)` if denied, `None` if not stated.
    pub fn get(&self, resource: &str, action: &str) -> Option<bool> {
        *self.0.get(resource)?.as_ref()?.get(action)?
    }

    /// Each stated `(resource, action, granted)`, sorted by resource and then action.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str, bool)> {
        self.0.iter().flat_map(|(resource, actions)| {
            let actions = actions.iter().flatten();
            actions.filter_map(|(action, granted)| Some((&**resource, &**action, (*granted)?)))
        })
    }
}

impl fmt::Debug for Permissions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl Serialize for Permissions {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}
