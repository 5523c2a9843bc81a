//! Converts the pages of both routes to one form.

use std::iter;

use keycard_client::list::{self, OrganizationRoute, Page, Pages, Request, ZoneRoute};
use keycard_client::{Error, User, ZoneUser};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use super::unreadable::{Unreadable, read};
use crate::args::Common;
use crate::criteria::Account;

pub trait Route: list::Route + 'static {
    type User: Account + Serialize + DeserializeOwned + 'static;

    /// Whether the list continues in the listing's direction.
    fn has_more<T>(page: &Page<Self, T>, backward: bool) -> bool;
    fn total_count<T>(page: &Page<Self, T>) -> Option<u64>;
}

impl Route for OrganizationRoute {
    type User = User;

    fn has_more<T>(page: &Page<Self, T>, backward: bool) -> bool {
        let place = page.page_info();
        if backward { place.has_prev_page() } else { place.has_next_page() }
    }

    fn total_count<T>(_: &Page<Self, T>) -> Option<u64> {
        None
    }
}

impl Route for ZoneRoute {
    type User = ZoneUser;

    fn has_more<T>(page: &Page<Self, T>, backward: bool) -> bool {
        let place = page.pagination();
        let cursor = if backward { place.before_cursor() } else { place.after_cursor() };
        cursor.is_some()
    }

    fn total_count<T>(page: &Page<Self, T>) -> Option<u64> {
        page.pagination().total_count()
    }
}

pub struct Batch<U> {
    /// The users, in the listing's order. They are parsed lazily, because a hostile page can have a
    /// million unreadable ones.
    pub users: Box<dyn Iterator<Item = Result<U, Unreadable>>>,
    pub more: bool,
    pub next_cursor: Option<String>,
    pub total_count: Option<u64>,
}

pub type Batches<U> = Box<dyn Iterator<Item = Result<Batch<U>, Error>>>;

pub fn batches<R: Route>(mut request: Request<R, R::User>, common: &Common) -> Batches<R::User> {
    if let Some(cursor) = &common.after {
        request = request.after(cursor);
    }
    if let Some(cursor) = &common.before {
        request = request.before(cursor);
    }
    let backward = common.before.is_some();
    if common.keep_going {
        // Each user arrives as text, so that one unreadable user does not fail the page.
        convert(request.read_as::<Box<RawValue>>().pages(), backward, |json| read(&json))
    } else {
        convert(request.pages(), backward, Ok)
    }
}

fn convert<R: Route, T: 'static>(
    mut pages: Pages<R, T>,
    backward: bool,
    read: fn(T) -> Result<R::User, Unreadable>,
) -> Batches<R::User> {
    Box::new(iter::from_fn(move || {
        let page: Result<Page<R, T>, Error> = pages.next()?;
        let next_cursor: Option<String> = pages.resume_cursor().map(str::to_owned);
        Some(page.map(|page| {
            let (more, total_count) = (R::has_more(&page, backward), R::total_count(&page));
            let mut items = page.into_items();
            if backward {
                items.reverse();
            }
            Batch { users: Box::new(items.into_iter().map(read)), more, next_cursor, total_count }
        }))
    }))
}
