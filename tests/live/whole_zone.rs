//! Lists the whole zone as the recipes do, and checks it against its count.

use keycard_client::{Error, RoleSource, ZoneUsersRequest};

use super::listing::{Listing, MAX_PAGES, Page};
use super::observer::Observer;
use super::problem::{Checked, NO_USERS, Problem, count_of_users, differs, differs_by};
use super::survey::Survey;

const MAX_PAGE_SIZE: u64 = 100;

pub struct WholeZone {
    pub listing: Listing,
    /// Why the users were listed without their roles.
    pub roles_error: Option<Error>,
}

impl WholeZone {
    pub fn read(
        request: &ZoneUsersRequest,
        first: &Page,
        counted: &Listing,
        observer: &Observer,
    ) -> Self {
        let request = request.clone().require_count().page_size(page_size(first, counted));
        let with_roles = Listing::whole(request.clone().role_source(RoleSource::All), observer);
        if !with_roles.pages.is_empty() || observer.rate_limit().is_some() {
            return Self { listing: with_roles, roles_error: None };
        }
        Self { listing: Listing::whole(request, observer), roles_error: with_roles.error }
    }
}

/// A cursor loses users between pages, so this makes as many pages as it may. It leaves the last
/// one short, because a server may follow a full page with an empty one.
fn page_size(first: &Page, counted: &Listing) -> u32 {
    let seen = first.users.len() as u64;
    let users: u64 = match counted.pages.first().and_then(|page| page.count) {
        _ if !first.has_next => seen,
        Some(count) if count > seen => count,
        _ => u64::MAX,
    };
    MAX_PAGE_SIZE.min(users / MAX_PAGES as u64 + 1) as u32
}

pub fn passes_require_count(survey: &Survey) -> Checked {
    const MEANS: &str = "The recipes and `--strict` will fail, and so may any other listing.";
    const TOO_LONG: &str = "the list is longer than the 8 pages that this check reads. \
        `keycard-users zone ORG --strict` makes the same check";

    let whole: &Listing = &survey.zone_route()?.whole.listing;
    let came: usize = whole.users().count();
    let miscounted = |count: u64| {
        let finding: String = format!("{} came, and the count was {count}", count_of_users(came));
        differs_by(count.abs_diff(came as u64), &finding, MEANS)
    };
    match (&whole.error, whole.highest_count()) {
        (Some(_), Some(count @ 1..)) if whole.has_ended() && count != came as u64 => {
            Err(miscounted(count))
        }
        (Some(error), None) if error.is_unconfirmed() => Err(differs("it had no count", MEANS)),
        (Some(error), _) => Err(survey.explain(error, MEANS)),
        (None, _) if came == 0 => Err(NO_USERS),
        (None, _) if whole.has_ended() => Ok(String::new()),
        (None, Some(count)) if came as u64 > count => {
            Err(differs(&format!("the list went on past its count of {count}"), MEANS))
        }
        (None, _) => Err(Problem::CannotTell(TOO_LONG)),
    }
}
