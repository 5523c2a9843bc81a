//! The checks of the users, the pages and the count of the route that `client.zone_users` calls.

use keycard_client::{ErrorKind, RoleSource, ZoneExpand, ZoneUser, ZoneUsersRequest};
use serde_json::Value;

use super::listing::Listing;
use super::paging;
use super::problem::{Checked, NO_USERS, Problem, count_of_users, differs, differs_by};
use super::survey::{Survey, Zone};
use super::users::{check_decoding, decode_all, decode_first_page};

type IsPresent = fn(&ZoneUser) -> bool;

const EXPANSIONS: [(ZoneExpand, &str, IsPresent); 4] = [
    (ZoneExpand::Groups, "groups", |user| user.groups().is_some()),
    (ZoneExpand::SessionCount, "session_count", |user| user.session_count().is_some()),
    (ZoneExpand::GrantCount, "grant_count", |user| user.grant_count().is_some()),
    (ZoneExpand::Credentials, "credentials", |user| user.credentials().is_some()),
];

/// These fields have a check of their own, so the check of decoding leaves them out.
const EXPANDED: &[&str] =
    &["role_assignments", "groups", "session_count", "grant_count", "credentials"];

pub fn users_decode(survey: &Survey) -> Checked {
    const MEANS: &str = "`zone_users` and the recipes will fail.";
    let Zone { request, first, whole, .. } = match &survey.zone {
        Err(error) => return Err(survey.explain_route(error, MEANS)),
        Ok(None) => return Err(differs("the organization has no `zone_id`", MEANS)),
        Ok(Some(zone)) => zone,
    };
    let remark: String =
        check_decoding(survey, request.clone().without_count(), &whole.listing, EXPANDED)?;
    if first.users.iter().chain(whole.listing.users()).any(|user| user["status"].is_null()) {
        return Ok(format!("A user came without `status`, which the build script needs. {remark}"));
    }
    Ok(remark)
}

pub fn pages_forward(survey: &Survey) -> Checked {
    const DISABLED: &str = "It gives at most 100 users and no count, so `require_count` will \
        fail. Ask Keycard to enable pagination.";
    const MEANS: &str = "`zone_users` may fail or be truncated.";

    let Zone { request, first, counted, .. } = survey.zone_route()?;
    // A server may send 0 for a count that was not requested, so only a requested one is evidence.
    let counts_0: bool = counted.pages.first().is_some_and(|page| page.count == Some(0));
    if counts_0 && first.count == Some(0) && !first.has_next && !first.users.is_empty() {
        return Err(differs("the zone gave no cursor and a count of 0", DISABLED));
    }
    let singles = Listing::of_few(request.clone().without_count().page_size(1), &survey.observer);
    paging::check_forward(first, survey.pages(&singles, MEANS)?, MEANS)
}

pub fn counts_the_total(survey: &Survey) -> Checked {
    const MEANS: &str = "`zone_users` and `zone` may fail, or miss a truncated list.";

    let Zone { first, counted, .. } = survey.zone_route()?;
    if first.users.is_empty() {
        return Err(NO_USERS);
    }
    // Wrong pages are another check's finding, and a wrong count shows below.
    if let Some(error) = counted.error.as_ref().filter(|it| it.kind() != ErrorKind::Pagination) {
        return Err(survey.explain(error, MEANS));
    }
    let counts: Option<Vec<u64>> = counted.pages.iter().map(|page| page.count).collect();
    let counts: Vec<u64> = counts.ok_or_else(|| differs("a page had no count", MEANS))?;
    if let Some(drift @ 1..) = counts.iter().map(|count| count.abs_diff(counts[0])).max() {
        return Err(differs_by(drift, &format!("the pages counted {counts:?}"), MEANS));
    }
    let seen = first.users.len() as u64;
    let is_wrong = |count: &&u64| **count < seen || (**count > seen && !first.has_next);
    if let Some(&count) = counts.first().filter(is_wrong) {
        let users: String = count_of_users(first.users.len());
        // A count of 0 means that the server did not count.
        let people: u64 = if count == 0 { 0 } else { count.abs_diff(seen) };
        let came: String = format!("the count was {count}, and a page had {users}");
        return Err(differs_by(people, &came, MEANS));
    }
    if counts.len() < 2 {
        return Err(Problem::CannotTell("it needs two pages of one user"));
    }
    Ok(String::new())
}

/// The first page has every expansion. The whole listing has only the roles, as in the recipe.
pub fn expansions_decode(survey: &Survey) -> Checked {
    const MEANS: &str = "`role`, `expand`, `--has-role` or `--expand` may fail.";

    let Zone { request, first, whole, .. } = survey.zone_route()?;
    // The check of decoding reports such a user, who would fail here for the same reason.
    if decode_all::<ZoneUser>(first.users.iter().chain(whole.listing.users()), EXPANDED).is_err() {
        return Err(Problem::CannotTell("it needs users who decode without them"));
    }
    let mut expanded: ZoneUsersRequest =
        request.clone().without_count().role_source(RoleSource::All);
    for (expansion, ..) in EXPANSIONS {
        expanded = expanded.expand(expansion);
    }
    let users: Vec<ZoneUser> = decode_first_page(survey, expanded, MEANS)?;
    if users.is_empty() {
        return Err(NO_USERS);
    }
    decode_all::<ZoneUser>(whole.listing.users(), &[]).map_err(|came| differs(&came, MEANS))?;
    // If the listing failed without roles too, that is another check's finding.
    if let (Some(error), false) = (&whole.roles_error, whole.listing.pages.is_empty()) {
        return Err(survey.explain(error, MEANS));
    }
    if users.iter().all(|user| user.role_assignments().is_none()) {
        return Err(differs("no user came with `role_assignments`", MEANS));
    }
    // The recipe fails if even one user lacks them, since that user could be an admin.
    if !whole.listing.users().all(|user: &Value| user["role_assignments"].is_array()) {
        return Err(differs("a user came without `role_assignments`", MEANS));
    }
    let absent = EXPANSIONS.iter().filter(|(_, _, is_present)| !users.iter().any(is_present));
    let mut remarks: Vec<String> =
        absent.map(|(_, field, _)| format!("No user came with `{field}`.")).collect();
    // No recipe needs groups, so this is no reason to avoid the route.
    if users.iter().any(|user| user.groups().is_none()) {
        remarks.push("`group` and `--group` fail on a user who has no `groups`.".to_owned());
    }
    Ok(remarks.join(" "))
}
