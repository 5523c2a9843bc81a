//! Reads and writes structs as JSON objects.
//!
//! This stands in for serde's derive, which would read `[[], [false, false]]` as an empty last
//! page, keep unknown fields only in a way that postcard cannot read, and add five crates to every
//! build script.

/// Implements `Deserialize` and `Serialize` for a struct, given each field's key.
///
/// An optional field is an `Option`: it may be absent or null, and is left out when `None`.
/// Unknown keys go to the field `extra`, and a repeated key is refused.
macro_rules! object {
    (
        $name:ident,
        required { $($required_key:literal => $required:ident),* $(,)? },
        optional { $($optional_key:literal => $optional:ident),* $(,)? } $(,)?
    ) => {
        const _: () = {
            use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
            use serde::ser::{Serialize, SerializeMap, Serializer};
            use $crate::model::serial::{Extra, Members};

            struct Fields;

            impl<'de> Visitor<'de> for Fields {
                type Value = $name;

                fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                    f.write_str("an object")
                }

                fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
                    $(let mut $required = None;)*
                    $(let mut $optional = None;)*
                    let mut extra = Extra::default();
                    let mut members = Members::new(map)?;
                    while members.remain(|name, map| extra.read(name, map))? {
                        $(members.read($required_key, &mut $required)?;)*
                        $(members.read($optional_key, &mut $optional)?;)*
                    }
                    Ok($name {
                        $($required: $required.ok_or_else(|| serde::de::Error::missing_field($required_key))?,)*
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
                    let len = <[&str]>::len(&[$($required_key),*])
                        $(+ usize::from(self.$optional.is_some()))*
                        + self.extra.entries(human_readable);
                    let mut map = serializer.serialize_map(Some(len))?;
                    $(map.serialize_entry($required_key, &self.$required)?;)*
                    $(if self.$optional.is_some() {
                        map.serialize_entry($optional_key, &self.$optional)?;
                    })*
                    self.extra.write(&mut map, human_readable)?;
                    map.end()
                }
            }
        };
    };
}
pub(crate) use object;
