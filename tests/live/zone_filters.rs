//! The checks of the zone's lookups, by ID and by address.

use keycard_client::{EmailAddress, ZoneUser, ZoneUsersRequest};
use serde_json::Value;

use super::listing::Page;
use super::problem::{Checked, Problem, count_of_users, differs, differs_by};
use super::survey::{Survey, Zone};
use super::users::decode_all;

/// With one unknown ID, this is as many as the recipe for a mirror sends at once.
const MAX_KNOWN_IDS: usize = 21;

const IGNORED: &str = "the filter was ignored, and other users came";

pub fn filters_by_id(survey: &Survey) -> Checked {
    const MEANS: &str = "Do not take an empty lookup by ID as proof that a user is gone.";
    const MAY_FAIL: &str = "A lookup by ID may fail.";

    let Zone { request, first, .. } = survey.zone_route()?;
    // The first user is left out, so that an ignored filter cannot give the right answer.
    let known: Vec<&str> = first.ids().into_iter().skip(1).rev().take(MAX_KNOWN_IDS).collect();
    let [one, _, ..] = known[..] else { return Err(Problem::CannotTell("it needs three users")) };
    let unknown: String = made_up_id(one);
    survey.redactor().hide(&unknown);
    let mut asked: Vec<&str> = known.clone();
    asked.insert(1, &unknown);
    let lookup: ZoneUsersRequest = request.clone().any_of(asked, ZoneUsersRequest::id);
    let found: Page = survey.page(lookup.require_count(), MEANS)?;

    let ids: Vec<&str> = found.ids();
    if ids.contains(&unknown.as_str()) {
        return Err(Problem::CannotTell("the ID that was made up for it belongs to a user"));
    }
    let missing: usize = known.iter().filter(|id| !ids.contains(id)).count();
    if missing > 0 {
        let came: String = format!("it left out {missing} of the {} known IDs", known.len());
        return Err(differs_by(missing as u64, &came, MEANS));
    }
    if ids.len() > known.len() {
        return Err(differs(IGNORED, MEANS));
    }
    if found.has_next {
        return Err(differs("the reply said that more users follow", MEANS));
    }
    if found.count != Some(known.len() as u64) {
        let count: String = found.count.map_or("missing".to_owned(), |count| count.to_string());
        let users: String = count_of_users(known.len());
        return Err(differs(&format!("the count of its {users} was {count}"), MAY_FAIL));
    }
    // If the listed users do not decode either, that is another check's finding.
    match (decode_all::<ZoneUser>(&first.users, &[]), decode_all::<ZoneUser>(&found.users, &[])) {
        (Ok(_), Err(came)) => Err(differs(&came, MAY_FAIL)),
        _ => Ok(String::new()),
    }
}

/// Changes the end of a real ID but keeps its format, since the service may refuse another format.
fn made_up_id(real: &str) -> String {
    let kept: usize = real.chars().count().saturating_sub(12);
    let change = |(index, c): (usize, char)| match c {
        _ if index < kept => c,
        '0'..='9' => '9',
        'a'..='z' => 'f',
        'A'..='Z' => 'F',
        _ => c,
    };
    real.chars().enumerate().map(change).collect()
}

pub fn filters_by_email(survey: &Survey) -> Checked {
    const MEANS: &str = "Do not rely on `exact_email`. `email` does not need this filter.";

    let Some((address, found)) = &survey.zone_route()?.by_address else {
        return Err(Problem::CannotTell("it needs two users with different addresses"));
    };
    let found: &Page = found.as_ref().map_err(|error| survey.explain_first_page(error, MEANS))?;
    if !found.users.iter().all(|user| has_address(user, address)) {
        return Err(differs(IGNORED, MEANS));
    }
    if !found.users.iter().any(|user| user["email"] == *address) {
        return Err(differs_by(1, "it missed a user's exact address", MEANS));
    }
    if !found.has_next && found.count > Some(found.users.len() as u64) {
        return Err(differs("it counted more users than it found", MEANS));
    }
    Ok(String::new())
}

/// Returns an address that has letters, whose case can be changed. Someone else must have another
/// address, or an ignored filter would seem to work.
pub fn address_to_find(first: &Page) -> Option<&str> {
    let mut addresses = first.users.iter().filter_map(|user| user["email"].as_str());
    let address: &str = addresses.find(|text| text.contains(|c: char| c.is_ascii_alphabetic()))?;
    first.users.iter().any(|user| !has_address(user, address)).then_some(address)
}

pub fn has_address(user: &Value, address: &str) -> bool {
    user["email"].as_str().is_some_and(|own| comparable(own) == comparable(address))
}

/// Returns the form that `email` compares. Text that is no address equals only itself.
pub fn comparable(address: &str) -> String {
    address.parse::<EmailAddress>().map_or_else(|_| address.trim().to_owned(), |it| it.to_string())
}
