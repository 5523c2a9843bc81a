//! What the caller may do.

mod read;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use serde::{Serialize, Serializer};

/// What **your credentials** may do, by resource type and action.
///
/// On a [`User`](crate::User), this says what your credentials may do to that user. It says nothing
/// about that user's own access.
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
#[derive(Clone)]
pub struct Permissions {
    /// All the names, concatenated. A map of maps would need an allocation for each name.
    names: String,
    /// Sorted by name. Each points to its own part of `actions`.
    resources: Vec<Entry<Range<usize>>>,
    /// Sorted by name within each resource's part.
    actions: Vec<Entry<bool>>,
}

#[derive(Clone)]
struct Entry<V> {
    name: Range<usize>,
    /// A null is kept, as "not stated".
    value: Option<V>,
}

impl<V> Entry<V> {
    fn name<'a>(&self, names: &'a str) -> &'a str {
        &names[self.name.clone()]
    }
}

impl Permissions {
    /// Returns whether the action is granted. An action that is denied or not mentioned gives
    /// `false`.
    pub fn allows(&self, resource: &str, action: &str) -> bool {
        self.get(resource, action) == Some(true)
    }

    /// Returns `Some(true)` if the action is granted, `Some(false)` if it is denied, and `None` if
    /// the server did not mention it.
    pub fn get(&self, resource: &str, action: &str) -> Option<bool> {
        let actions = self.find(&self.resources, resource)?.clone();
        self.find(&self.actions[actions], action).copied()
    }

    /// Yields each `(resource, action, granted)` that the server mentioned, sorted by resource and
    /// then by action.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str, bool)> {
        self.resources().flat_map(|(resource, actions)| {
            let actions = actions.into_iter().flat_map(Actions::iter);
            actions.filter_map(move |(action, granted)| Some((resource, action, granted?)))
        })
    }

    fn find<'a, V>(&self, entries: &'a [Entry<V>], name: &str) -> Option<&'a V> {
        let index = entries.binary_search_by_key(&name, |entry| entry.name(&self.names)).ok()?;
        entries[index].value.as_ref()
    }

    fn resources(&self) -> impl Iterator<Item = (&str, Option<Actions<'_>>)> {
        let names = self.names.as_str();
        self.resources.iter().map(move |resource| {
            let part = resource.value.clone();
            (resource.name(names), part.map(|part| Actions { names, entries: &self.actions[part] }))
        })
    }
}

/// One resource's actions.
#[derive(Clone, Copy)]
struct Actions<'a> {
    names: &'a str,
    entries: &'a [Entry<bool>],
}

impl<'a> Actions<'a> {
    fn iter(self) -> impl Iterator<Item = (&'a str, Option<bool>)> {
        self.entries.iter().map(|action| (action.name(self.names), action.value))
    }
}

// Not derived: `names` is in the order of the input, which must make no difference.
impl PartialEq for Permissions {
    fn eq(&self, other: &Self) -> bool {
        self.resources().eq(other.resources())
    }
}

impl PartialEq for Actions<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Permissions {}

impl Hash for Permissions {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.actions.len().hash(state);
        for (resource, actions) in self.resources() {
            resource.hash(state);
            actions.into_iter().flat_map(Actions::iter).for_each(|action| action.hash(state));
        }
    }
}

impl fmt::Debug for Permissions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl Serialize for Permissions {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.resources())
    }
}

impl Serialize for Actions<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}
