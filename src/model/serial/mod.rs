//! How the values are read and written with serde. Stored users depend on these shapes.
//!
//! `object!` replaces serde's derive. The derive would read `[[], [false, false]]` as an empty last
//! page, keep unknown fields only in a way that postcard cannot read, and add five crates to every
//! build script.

mod extra;
mod text;

use serde::de::{Deserialize, MapAccess};

pub(crate) use extra::Extra;
pub(crate) use text::{Key, Shared, Text, read_str};

/// Reads the value that `map` has just given the key of, unless that key has come before.
#[inline]
pub(crate) fn read_once<'de, A: MapAccess<'de>, T: Deserialize<'de>>(
    map: &mut A,
    key: &str,
    field: &mut Option<T>,
) -> Result<(), A::Error> {
    if field.is_some() {
        return Err(extra::duplicate(key));
    }
    *field = Some(map.next_value()?);
    Ok(())
}

/// Implements `Deserialize` and `Serialize` for a struct, given its fields.
///
/// A field's name is its key in replies and in stored users, unless `as` gives another.
///
/// An optional field is an `Option`: it may be absent or null, and is left out when `None`.
/// Unknown keys go to the field `extra`, and a repeated key is refused.
macro_rules! object {
    (
        $name:ident,
        required { $($required:ident $(as $required_key:literal)?),* $(,)? },
        optional { $($optional:ident),* $(,)? } $(,)?
    ) => {
        const _: () = {
            use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
            use serde::ser::{Serialize, SerializeMap, Serializer};
            use $crate::model::serial::{Extra, Key, key_of, read_once};

            struct Fields;

            impl<'de> Visitor<'de> for Fields {
                type Value = $name;

                fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                    f.write_str("an object")
                }

                fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                    $(let mut $required = None;)*
                    $(let mut $optional = None;)*
                    let mut extra = Extra::default();
                    while let Some(Key(key)) = map.next_key()? {
                        match &*key {
                            $(key @ key_of!($required $($required_key)?) => read_once(&mut map, key, &mut $required)?,)*
                            $(key @ key_of!($optional) => read_once(&mut map, key, &mut $optional)?,)*
                            unknown => extra.read(unknown, &mut map)?,
                        }
                    }
                    Ok($name {
                        $($required: $required.ok_or_else(|| serde::de::Error::missing_field(key_of!($required $($required_key)?)))?,)*
                        $($optional: $optional.flatten(),)*
                        extra,
                    })
                }
            }

            impl<'de> Deserialize<'de> for $name {
                fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    deserializer.deserialize_map(Fields)
                }
            }

            impl Serialize for $name {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    let human_readable = serializer.is_human_readable();
                    let len = <[&str]>::len(&[$(key_of!($required $($required_key)?)),*])
                        $(+ usize::from(self.$optional.is_some()))*
                        + self.extra.entries(human_readable);
                    let mut map = serializer.serialize_map(Some(len))?;
                    $(map.serialize_entry(key_of!($required $($required_key)?), &self.$required)?;)*
                    $(if self.$optional.is_some() {
                        map.serialize_entry(key_of!($optional), &self.$optional)?;
                    })*
                    self.extra.write(&mut map, human_readable)?;
                    map.end()
                }
            }
        };
    };
}

macro_rules! key_of {
    ($field:ident) => {
        stringify!($field)
    };
    ($field:ident $key:literal) => {
        $key
    };
}

pub(crate) use {key_of, object};
