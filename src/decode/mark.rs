//! What the checks on a list need to know of each item, whatever type the caller reads it as.

use super::raw::Raw;
use crate::model::serial::Text;
use crate::{Role, User, ZoneUser};

/// A field is `None` where it is absent or has the wrong type, and then it proves nothing.
#[derive(Debug, Default)]
pub(crate) struct Mark {
    pub(crate) id: Option<Text>,
    pub(crate) role: Option<Role>,
    /// Boxed, since a hostile page has a mark for each of a million values.
    pub(crate) zone: Option<Box<ZoneFields>>,
}

impl Mark {
    /// It cannot fail: whether the item is readable is for the caller's type to say.
    pub(super) fn of(item: Raw<'_>) -> Self {
        let boxed = |value: Raw<'_>| value.string().map(Box::from);
        let mut mark = Self::default();
        for (field, value) in item.fields() {
            match &*field {
                "id" => mark.id = value.string().as_deref().map(Text::new),
                "role" => mark.role = value.string().as_deref().map(Role::from),
                "external" => mark.zone.get_or_insert_default().external = value.bool(),
                "email" => mark.zone.get_or_insert_default().email = boxed(value),
                "identifier" => mark.zone.get_or_insert_default().identifier = boxed(value),
                _ => {}
            }
        }
        mark
    }

    /// For a message. Empty where there is no ID.
    pub(crate) fn id_text(&self) -> String {
        self.id.as_ref().map_or("", Text::as_str).to_owned()
    }
}

#[derive(Debug, Default)]
pub(crate) struct ZoneFields {
    pub(crate) external: Option<bool>,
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
        let zone = Some(Box::new(ZoneFields { external: self.external(), email, identifier }));
        Mark { id: Some(Text::new(self.id())), role: None, zone }
    }
}
