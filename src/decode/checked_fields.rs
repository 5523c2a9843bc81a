//! The fields of an item that the pagination checks use, whatever type the caller reads it as.

use super::raw::Raw;
use crate::model::serial::{Shared, Text};
use crate::{Role, RoleAssignment, User, ZoneUser};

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
        let mut fields = Self::default();
        for (field, value) in item.fields() {
            match &*field {
                "id" => fields.id = value.string().as_deref().map(Text::new),
                "role" => fields.role = value.string().as_deref().map(Role::from),
                "external" => fields.zone_mut().external = value.bool(),
                "email" => fields.zone_mut().email = shared(value),
                "identifier" => fields.zone_mut().identifier = shared(value),
                "issuer" => fields.zone_mut().issuer = shared(value),
                "subject" => fields.zone_mut().subject = shared(value),
                "groups" => fields.zone_mut().group_ids = each(value, |it| boxed(it.get("id"))),
                "role_assignments" => fields.zone_mut().roles = each(value, HeldRole::of),
                _ => {}
            }
        }
        fields
    }

    fn zone_mut(&mut self) -> &mut ZoneFields {
        self.zone.get_or_insert_default()
    }

    pub(crate) fn email(&self) -> Option<&str> {
        self.zone.as_ref()?.email.as_deref()
    }

    pub(crate) fn roles(&self) -> Option<&[HeldRole]> {
        self.zone.as_ref()?.roles.as_deref()
    }

    pub(crate) fn group_ids(&self) -> Option<&[Box<str>]> {
        self.zone.as_ref()?.group_ids.as_deref()
    }

    /// Returns the ID for an error message, or an empty string if there is none.
    pub(crate) fn id_text(&self) -> String {
        self.id.as_ref().map_or("", Text::as_str).to_owned()
    }
}

#[derive(Debug, Default)]
pub(crate) struct ZoneFields {
    pub(crate) external: Option<bool>,
    pub(crate) email: Option<Shared>,
    pub(crate) identifier: Option<Shared>,
    pub(crate) issuer: Option<Shared>,
    pub(crate) subject: Option<Shared>,
    pub(crate) group_ids: Option<Vec<Box<str>>>,
    pub(crate) roles: Option<Vec<HeldRole>>,
}

#[derive(Debug)]
pub(crate) struct HeldRole {
    pub(crate) owner: Box<str>,
    pub(crate) identifier: Box<str>,
}

impl HeldRole {
    fn of(assignment: Raw<'_>) -> Option<Self> {
        Some(Self {
            owner: boxed(assignment.get("role_owner_type"))?,
            identifier: boxed(assignment.get("role_identifier"))?,
        })
    }
}

fn shared(value: Raw<'_>) -> Option<Shared> {
    value.string().as_deref().map(Shared::new)
}

fn boxed(value: Raw<'_>) -> Option<Box<str>> {
    value.string().map(Box::from)
}

/// Returns `None` unless `list` is an array whose every element can be read.
fn each<T>(list: Raw<'_>, read: fn(Raw<'_>) -> Option<T>) -> Option<Vec<T>> {
    if list.text().starts_with('[') { list.elements().map(read).collect() } else { None }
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
        let held = |assignment: &RoleAssignment| HeldRole {
            owner: assignment.role_owner_type().into(),
            identifier: assignment.role_identifier().into(),
        };
        let zone = ZoneFields {
            external: self.external(),
            email: Some(self.email.clone()),
            identifier: Some(self.identifier.clone()),
            issuer: self.issuer.clone(),
            subject: self.subject.clone(),
            group_ids: self.groups().map(|groups| groups.iter().map(|it| it.id().into()).collect()),
            roles: self.role_assignments().map(|roles| roles.iter().map(held).collect()),
        };
        CheckedFields { id: Some(self.id.clone()), role: None, zone: Some(Box::new(zone)) }
    }
}
