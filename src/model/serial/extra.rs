//! The fields of an object that this release does not know.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde::ser::{self, Serialize, SerializeMap, Serializer};
use serde_json::{Map, Number, Value};

/// A binary format may not be able to say what type a value has, so there all the unknown fields
/// go under this key, as the bytes of a JSON object. JSON has no bytes, so a server cannot forge it.
///
/// A release that gives one of these fields a method must go on reading it from here.
const PACKED: &str = "$extra";

/// How serde_json passes a number when any crate turns on its `arbitrary_precision`.
const LONG_NUMBER: &str = "$serde_json::private::Number";

/// An empty one allocates nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Extra(BTreeMap<String, Value>);

impl Extra {
    pub(crate) fn get(&self, name: &str) -> Option<&Value> {
        self.0.get(name)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value))
    }

    /// Reads the value that `map` has just given the key of.
    #[cold]
    pub(crate) fn read<'de, A: MapAccess<'de>>(
        &mut self,
        name: &str,
        map: &mut A,
    ) -> Result<(), A::Error> {
        let mut packed: Option<Vec<u8>> = None;
        let value = map.next_value_seed(AnyValue((name == PACKED).then_some(&mut packed)))?;
        let Some(json) = packed else { return self.insert(name.to_owned(), value) };
        let mut json = serde_json::Deserializer::from_slice(&json);
        match AnyValue(None).deserialize(&mut json).and_then(|fields| json.end().map(|()| fields)) {
            Ok(Value::Object(fields)) => {
                fields.into_iter().try_for_each(|(name, value)| self.insert(name, value))
            }
            _ => Err(Error::custom(format_args!("`{PACKED}` does not hold a JSON object"))),
        }
    }

    fn insert<E: Error>(&mut self, name: String, value: Value) -> Result<(), E> {
        match self.0.entry(name) {
            Entry::Occupied(field) => Err(duplicate(field.key())),
            Entry::Vacant(field) => {
                field.insert(value);
                Ok(())
            }
        }
    }

    /// How many entries [`Self::write`] adds.
    pub(crate) fn entries(&self, human_readable: bool) -> usize {
        if human_readable { self.0.len() } else { self.0.len().min(1) }
    }

    pub(crate) fn write<M: SerializeMap>(
        &self,
        map: &mut M,
        human_readable: bool,
    ) -> Result<(), M::Error> {
        if human_readable || self.0.is_empty() {
            return self.iter().try_for_each(|(name, value)| match value {
                // A format without null, such as TOML, leaves out a `None` but refuses a unit.
                Value::Null => map.serialize_entry(name, &None::<()>),
                _ => map.serialize_entry(name, value),
            });
        }
        let json = serde_json::to_vec(&self.0).map_err(ser::Error::custom)?;
        map.serialize_entry(PACKED, &Bytes(json))
    }
}

struct Bytes(Vec<u8>);

impl Serialize for Bytes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&self.0)
    }
}

pub(super) fn duplicate<E: Error>(name: &str) -> E {
    E::custom(format_args!("duplicate field `{name}`"))
}

/// Reads any JSON value. It also accepts bytes if it was given a place to store them.
///
/// `Value`'s own reader would keep only the last of two equal keys.
struct AnyValue<'a>(Option<&'a mut Option<Vec<u8>>>);

impl<'de> DeserializeSeed<'de> for AnyValue<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        if self.0.is_some() && !deserializer.is_human_readable() {
            return deserializer.deserialize_byte_buf(self);
        }
        deserializer.deserialize_any(self)
    }
}

macro_rules! scalars {
    ($($method:ident($scalar:ty)),*) => {
        $(fn $method<E: Error>(self, value: $scalar) -> Result<Value, E> {
            Ok(value.into())
        })*
    };
}

impl<'de> Visitor<'de> for AnyValue<'_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    scalars!(visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_str(&str));

    fn visit_i128<E: Error>(self, value: i128) -> Result<Value, E> {
        serde_json::to_value(value).map_err(E::custom)
    }

    fn visit_u128<E: Error>(self, value: u128) -> Result<Value, E> {
        serde_json::to_value(value).map_err(E::custom)
    }

    fn visit_unit<E: Error>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E: Error>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Value, E> {
        *self.0.ok_or_else(|| E::custom("bytes are not a JSON value"))? = Some(bytes.to_vec());
        Ok(Value::Null)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Value, A::Error> {
        let items = std::iter::from_fn(|| seq.next_element_seed(AnyValue(None)).transpose());
        items.collect()
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Value, A::Error> {
        let mut fields = Map::new();
        while let Some(name) = map.next_key::<String>()? {
            if name == LONG_NUMBER && "1e999".parse::<Number>().is_ok() {
                let digits: String = map.next_value()?;
                return digits.parse().map(Value::Number).map_err(Error::custom);
            }
            if fields.contains_key(&name) {
                return Err(duplicate(&name));
            }
            fields.insert(name, map.next_value_seed(AnyValue(None))?);
        }
        Ok(Value::Object(fields))
    }
}
