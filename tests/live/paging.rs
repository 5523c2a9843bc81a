//! Gives the pages of both routes one form, and compares small pages with a larger one.

use keycard_client::list::{self, OrganizationRoute, Request, ZoneRoute};
use serde_json::Value;

use super::problem::{Checked, Problem, differs};
use super::survey::Survey;

/// The most pages that one listing fetches.
pub const FEW: u32 = 3;

/// The users are plain JSON, so that one who does not decode fails only the check of decoding.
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

pub fn ids(pages: &[Page]) -> Vec<&str> {
    pages.iter().flat_map(Page::ids).collect()
}

/// Checks that a few pages of one user equal one page of that many.
pub fn check_forward<R: Route, T>(survey: &Survey, request: Request<R, T>, means: &str) -> Checked {
    let whole: Page = survey.page(request.clone().page_size(FEW), means)?;
    let singles: Vec<Page> = survey.pages(request.page_size(1), means)?;
    let (at_once, one_by_one) = (whole.ids(), ids(&singles));
    if at_once.len() > FEW as usize || singles.iter().any(|page| page.users.len() > 1) {
        return Err(differs("a page had more users than its `limit`", means));
    }
    if at_once != one_by_one {
        let came: String = format!(
            "pages of one user gave other users than a page of {FEW} ({} against {})",
            one_by_one.len(),
            at_once.len()
        );
        return Err(differs(&came, means));
    }
    if at_once.len() < 2 {
        return Err(Problem::CannotTell("it needs two users"));
    }
    Ok(String::new())
}
