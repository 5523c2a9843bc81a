//! Steps through the members of a JSON object.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, MapAccess, Visitor};

/// The caller offers each of its fields in turn, for as long as members remain. Any order of keys
/// is read; the usual one takes a single round, with none of the jumps that a `match` mispredicts.
pub(crate) struct Members<'de, A> {
    map: A,
    key: Option<Key<'de>>,
    round_read_nothing: bool,
}

impl<'de, A: MapAccess<'de>> Members<'de, A> {
    #[inline]
    pub(crate) fn new(mut map: A) -> Result<Self, A::Error> {
        Ok(Self { key: map.next_key()?, map, round_read_nothing: false })
    }

    /// Starts a round. A member that no field wanted in the last one goes to `unknown` first,
    /// which must read its value.
    #[inline]
    pub(crate) fn remain(
        &mut self,
        unknown: impl FnOnce(&str, &mut A) -> Result<(), A::Error>,
    ) -> Result<bool, A::Error> {
        if let (true, Some(key)) = (self.round_read_nothing, &self.key) {
            unknown(&key.0, &mut self.map)?;
            self.key = self.map.next_key()?;
        }
        self.round_read_nothing = true;
        Ok(self.key.is_some())
    }

    /// Reads the next member into `field`, if its key is `name`.
    #[inline(always)]
    pub(crate) fn read<T: Deserialize<'de>>(
        &mut self,
        name: &'static str,
        field: &mut Option<T>,
    ) -> Result<(), A::Error> {
        if self.key.as_ref().is_some_and(|key| key.0 == name) {
            if field.is_some() {
                return Err(Error::duplicate_field(name));
            }
            *field = Some(self.map.next_value()?);
            self.key = self.map.next_key()?;
            self.round_read_nothing = false;
        }
        Ok(())
    }
}

/// A string that is borrowed from the input wherever the format allows.
pub(crate) struct Key<'de>(pub(crate) Cow<'de, str>);

impl<'de> Deserialize<'de> for Key<'de> {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(KeyVisitor)
    }
}

struct KeyVisitor;

impl<'de> Visitor<'de> for KeyVisitor {
    type Value = Key<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_borrowed_str<E: Error>(self, text: &'de str) -> Result<Key<'de>, E> {
        Ok(Key(Cow::Borrowed(text)))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Key<'de>, E> {
        Ok(Key(Cow::Owned(text.to_owned())))
    }
}
