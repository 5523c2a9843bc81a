//! Converts the pages of both routes to one form.

use std::collections::HashMap;
use std::fmt::Display;
use std::io::{Cursor, Write};

use keycard_client::list::{self, OrganizationRoute, Page, Pages, Request, ZoneRoute};
use keycard_client::{Error, User, ZoneUser};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use crate::advice::Step;
use crate::args::Common;
use crate::messages::excerpt;

/// This is much longer than an excerpt, so that a secret in the excerpt is still complete when it
/// is searched for and hidden.
const MAX_PROBLEM_BYTES: usize = 64 * 1024;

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

/// Who could not be read, and why.
pub struct Unreadable(pub String);

pub struct Batch<U> {
    /// The users, in the listing's order. They are parsed lazily, because a hostile page can have a
    /// million unreadable ones.
    pub users: Box<dyn Iterator<Item = Result<U, Unreadable>>>,
    pub len: usize,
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
    Batch { len: items.len(), users: Box::new(items.into_iter().map(read)), more, total_count }
}

fn read<U: DeserializeOwned>(json: &RawValue) -> Result<U, Unreadable> {
    let user = serde_path_to_error::deserialize(json).map_err(problem);
    user.map_err(|problem| Unreadable(format!("{}: {problem}", who(json))))
}

/// The error may quote a string of many megabytes, so this copies only its start and then drops it.
fn problem(error: impl Display) -> String {
    let mut start = Cursor::new(vec![0; MAX_PROBLEM_BYTES].into_boxed_slice());
    let _ = write!(start, "{error}");
    let text = String::from_utf8_lossy(&start.get_ref()[..start.position() as usize]);
    excerpt(text.rsplit_once(" at line ").map_or(&text, |(problem, _)| problem))
}

fn who(json: &RawValue) -> String {
    let fields: HashMap<String, &RawValue> = serde_json::from_str(json.get()).unwrap_or_default();
    match fields.get("id") {
        Some(id) => format!("the user {}", excerpt(id.get())),
        None => format!("a user with no ID, {}", excerpt(json.get())),
    }
}
