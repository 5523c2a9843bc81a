//! What the checks on a list need to know of each user, whatever type the caller reads them as.

use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::Value;

use crate::model::serial::{Key, Text};
use crate::{Role, User, ZoneUser};

/// A field is `None` where it is absent or has the wrong type, and then it proves nothing.
#[derive(Debug, Default)]
pub(crate) struct Mark {
    pub(crate) id: Option<Text>,
    pub(crate) role: Option<Role>,
    pub(crate) external: Option<bool>,
    /// Boxed, since a hostile page has a mark for each of a million values.
    pub(crate) names: Option<Box<Names>>,
}

impl Mark {
    /// For a message. Empty where there is no ID.
    pub(crate) fn id_text(&self) -> String {
        self.id.as_ref().map_or("", Text::as_str).to_owned()
    }
}

#[derive(Debug, Default)]
pub(crate) struct Names {
    pub(crate) email: Option<Box<str>>,
    pub(crate) identifier: Option<Box<str>>,
}

/// Our own types, whose marks need no second reading of the reply.
pub(crate) trait Marked {
    fn mark(&self) -> Mark;
}

impl Marked for User {
    fn mark(&self) -> Mark {
        Mark { id: Some(self.id.clone()), role: Some(self.role().clone()), ..Mark::default() }
    }
}

impl Marked for ZoneUser {
    fn mark(&self) -> Mark {
        let (email, identifier) = (Some(self.email().into()), Some(self.identifier().into()));
        let names = Some(Box::new(Names { email, identifier }));
        Mark { id: Some(Text::new(self.id())), role: None, external: self.external(), names }
    }
}

/// Reads any value: whether it is a user is for the caller's type to say.
impl<'de> Deserialize<'de> for Mark {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(MarkVisitor)
    }
}

struct MarkVisitor;

macro_rules! no_mark {
    ($($method:ident($($scalar:ty)?)),*) => {
        $(fn $method<E: Error>(self $(, _: $scalar)?) -> Result<Mark, E> {
            Ok(Mark::default())
        })*
    };
}

impl<'de> Visitor<'de> for MarkVisitor {
    type Value = Mark;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    no_mark!(visit_unit(), visit_bool(bool), visit_str(&str));
    no_mark!(visit_i64(i64), visit_u64(u64), visit_f64(f64));

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Mark, A::Error> {
        IgnoredAny.visit_seq(items).map(|_| Mark::default())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Mark, A::Error> {
        let mut mark = Mark::default();
        while let Some(Key(field)) = map.next_key()? {
            let mut value = || map.next_value::<Value>();
            let text = |value: Value| value.as_str().map(Box::from);
            match &*field {
                "id" => mark.id = value()?.as_str().map(Text::new),
                "role" => mark.role = value()?.as_str().map(Role::from),
                "external" => mark.external = value()?.as_bool(),
                "email" => mark.names.get_or_insert_default().email = text(value()?),
                "identifier" => mark.names.get_or_insert_default().identifier = text(value()?),
                _ => drop(map.next_value::<IgnoredAny>()?),
            }
        }
        Ok(mark)
    }
}
