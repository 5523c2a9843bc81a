//! What no source says, and the recipes depend on. Neither answer is a failure.

use keycard_client::{RoleSource, Timestamp};
use serde_json::Value;

use super::paging::Page;
use super::problem::{Checked, Problem};
use super::survey::Survey;

pub fn email_filter_ignores_case(survey: &Survey) -> Checked {
    let (request, everyone) = survey.zone_route()?;
    let mut addresses = everyone.users.iter().filter_map(|user| user["email"].as_str());
    let with_letters = addresses.find(|text| text.contains(|c: char| c.is_ascii_alphabetic()));
    // With only one user, an ignored filter would seem to match.
    let (Some(address), 2..) = (with_letters, everyone.users.len()) else {
        return Err(Problem::CannotTell("it needs two users"));
    };
    let finds = |spelling: &str| {
        let found: Page = survey.page(request.clone().email(spelling), "")?;
        let has_address = |user: &Value| {
            user["email"].as_str().is_some_and(|it| it.eq_ignore_ascii_case(address))
        };
        if !found.users.iter().all(has_address) {
            return Err(Problem::CannotTell("the filter returned other users"));
        }
        Ok(found.users.iter().any(|user| user["email"] == address))
    };
    let upper: String = address.to_ascii_uppercase();
    if finds(&if upper == address { address.to_ascii_lowercase() } else { upper })? {
        Ok("Yes.".to_owned())
    } else if finds(address)? {
        Ok("No, so compare addresses as the recipe for leavers does.".to_owned())
    } else {
        Err(Problem::CannotTell("the filter did not find a user's exact address"))
    }
}

pub fn someone_is_platform_admin(survey: &Survey) -> Checked {
    let page: Page = survey.page(survey.zone_route()?.0.role_source(RoleSource::All), "")?;
    let roles_by_user: Vec<&Vec<Value>> =
        page.users.iter().filter_map(|user| user["role_assignments"].as_array()).collect();
    let is_admin =
        |role: &Value| role["role_owner_type"] == "platform" && role["role_identifier"] == "admin";
    if roles_by_user.is_empty() {
        Err(Problem::CannotTell("no user came with roles"))
    } else if roles_by_user.into_iter().flatten().any(is_admin) {
        Ok("Yes.".to_owned())
    } else {
        Ok("Not on the first page, so check that name before you look for admins.".to_owned())
    }
}

pub fn sign_ins_are_timestamps(survey: &Survey) -> Checked {
    let users: &[Value] = &survey.zone_route()?.1.users;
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
