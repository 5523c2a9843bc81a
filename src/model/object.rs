//! Reads and writes structs as JSON objects.
//!
//! This stands in for serde's derive, which would read `[[], [false, false]]` as an empty last
//! page, skip unknown fields at any depth, and add five crates to every build script.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};

/// Implements `Deserialize` and `Serialize` for a struct, given each field's key.
///
/// An optional field is an `Option`: it may be absent or null, and is left out when `None`.
/// Unknown keys are skipped, and a repeated key is refused.
macro_rules! object {
    (
        $name:ident,
        required { $($required_key:literal => $required:ident),* $(,)? },
        optional { $($optional_key:literal => $optional:ident),* $(,)? } $(,)?
    ) => {
        const _: () = {
            use serde::de::{Deserialize, Deserializer, Error, MapAccess, Visitor};
            use serde::ser::{Serialize, SerializeMap, Serializer};
            use $crate::model::{Key, Skip};

            struct Fields;

            impl<'de> Visitor<'de> for Fields {
                type Value = $name;

                fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                    f.write_str("an object")
                }

                fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                    $(let mut $required = None;)*
                    $(let mut $optional = None;)*
                    while let Some(Key(key)) = map.next_key()? {
                        match &*key {
                            $($required_key if $required.is_none() => $required = Some(map.next_value()?),)*
                            $($optional_key if $optional.is_none() => $optional = Some(map.next_value()?),)*
                            $($required_key => return Err(Error::duplicate_field($required_key)),)*
                            $($optional_key => return Err(Error::duplicate_field($optional_key)),)*
                            _ => {
                                let Skip = map.next_value()?;
                            }
                        }
                    }
                    Ok($name {
                        $($required: $required.ok_or_else(|| Error::missing_field($required_key))?,)*
                        $($optional: $optional.flatten(),)*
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
                    let len = <[&str]>::len(&[$($required_key),*])
                        $(+ usize::from(self.$optional.is_some()))*;
                    let mut map = serializer.serialize_map(Some(len))?;
                    $(map.serialize_entry($required_key, &self.$required)?;)*
                    $(if self.$optional.is_some() {
                        map.serialize_entry($optional_key, &self.$optional)?;
                    })*
                    map.end()
                }
            }
        };
    };
}
pub(crate) use object;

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

/// Any value, discarded. Unlike `IgnoredAny`, it counts against serde_json's nesting limit.
pub(crate) struct Skip;

impl<'de> Deserialize<'de> for Skip {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Skip)
    }
}

macro_rules! skip_scalars {
    ($($method:ident($($scalar:ty)?)),*) => {
        $(fn $method<E: Error>(self $(, _: $scalar)?) -> Result<Skip, E> {
            Ok(Skip)
        })*
    };
}

impl<'de> Visitor<'de> for Skip {
    type Value = Skip;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    skip_scalars!(visit_unit(), visit_none(), visit_bool(bool), visit_str(&str));
    skip_scalars!(
        visit_i64(i64),
        visit_u64(u64),
        visit_i128(i128),
        visit_u128(u128),
        visit_f64(f64)
    );

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Skip, A::Error> {
        while let Some(Skip) = items.next_element()? {}
        Ok(Skip)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Skip, A::Error> {
        while let Some((Skip, Skip)) = entries.next_entry()? {}
        Ok(Skip)
    }
}
