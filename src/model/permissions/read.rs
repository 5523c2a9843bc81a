//! Reads a permission map.

use std::fmt;
use std::ops::Range;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, Visitor};

use super::{Entry, Permissions};
use crate::model::serial::Key;

impl<'de> Deserialize<'de> for Permissions {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Resources)
    }
}

struct Resources;

impl<'de> Visitor<'de> for Resources {
    type Value = Permissions;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Permissions, A::Error> {
        let mut all = Permissions {
            names: String::with_capacity(120),
            resources: Vec::with_capacity(3),
            actions: Vec::with_capacity(12),
        };
        while let Some(Key(name)) = map.next_key()? {
            let name = append(&mut all.names, &name);
            let value = map.next_value_seed(Actions(&mut all))?;
            all.resources.push(Entry { name, value });
        }
        sort(&mut all.resources, &all.names)?;
        Ok(all)
    }
}

/// Adds one resource's actions, and gives their place in the list.
struct Actions<'a>(&'a mut Permissions);

impl<'de> DeserializeSeed<'de> for Actions<'_> {
    type Value = Option<Range<usize>>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_option(self)
    }
}

impl<'de> Visitor<'de> for Actions<'_> {
    type Value = Option<Range<usize>>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_none<E: Error>(self) -> Result<Self::Value, E> {
        Ok(None)
    }

    /// How a null arrives inside a caller's untagged enum or flattened struct.
    fn visit_unit<E: Error>(self) -> Result<Self::Value, E> {
        Ok(None)
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_map(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let Permissions { names, actions, .. } = self.0;
        let start = actions.len();
        while let Some(Key(name)) = map.next_key()? {
            actions.push(Entry { name: append(names, &name), value: map.next_value()? });
        }
        sort(&mut actions[start..], names)?;
        Ok(Some(start..actions.len()))
    }
}

#[inline]
fn append(names: &mut String, name: &str) -> Range<usize> {
    names.push_str(name);
    names.len() - name.len()..names.len()
}

/// Refuses a repeated key, where a standard map would let the last value win.
fn sort<V, E: Error>(entries: &mut [Entry<V>], names: &str) -> Result<(), E> {
    let name = |entry: &Entry<V>| entry.name(names);
    if entries.is_sorted_by(|a, b| name(a) < name(b)) {
        return Ok(());
    }
    entries.sort_unstable_by_key(name);
    match entries.windows(2).find(|pair| name(&pair[0]) == name(&pair[1])) {
        Some(pair) => Err(E::custom(format_args!("duplicate key {:?}", name(&pair[0])))),
        None => Ok(()),
    }
}
