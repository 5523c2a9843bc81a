//! Converts the pages of both routes to one form.

use keycard_client::list::{self, OrganizationRoute, Page, Pages, Request, ZoneRoute};
use keycard_client::{Error, User, ZoneUser};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use super::unreadable::{Unreadable, read};
use crate::advice::Step;
use crate::args::Common;

pub trait Route: list::Route {
    type User: Serialize + DeserializeOwned + 'static;

    const STEP: Step;

    /// Whether the list continues in the listing's direction.
    fn has_more<T>(page: &Page<Self, T>, backward: bool) -> bool;
    fn total_count<T>(page: &Page<Self, T>) -> Option<u64>;
}

impl Route for OrganizationRoute {
    type User = User;

    const STEP: Step = Step::ListOrganization;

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

    const STEP: Step = Step::ListZone;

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
    pub total_count: Option<u64>,
}

pub struct Walk<R: Route> {
    pages: Reader<R>,
    backward: bool,
}

enum Reader<R: Route> {
    Strict(Pages<R, R::User>),
    /// Each user arrives as text, so that one unreadable user does not fail the page.
    KeepGoing(Pages<R, Box<RawValue>>),
}

impl<R: Route> Walk<R> {
    pub fn new(mut request: Request<R, R::User>, common: &Common) -> Self {
        if let Some(cursor) = &common.after {
            request = request.after(cursor);
        }
        if let Some(cursor) = &common.before {
            request = request.before(cursor);
        }
        let pages = if common.keep_going {
            Reader::KeepGoing(request.read_as().pages())
        } else {
            Reader::Strict(request.pages())
        };
        Self { pages, backward: common.before.is_some() }
    }

    pub fn next_batch(&mut self) -> Option<Result<Batch<R::User>, Error>> {
        Some(match &mut self.pages {
            Reader::Strict(pages) => pages.next()?.map(|page| batch(page, self.backward, Ok)),
            Reader::KeepGoing(pages) => {
                pages.next()?.map(|page| batch(page, self.backward, |json| read(&json)))
            }
        })
    }

    pub fn cursor(&self) -> Option<&str> {
        match &self.pages {
            Reader::Strict(pages) => pages.resume_cursor(),
            Reader::KeepGoing(pages) => pages.resume_cursor(),
        }
    }
}

fn batch<R: Route, T: 'static>(
    page: Page<R, T>,
    backward: bool,
    read: fn(T) -> Result<R::User, Unreadable>,
) -> Batch<R::User> {
    let (more, total_count) = (R::has_more(&page, backward), R::total_count(&page));
    let mut items = page.into_items();
    if backward {
        items.reverse();
    }
    Batch { users: Box::new(items.into_iter().map(read)), more, total_count }
}
