//! The body of a page, on either list route.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Deserialize, DeserializeOwned, Deserializer, Error as _, MapAccess, Visitor};

use crate::model::serial::Members;
use crate::{PageInfo, Pagination, Permissions};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Body<P, T> {
    pub(crate) items: Vec<T>,
    pub(crate) paging: P,
    pub(crate) permissions: Option<Permissions>,
}

/// The member that says where a page lies, which is what tells the routes' bodies apart.
pub(crate) trait Envelope: DeserializeOwned {
    const KEY: &str;
    const HAS_PERMISSIONS: bool;
}

impl Envelope for PageInfo {
    const KEY: &str = "page_info";
    const HAS_PERMISSIONS: bool = true;
}

impl Envelope for Pagination {
    const KEY: &str = "pagination";
    const HAS_PERMISSIONS: bool = false;
}

impl<'de, P: Envelope, T: Deserialize<'de>> Deserialize<'de> for Body<P, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(BodyVisitor(PhantomData))
    }
}

struct BodyVisitor<P, T>(PhantomData<(P, T)>);

impl<'de, P: Envelope, T: Deserialize<'de>> Visitor<'de> for BodyVisitor<P, T> {
    type Value = Body<P, T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Body<P, T>, A::Error> {
        // The list has to be there, but may be `null` for "empty", as Go servers write it.
        let mut items: Option<Option<Vec<T>>> = None;
        let mut paging: Option<P> = None;
        let mut permissions: Option<Option<Permissions>> = None;
        let mut members = Members::new(map)?;
        while members.remain()? {
            members.read("items", &mut items)?;
            members.read(P::KEY, &mut paging)?;
            if P::HAS_PERMISSIONS {
                members.read("permissions", &mut permissions)?;
            }
        }
        Ok(Body {
            items: items.ok_or_else(|| A::Error::missing_field("items"))?.unwrap_or_default(),
            paging: paging.ok_or_else(|| A::Error::missing_field(P::KEY))?,
            permissions: permissions.flatten(),
        })
    }
}
