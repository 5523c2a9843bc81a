//! Lists the whole zone as the recipes do, and checks that nobody is missing from it.

use keycard_client::{Error, RoleSource, ZoneUsersRequest};
use serde_json::Value;

use super::listing::{self, Listing, Page};
use super::problem::{Checked, NO_USERS, Problem, count_of_users, differs, differs_by};
use super::redaction::Redactor;
use super::survey::Survey;
use super::zone_filters::has_address;

const MAX_PAGES: usize = 8;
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
        redactor: &Redactor,
    ) -> Self {
        let request = request.clone().require_count().page_size(page_size(first, counted));
        let with_roles: Listing = list(request.clone().role_source(RoleSource::All), redactor);
        if !with_roles.pages.is_empty() {
            return Self { listing: with_roles, roles_error: None };
        }
        Self { listing: list(request, redactor), roles_error: with_roles.error }
    }

    /// Whether the last page that came says that no more follow.
    fn has_ended(&self) -> bool {
        self.listing.pages.last().is_some_and(|page| !page.has_next)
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

fn list(request: ZoneUsersRequest, redactor: &Redactor) -> Listing {
    let mut listing = Listing::default();
    for page in listing::pages(request, redactor) {
        // After a last page, the iterator gives its verdict on the count without another request.
        let has_next: bool = page.as_ref().is_ok_and(|page| page.has_next);
        listing.add(page);
        if has_next && listing.pages.len() == MAX_PAGES {
            break;
        }
    }
    listing
}

pub fn passes_require_count(survey: &Survey) -> Checked {
    const MEANS: &str = "The recipes and `--strict` will fail. Without them, users may be lost.";
    const TOO_LONG: &str = "the list is longer than the 8 pages that this check reads. \
        `keycard-users zone ORG --strict` makes the same check";

    let whole: &WholeZone = &survey.zone_route()?.whole;
    let came: usize = whole.listing.users().count();
    let highest_count: Option<u64> = whole.listing.pages.iter().filter_map(|page| page.count).max();
    let miscounted = |count: u64| {
        let finding: String = format!("{} came, and the count was {count}", count_of_users(came));
        differs_by(count.abs_diff(came as u64), &finding, MEANS)
    };
    match (&whole.listing.error, highest_count) {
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

pub fn has_the_organizations_users(survey: &Survey) -> Checked {
    const MEANS: &str = "An audit of the zone may miss people who have access.";

    let whole: &WholeZone = &survey.zone_route()?.whole;
    let members: &[Value] = &survey.older_route()?.first.users;
    if members.is_empty() {
        return Err(Problem::CannotTell("the older route listed nobody"));
    }
    if whole.listing.error.is_some() || !whole.has_ended() {
        return Err(Problem::CannotTell("it needs a whole listing"));
    }
    let has_same_id = |member: &&Value| {
        member["id"].is_string() && whole.listing.users().any(|user| user["id"] == member["id"])
    };
    let has_same_address = |member: &&Value| {
        address_of(member).is_some_and(|it| whole.listing.users().any(|user| has_address(user, it)))
    };
    let others = members.iter().filter(|member| !has_same_id(member));
    let (by_address, missing): (Vec<&Value>, Vec<&Value>) = others.partition(has_same_address);

    let mut remark = String::new();
    if !by_address.is_empty() {
        let users: String = count_of_users(by_address.len());
        remark = format!("The IDs differ for {users}, so match the two lists by address.");
    }
    if missing.is_empty() {
        return Ok(remark);
    }
    let mut came: String = format!(
        "it lacks {} of the {} on the older route's first page",
        missing.len(),
        count_of_users(members.len())
    );
    let without_address: usize = missing.iter().filter(|it| address_of(it).is_none()).count();
    if without_address > 0 {
        came += &format!(", of whom {without_address} had only an ID to compare");
    }
    Err(differs_by(missing.len() as u64, &came, &format!("{MEANS} {remark}")))
}

fn address_of(user: &Value) -> Option<&str> {
    user["email"].as_str().filter(|address| !address.trim().is_empty())
}
