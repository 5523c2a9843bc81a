//! What the caller may do.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::text::Text;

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
pub struct Permissions(Arc<SortedMap<SortedMap<bool>>>);

impl Permissions {
    /// Whether the action is granted. One that is denied or not stated is not.
    pub fn allows(&self, resource: &str, action: &str) -> bool {
        self.get(resource, action) == Some(true)
    }

    /// `Some(true)` if the action is granted, `Some(false)` if denied, `None` if not stated.
    pub fn get(&self, resource: &str, action: &str) -> Option<bool> {
        self.0.get(resource)?.get(action).copied()
    }

    /// Each stated `(resource, action, granted)`, sorted by resource and then action.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str, bool)> {
        self.0.iter().flat_map(|(resource, actions)| {
            actions.iter().map(move |(action, granted)| (resource, action, *granted))
        })
    }
}

impl fmt::Debug for Permissions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl<'de> Deserialize<'de> for Permissions {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        SortedMap::deserialize(deserializer).map(|map| Self(Arc::new(map)))
    }
}

impl Serialize for Permissions {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

/// A map that keeps a null as "not stated", and refuses a repeated key where the standard maps
/// would let the last value win.
#[derive(PartialEq, Eq, Hash)]
struct SortedMap<V>(Vec<(Text, Option<V>)>);

impl<V> SortedMap<V> {
    fn get(&self, key: &str) -> Option<&V> {
        let index = self.0.binary_search_by(|entry| entry.0.as_str().cmp(key)).ok()?;
        self.0[index].1.as_ref()
    }

    fn iter(&self) -> impl Iterator<Item = (&str, &V)> {
        self.0.iter().filter_map(|(key, value)| Some((key.as_str(), value.as_ref()?)))
    }
}

impl<V: Serialize> Serialize for SortedMap<V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl<'de, V: Deserialize<'de>> Deserialize<'de> for SortedMap<V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(PhantomData))
    }
}

struct Entries<V>(PhantomData<V>);

impl<'de, V: Deserialize<'de>> Visitor<'de> for Entries<V> {
    type Value = SortedMap<V>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<SortedMap<V>, A::Error> {
        let mut entries: Vec<(Text, Option<V>)> = Vec::new();
        while let Some(entry) = map.next_entry()? {
            entries.push(entry);
        }
        entries.sort_unstable_by(|a, b| a.0.as_str().cmp(b.0.as_str()));
        match entries.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            Some(pair) => Err(de::Error::custom(format_args!("duplicate key {:?}", pair[0].0))),
            None => Ok(SortedMap(entries)),
        }
    }
}
