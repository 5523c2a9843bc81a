//! What no source says, and the recipes depend on. No answer is a failure.

use std::collections::BTreeSet;

use keycard_client::Timestamp;
use serde_json::Value;

use super::listing::{Listing, Page};
use super::problem::{Checked, Problem, count_of_users};
use super::survey::{Survey, Zone};
use super::zone_filters::{address_to_find, comparable, filters_by_email, has_address};

pub fn email_filter_ignores_case(survey: &Survey) -> Checked {
    let Zone { request, by_address, .. } = survey.zone_route()?;
    let (Some((address, _)), Ok(_)) = (by_address, filters_by_email(survey)) else {
        return Err(Problem::CannotTell("its check is not `ok`"));
    };
    let found: Page = survey.page(request.clone().exact_email(in_other_case(address)), "")?;
    if !found.users.iter().all(|user| has_address(user, address)) {
        Err(Problem::CannotTell("the filter returned other users"))
    } else if found.users.iter().any(|user| user["email"] == *address) {
        Ok("Yes.".to_owned())
    } else {
        Ok("No, so `exact_email` can miss an account that `email` finds.".to_owned())
    }
}

/// A search that ignores case could find an address in any capitals without listing the zone.
pub fn search_ignores_case(survey: &Survey) -> Checked {
    let Zone { request, first, .. } = survey.zone_route()?;
    let address: &str = address_to_find(first)
        .ok_or(Problem::CannotTell("it needs two users with different addresses"))?;
    let finds = |text: &str| -> Checked<bool> {
        let found: Page = survey.page(request.clone().without_count().search_email(text), "")?;
        let contains = |own: &str| comparable(own).contains(&comparable(text));
        if !found.users.iter().all(|user| user["email"].as_str().is_some_and(contains)) {
            return Err(Problem::CannotTell("the search returned other users"));
        }
        Ok(found.users.iter().any(|user| user["email"] == *address))
    };
    if finds(&in_other_case(address))? {
        Ok("Yes.".to_owned())
    } else if finds(address)? {
        Ok("No.".to_owned())
    } else {
        Err(Problem::CannotTell("the search missed a user's exact address"))
    }
}

fn in_other_case(address: &str) -> String {
    let upper: String = address.to_ascii_uppercase();
    if upper == address { address.to_ascii_lowercase() } else { upper }
}

/// A customer's own roles are left out, because their names may be private.
pub fn platform_roles(survey: &Survey) -> Checked {
    let (mut unscoped, mut scoped): (BTreeSet<&str>, BTreeSet<&str>) = Default::default();
    for grant in grants(survey)? {
        let names = if grant["scope"].is_null() { &mut unscoped } else { &mut scoped };
        names.extend(platform_role(grant));
    }
    let mut answer: Vec<String> = Vec::new();
    if let Some(names) = survey.redactor().roles(unscoped.iter().copied()) {
        answer.push(format!("Without a scope: {names}."));
    }
    if let Some(names) = survey.redactor().roles(scoped.difference(&unscoped).copied()) {
        answer.push(format!("Only with a scope: {names}."));
    }
    if answer.is_empty() {
        let listed: usize = survey.zone_route()?.whole.listing.users().count();
        return Ok(format!("None, among {}.", count_of_users(listed)));
    }
    Ok(answer.join(" "))
}

pub fn a_grant_came_through_a_group(survey: &Survey) -> Checked {
    if grants(survey)?.any(|grant| grant["source"] == "group") {
        Ok("Yes.".to_owned())
    } else {
        Ok("No, so nothing shows that `role_source=all` works.".to_owned())
    }
}

/// This is false if no roles came, because that says nothing about the name.
pub fn roles_lack_platform_admin(survey: &Survey) -> bool {
    grants(survey).is_ok_and(|mut grants| grants.all(|it| platform_role(it) != Some("admin")))
}

fn grants(survey: &Survey) -> Checked<impl Iterator<Item = &Value>> {
    let listing: &Listing = &survey.zone_route()?.whole.listing;
    let by_user = || listing.users().filter_map(|user| user["role_assignments"].as_array());
    if by_user().next().is_none() {
        return Err(Problem::CannotTell("no user came with roles"));
    }
    Ok(by_user().flatten())
}

fn platform_role(grant: &Value) -> Option<&str> {
    grant["role_identifier"].as_str().filter(|_| grant["role_owner_type"] == "platform")
}

pub fn sign_ins_are_timestamps(survey: &Survey) -> Checked {
    let users: &[Value] = &survey.zone_route()?.first.users;
    let sign_ins: Vec<&Value> =
        users.iter().map(|user| &user["authenticated_at"]).filter(|it| !it.is_null()).collect();
    let parses = |it: &Value| it.as_str().is_some_and(|text| text.parse::<Timestamp>().is_ok());
    if sign_ins.is_empty() {
        Err(Problem::CannotTell("no user on the first page has one"))
    } else if sign_ins.into_iter().all(parses) {
        Ok("Yes.".to_owned())
    } else {
        Ok("Not always, so the recipe for idle admins cannot judge everyone.".to_owned())
    }
}
