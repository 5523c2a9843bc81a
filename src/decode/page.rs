//! The body of a page, on any list route.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{
    Deserialize, DeserializeOwned, Deserializer, Error as _, IgnoredAny, MapAccess, Visitor,
};

use super::json::Json;
use super::raw::Raw;
use super::{Checkable, CheckedFields};
use crate::error::secrets::Secrets;
use crate::message::Reply;
use crate::model::serial::{Key, read_once};
use crate::{Error, PageInfo, Pagination, Permissions, Reason};

/// A page, with the checked fields of each of its items.
pub(crate) type Listed<P, T> = (Body<P, T>, Vec<CheckedFields>);

/// Decodes a page of this crate's user types. A valid page is parsed in one pass.
pub(crate) fn page<P: Envelope, T: DeserializeOwned + Checkable>(
    reply: &Reply,
    secrets: Secrets<'_>,
) -> Result<Listed<P, T>, Error> {
    let json = Json::new(reply, secrets)?;
    let Ok(mut body) = serde_json::from_str::<Body<P, T>>(&json.text) else {
        let advice = "to read this item, use read_as with a type that fits it";
        return repair_and_parse(reply, secrets, advice);
    };
    if body.has_unknown_field {
        // serde_json does not count the depth of what it skips.
        json.check_nesting()?;
        body.more_flags = MoreFlags::of(json.raw()?);
    }
    let checked = body.items.iter().map(T::checked_fields).collect();
    Ok((body, checked))
}

/// The decoder for a page of the caller's type.
pub(crate) fn page_as<P: Envelope, T: DeserializeOwned>(
    reply: &Reply,
    secrets: Secrets<'_>,
) -> Result<Listed<P, T>, Error> {
    repair_and_parse(reply, secrets, "to read this item, change your type to fit it")
}

/// Repairs lone surrogates, parses the page, and explains any failure. `advice` goes into the error
/// for an item that is not a `T`.
fn repair_and_parse<P: Envelope, T: DeserializeOwned>(
    reply: &Reply,
    secrets: Secrets<'_>,
    advice: &str,
) -> Result<Listed<P, T>, Error> {
    let json = Json::new(reply, secrets)?.prepared()?;
    let error = match json.parse::<Body<P, T>>() {
        Ok(mut body) => {
            let page: Raw<'_> = json.raw()?;
            if body.has_unknown_field {
                body.more_flags = MoreFlags::of(page);
            }
            return Ok((body, page.get("items").elements().map(CheckedFields::of).collect()));
        }
        Err(error) => error,
    };
    check_envelope::<P>(&json)?;
    match first_unreadable::<T>(&json, json.raw()?.get("items"), secrets) {
        Some(error) => Err(error.with_reason(Reason::UnreadableItem).with_advice(advice)),
        None => Err(error),
    }
}

/// Parses everything in a page except its items.
fn check_envelope<P: Envelope>(json: &Json<'_>) -> Result<(), Error> {
    let Err(error) = json.parse::<Body<P, IgnoredAny>>() else { return Ok(()) };
    if json.parse::<Body<P::Other, IgnoredAny>>().is_err() {
        return Err(error);
    }
    let (key, call) = (P::Other::KEY, P::Other::CALL);
    Err(error.with_advice(format!("this route answers with `{key}`: list it with {call}")))
}

/// Reads the items one by one, since an error's position in the page may lie in the next item.
fn first_unreadable<T: DeserializeOwned>(
    json: &Json<'_>,
    items: Raw<'_>,
    secrets: Secrets<'_>,
) -> Option<Error> {
    for (index, item) in items.elements().enumerate() {
        let Err(error) = json.parse_part::<T>(item.text(), &format!("items[{index}]")) else {
            continue;
        };
        let Some(id) = item.get("id").string() else { return Some(error) };
        return Some(
            error.with_note(&format!("that item has the ID \"{}\"", secrets.excerpt(&id))),
        );
    }
    None
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Body<P, T> {
    pub(crate) items: Vec<T>,
    pub(crate) paging: P,
    pub(crate) permissions: Option<Permissions>,
    /// The parser skips a zone's `page_info` as an unknown field, so these are read afterwards.
    pub(crate) more_flags: MoreFlags,
    has_unknown_field: bool,
}

/// Whether the `page_info` that some zone routes add says that there are more items.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct MoreFlags {
    pub(crate) has_next_page: bool,
    pub(crate) has_previous_page: bool,
}

impl MoreFlags {
    /// The client can list a zone without this `page_info`, so no shape of it may fail a page, and
    /// only a literal `true` counts.
    fn of(page: Raw<'_>) -> Self {
        let page_info: Raw<'_> = page.get(PageInfo::KEY);
        Self {
            has_next_page: page_info.get("has_next_page").bool() == Some(true),
            has_previous_page: page_info.get("has_previous_page").bool() == Some(true),
        }
    }
}

/// The field of a page that holds its cursors. It is the difference between the two page formats.
pub(crate) trait Envelope: DeserializeOwned {
    type Other: Envelope;

    const KEY: &str;
    /// The `Client` method that lists routes in this format.
    const CALL: &str;
    const HAS_PERMISSIONS: bool;
}

impl Envelope for PageInfo {
    type Other = Pagination;

    const KEY: &str = "page_info";
    const CALL: &str = "Client::list";
    const HAS_PERMISSIONS: bool = true;
}

impl Envelope for Pagination {
    type Other = PageInfo;

    const KEY: &str = "pagination";
    const CALL: &str = "Client::zone_list";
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
        // `items` is required, but may be `null`, which is how Go servers write an empty list.
        let mut items: Option<Option<Vec<T>>> = None;
        let mut paging: Option<P> = None;
        let mut permissions: Option<Option<Permissions>> = None;
        let mut has_unknown_field = false;
        while let Some(Key(key)) = map.next_key()? {
            match &*key {
                "items" => read_once(&mut map, "items", &mut items)?,
                key if key == P::KEY => read_once(&mut map, P::KEY, &mut paging)?,
                "permissions" if P::HAS_PERMISSIONS => {
                    read_once(&mut map, "permissions", &mut permissions)?;
                }
                _ => {
                    map.next_value::<IgnoredAny>()?;
                    has_unknown_field = true;
                }
            }
        }
        Ok(Body {
            items: items.ok_or_else(|| A::Error::missing_field("items"))?.unwrap_or_default(),
            paging: paging.ok_or_else(|| A::Error::missing_field(P::KEY))?,
            permissions: permissions.flatten(),
            more_flags: MoreFlags::default(),
            has_unknown_field,
        })
    }
}
