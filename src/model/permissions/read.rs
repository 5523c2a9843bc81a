//! Reads a permission map. Maps repeat from user to user, so each is first read as a flat list
//! that borrows from the input, and is built only if this thread has not just built its like.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::fmt;
use std::sync::Arc;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, Visitor};

use super::{Map, Permissions};
use crate::model::serial::Key;

/// These two bound what a thread holds on to.
const MAX_RECENT_MAPS: usize = 4;
const MAX_RECENT_MAP_BYTES: usize = 8 * 1024;

thread_local! {
    static RECENT: RefCell<VecDeque<(Vec<Entry<'static>>, Permissions)>> =
        const { RefCell::new(VecDeque::new()) };
}

/// A key, in the order of the input. An action belongs to the resource before it.
#[derive(PartialEq)]
struct Entry<'a> {
    kind: Kind,
    name: Cow<'a, str>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    NullResource,
    Resource,
    Action(Option<bool>),
}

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
        let mut entries: Vec<Entry<'de>> = Vec::with_capacity(16);
        while let Some(Key(resource)) = map.next_key()? {
            map.next_value_seed(Actions { resource, entries: &mut entries })?;
        }
        match recall(&entries) {
            Some(shared) => Ok(shared),
            None => build(&entries)
                .inspect(|built| remember(&entries, built))
                .map_err(|name| Error::custom(format_args!("duplicate key {name:?}"))),
        }
    }
}

/// Adds one resource and its actions to the list.
struct Actions<'list, 'de> {
    resource: Cow<'de, str>,
    entries: &'list mut Vec<Entry<'de>>,
}

impl<'de> DeserializeSeed<'de> for Actions<'_, 'de> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_option(self)
    }
}

impl<'de> Visitor<'de> for Actions<'_, 'de> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_none<E: Error>(self) -> Result<(), E> {
        self.entries.push(Entry { kind: Kind::NullResource, name: self.resource });
        Ok(())
    }

    /// How a null arrives inside a caller's untagged enum or flattened struct.
    fn visit_unit<E: Error>(self) -> Result<(), E> {
        self.visit_none()
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_map(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        self.entries.push(Entry { kind: Kind::Resource, name: self.resource });
        while let Some(Key(name)) = map.next_key()? {
            self.entries.push(Entry { kind: Kind::Action(map.next_value()?), name });
        }
        Ok(())
    }
}

/// Gives a repeated key as the error: a standard map would let the last value win.
fn build<'a>(entries: &'a [Entry<'_>]) -> Result<Permissions, &'a str> {
    let mut resources = Map::new();
    let mut actions = Map::new();
    // In reverse, a resource comes once its actions are gathered.
    for Entry { kind, name } in entries.iter().rev() {
        let key: Box<str> = name.as_ref().into();
        let is_repeat = match *kind {
            Kind::Action(granted) => actions.insert(key, granted).is_some(),
            Kind::Resource => resources.insert(key, Some(std::mem::take(&mut actions))).is_some(),
            Kind::NullResource => resources.insert(key, None).is_some(),
        };
        if is_repeat {
            return Err(name);
        }
    }
    Ok(Permissions(Arc::new(resources)))
}

// `try_with`, because a caller may deserialize while the thread is ending.
fn recall(entries: &[Entry<'_>]) -> Option<Permissions> {
    let found = RECENT.try_with(|recent| {
        recent.borrow().iter().find(|(known, _)| known == entries).map(|(_, map)| map.clone())
    });
    found.ok()?
}

fn remember(entries: &[Entry<'_>], permissions: &Permissions) {
    let bytes: usize = entries.iter().map(|entry| size_of::<Entry<'_>>() + entry.name.len()).sum();
    if bytes > MAX_RECENT_MAP_BYTES {
        return;
    }
    let own = |entry: &Entry<'_>| Entry { kind: entry.kind, name: entry.name.to_string().into() };
    let _ = RECENT.try_with(|recent| {
        let mut recent = recent.borrow_mut();
        recent.truncate(MAX_RECENT_MAPS - 1);
        recent.push_front((entries.iter().map(own).collect(), permissions.clone()));
    });
}
