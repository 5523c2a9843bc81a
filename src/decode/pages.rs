//! The bodies of the two list routes.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::model::serial::object;
use crate::{PageInfo, Pagination, Permissions, User, ZoneUser};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct UsersBody {
    pub(crate) items: Items<User>,
    pub(crate) page_info: PageInfo,
    pub(crate) permissions: Option<Permissions>,
}

object! {
    UsersBody,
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
