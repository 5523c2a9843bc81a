//! The fields of an item that the pagination checks use, whatever type the caller reads it as.

use super::raw::Raw;
use crate::model::serial::Text;
use crate::{Role, User, ZoneUser};

/// A field is `None` if it is absent or has the wrong type. The checks then ignore it.
#[derive(Debug, Default)]
pub(crate) struct CheckedFields {
    pub(crate) id: Option<Text>,
    pub(crate) role: Option<Role>,
    /// Boxed to keep this struct small, because a hostile page can have a million items.
    pub(crate) zone: Option<Box<ZoneFields>>,
}

impl CheckedFields {
    /// This cannot fail. The caller's type decides whether the item is readable.
    pub(super) fn of(item: Raw<'_>) -> Self {
        let boxed = |value: Raw<'_>| value.string().map(Box::from);
        let mut fields = Self::default();
        for (field, value) in item.fields() {
            match &*field {
                "id" => fields.id = value.string().as_deref().map(Text::new),
                "role" => fields.role = value.string().as_deref().map(Role::from),
                "external" => fields.zone.get_or_insert_default().external = value.bool(),
                "email" => fields.zone.get_or_insert_default().email = boxed(value),
                "identifier" => fields.zone.get_or_insert_default().identifier = boxed(value),
                _ => {}
            }
        }
        fields
    }

    /// Returns the ID for an error message, or an empty string if there is none.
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

/// Implemented by this crate's user types, which have these fields without a second parse.
pub(crate) trait Checkable {
    fn checked_fields(&self) -> CheckedFields;
}

impl Checkable for User {
    fn checked_fields(&self) -> CheckedFields {
        CheckedFields {
            id: Some(self.id.clone()),
            role: Some(self.role().clone()),
            ..CheckedFields::default()
        }
    }
}

impl Checkable for ZoneUser {
    fn checked_fields(&self) -> CheckedFields {
        let (email, identifier) = (Some(self.email().into()), Some(self.identifier().into()));
        let zone = Some(Box::new(ZoneFields { external: self.external(), email, identifier }));
        CheckedFields { id: Some(Text::new(self.id())), role: None, zone }
    }
}
