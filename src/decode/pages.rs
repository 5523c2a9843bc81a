//! The bodies of the two list routes.

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::value::RawValue;

use super::json::Json;
use crate::model::{UserFields, object};
use crate::quote::Secrets;
use crate::reply::Reply;
use crate::{Error, PageInfo, Pagination, Permissions, User, ZoneUser};

/// Bounds the search for a repeat when a page's permission maps all differ.
const MAX_SHARED_MAPS: usize = 16;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct UsersBody<U = User> {
    pub(crate) items: Items<U>,
    pub(crate) page_info: PageInfo,
    pub(crate) permissions: Option<Permissions>,
}

object! {
    UsersBody<U>,
    required { "items" => items, "page_info" => page_info },
    optional { "permissions" => permissions },
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ZoneUsersBody {
    pub(crate) items: Items<ZoneUser>,
    pub(crate) pagination: Pagination,
}

object! { ZoneUsersBody, required { "items" => items, "pagination" => pagination }, optional {} }

/// A list that has to be there, but may be `null` for "empty", as Go servers write it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Items<T>(pub(crate) Vec<T>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Items<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Option::deserialize(deserializer).map(|items| Self(items.unwrap_or_default()))
    }
}

impl<T: Serialize> Serialize for Items<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

pub(crate) fn users(reply: &Reply, secrets: Secrets<'_>) -> Result<UsersBody, Error> {
    let json = Json::new(reply, secrets)?;
    let body: UsersBody<UserFields<&RawValue>> = json.parse()?;

    // Permission maps repeat from user to user: parse each distinct text once and share it.
    let mut parsed: Vec<(&str, Permissions)> = Vec::new();
    let mut users = Vec::with_capacity(body.items.0.len());
    for fields in body.items.0 {
        let permissions = match fields.permissions.map(RawValue::get) {
            None => None,
            Some(text) => Some(match parsed.iter().find(|(known, _)| *known == text) {
                Some((_, shared)) => shared.clone(),
                None => {
                    let new: Permissions = json.parse_part(text)?;
                    if parsed.len() < MAX_SHARED_MAPS {
                        parsed.push((text, new.clone()));
                    }
                    new
                }
            }),
        };
        users.push(fields.into_user(permissions));
    }
    Ok(UsersBody { items: Items(users), page_info: body.page_info, permissions: body.permissions })
}

pub(crate) fn zone_users(reply: &Reply, secrets: Secrets<'_>) -> Result<ZoneUsersBody, Error> {
    Json::new(reply, secrets)?.parse()
}
