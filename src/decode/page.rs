//! The body of a page, on any list route.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Deserialize, DeserializeOwned, Deserializer, Error as _, MapAccess, Visitor};
use serde_json::Value;

use super::json::Json;
use super::{Mark, Marked, locate};
use crate::error::quote::Secrets;
use crate::message::Reply;
use crate::model::serial::{Key, read_once};
use crate::{Error, PageInfo, Pagination, Permissions, Reason};

/// A page, with a mark for each of its items.
pub(crate) type Listed<P, T> = (Body<P, T>, Vec<Mark>);

/// The decoder for a page of our own types. A good one is read in one pass.
pub(crate) fn page<P: Envelope, T: DeserializeOwned + Marked>(
    reply: &Reply,
    secrets: Secrets<'_>,
) -> Result<Listed<P, T>, Error> {
    let Ok(body) = serde_json::from_str::<Body<P, T>>(&Json::new(reply, secrets)?.text) else {
        let advice = "to get past it, use read_as with a type that fits";
        return careful(reply, secrets, advice);
    };
    let marks = body.items.iter().map(T::mark).collect();
    Ok((body, marks))
}

/// The decoder for a page of the caller's type.
pub(crate) fn page_as<P: Envelope, T: DeserializeOwned>(
    reply: &Reply,
    secrets: Secrets<'_>,
) -> Result<Listed<P, T>, Error> {
    careful(reply, secrets, "to get past it, change your type to fit it")
}

/// Mends what can be mended, and explains the rest. `advice` is for an item that is not a `T`.
fn careful<P: Envelope, T: DeserializeOwned>(
    reply: &Reply,
    secrets: Secrets<'_>,
    advice: &str,
) -> Result<Listed<P, T>, Error> {
    let json = Json::new(reply, secrets)?.prepared()?;
    let marks = json.parse::<Body<P, Mark>>()?.items;
    match json.parse() {
        Ok(body) => Ok((body, marks)),
        Err(error) => match first_unreadable::<T>(&json, &marks, secrets) {
            Some(error) => Err(error.with_reason(Reason::UnreadableItem).with_advice(advice)),
            None => Err(error),
        },
    }
}

/// Reads the items one by one, since an error's position in the page may lie in the next item.
fn first_unreadable<T: DeserializeOwned>(
    json: &Json<'_>,
    marks: &[Mark],
    secrets: Secrets<'_>,
) -> Option<Error> {
    let items = locate::elements(&json.text, "items");
    for (index, (item, mark)) in items.iter().zip(marks).enumerate() {
        if let Err(error) = json.parse_part::<T>(item, &format!("items[{index}]")) {
            return Some(error.with_note(&match &mark.id {
                Some(id) => format!("that item has the ID \"{}\"", secrets.excerpt(id.as_str())),
                None => "that item has no ID".to_owned(),
            }));
        }
    }
    None
}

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

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Body<P, T>, A::Error> {
        // The list has to be there, but may be `null` for "empty", as Go servers write it.
        let mut items: Option<Option<Vec<T>>> = None;
        let mut paging: Option<P> = None;
        let mut permissions: Option<Option<Permissions>> = None;
        while let Some(Key(key)) = map.next_key()? {
            match &*key {
                "items" => read_once(&mut map, "items", &mut items)?,
                key if key == P::KEY => read_once(&mut map, P::KEY, &mut paging)?,
                "permissions" if P::HAS_PERMISSIONS => {
                    read_once(&mut map, "permissions", &mut permissions)?;
                }
                // Unlike `IgnoredAny`, a `Value` counts against the nesting limit.
                _ => drop(map.next_value::<Value>()?),
            }
        }
        Ok(Body {
            items: items.ok_or_else(|| A::Error::missing_field("items"))?.unwrap_or_default(),
            paging: paging.ok_or_else(|| A::Error::missing_field(P::KEY))?,
            permissions: permissions.flatten(),
        })
    }
}
