//! Fetches a limited number of pages from either route, and gives them one form.

use keycard_client::Error;
use keycard_client::list::{self, OrganizationRoute, Request, ZoneRoute};
use serde_json::Value;

use super::observer::Observer;

/// The most pages that a listing of a whole route fetches.
pub const MAX_PAGES: usize = 8;

/// The most pages that any other listing fetches.
pub const FEW: usize = 3;

/// The users are plain JSON, so that one who does not decode fails only the checks of decoding.
pub struct Page {
    pub users: Vec<Value>,
    pub has_next: bool,
    pub start_cursor: Option<String>,
    pub end_cursor: Option<String>,
    pub count: Option<u64>,
    pub has_permissions: bool,
}

impl Page {
    pub fn ids(&self) -> Vec<&str> {
        self.users.iter().map(|user| user["id"].as_str().unwrap_or_default()).collect()
    }
}

pub fn ids(pages: &[Page]) -> Vec<&str> {
    pages.iter().flat_map(Page::ids).collect()
}

pub trait Route: list::Route {
    fn convert(page: list::Page<Self, Value>) -> Page;
}

impl Route for OrganizationRoute {
    fn convert(page: list::Page<Self, Value>) -> Page {
        Page {
            has_next: page.page_info().has_next_page(),
            start_cursor: page.page_info().start_cursor().map(str::to_owned),
            end_cursor: page.page_info().end_cursor().map(str::to_owned),
            count: None,
            has_permissions: page.permissions().is_some(),
            users: page.into_items(),
        }
    }
}

impl Route for ZoneRoute {
    fn convert(page: list::Page<Self, Value>) -> Page {
        Page {
            has_next: page.pagination().after_cursor().is_some(),
            start_cursor: page.pagination().before_cursor().map(str::to_owned),
            end_cursor: page.pagination().after_cursor().map(str::to_owned),
            count: page.pagination().total_count(),
            has_permissions: false,
            users: page.into_items(),
        }
    }
}

/// The pages that came, and the error that ended them.
#[derive(Default)]
pub struct Listing {
    pub pages: Vec<Page>,
    pub error: Option<Error>,
}

impl Listing {
    pub fn of_few<R: Route, T>(request: Request<R, T>, observer: &Observer) -> Self {
        let mut listing = Self::default();
        pages(request, observer).take(FEW).for_each(|page| listing.add(page));
        listing
    }

    pub fn whole<R: Route, T>(request: Request<R, T>, observer: &Observer) -> Self {
        let mut listing = Self::default();
        for page in pages(request, observer) {
            // After a last page, the iterator gives its verdict on the count without another request.
            let has_next: bool = page.as_ref().is_ok_and(|page| page.has_next);
            listing.add(page);
            if has_next && listing.pages.len() == MAX_PAGES {
                break;
            }
        }
        listing
    }

    fn add(&mut self, page: Result<Page, Error>) {
        match page {
            Ok(page) => self.pages.push(page),
            Err(error) => self.error = Some(error),
        }
    }

    /// Whether the last page that came says that no more follow.
    pub fn has_ended(&self) -> bool {
        self.pages.last().is_some_and(|page| !page.has_next)
    }

    pub fn highest_count(&self) -> Option<u64> {
        self.pages.iter().filter_map(|page| page.count).max()
    }

    pub fn users(&self) -> impl Iterator<Item = &Value> {
        self.pages.iter().flat_map(|page| &page.users)
    }
}

/// Unlike `Request::page`, this returns a page even if the list is truncated after it.
pub fn first_page<R: Route, T>(request: Request<R, T>, observer: &Observer) -> Result<Page, Error> {
    pages(request, observer).next().expect("a listing has a first page or an error")
}

fn pages<R: Route, T>(
    request: Request<R, T>,
    observer: &Observer,
) -> impl Iterator<Item = Result<Page, Error>> {
    request.read_as::<Value>().pages().map(|page| {
        let page: Page = R::convert(observer.see(page)?);
        let cursors = [page.start_cursor.as_deref(), page.end_cursor.as_deref()];
        for value in page.ids().into_iter().chain(cursors.into_iter().flatten()) {
            observer.redactor.hide(value);
        }
        Ok(page)
    })
}
