//! Checks that the zone has every member whom the older route listed. It may have more users.

use std::collections::HashSet;

use keycard_client::Error;
use serde_json::Value;

use super::listing::Listing;
use super::problem::{Checked, Problem, count_of_users, differs_by};
use super::survey::Survey;
use super::zone_filters::comparable;

pub fn are_in_the_zone(survey: &Survey) -> Checked {
    let zone: &Listing = &survey.zone_route()?.whole.listing;
    let compared: Checked = survey.older_route().and_then(|older| compare(&older.whole, zone));
    if matches!(compared, Err(Problem::Differs { .. })) {
        return compared;
    }
    // The members whom a failed request would have listed may be the missing ones.
    let error: Option<&Error> = match &survey.older {
        Ok(older) => older.whole.error.as_ref(),
        Err(error) => Some(error),
    };
    match error.map(|error| survey.explain(error, "")) {
        Some(problem) if problem.is_unanswered() => Err(problem),
        _ => compared,
    }
}

fn compare(older: &Listing, zone: &Listing) -> Checked {
    const MEANS: &str = "An audit of the zone may miss people who have access.";

    let members: usize = older.users().count();
    if members == 0 {
        return Err(Problem::CannotTell("the older route listed nobody"));
    }
    if zone.error.is_some() || !zone.has_ended() {
        return Err(Problem::CannotTell("it needs a whole listing"));
    }
    let ids: HashSet<&str> = zone.users().filter_map(|user| user["id"].as_str()).collect();
    let addresses: HashSet<String> = zone.users().filter_map(address_of).collect();
    let has_same_id = |member: &&Value| member["id"].as_str().is_some_and(|id| ids.contains(id));
    let has_same_address =
        |member: &&Value| address_of(member).is_some_and(|it| addresses.contains(&it));
    let others = older.users().filter(|member| !has_same_id(member));
    let (by_address, missing): (Vec<&Value>, Vec<&Value>) = others.partition(has_same_address);

    let mut remark = String::new();
    if !by_address.is_empty() {
        let users: String = count_of_users(by_address.len());
        remark = format!("The IDs differ for {users}, so match the two lists by address.");
    }
    if missing.is_empty() && older.has_ended() {
        return Ok(remark);
    }
    if missing.is_empty() {
        return Ok(format!("This compared only the first {members} of them. {remark}"));
    }
    let listed: String = count_of_users(members);
    let mut came =
        format!("it lacks {} of the {listed} that the older route listed", missing.len());
    let without_address: usize = missing.iter().filter(|it| address_of(it).is_none()).count();
    if without_address > 0 {
        came += &format!(", of whom {without_address} had only an ID to compare");
    }
    Err(differs_by(missing.len() as u64, &came, &format!("{MEANS} {remark}")))
}

fn address_of(user: &Value) -> Option<String> {
    user["email"].as_str().map(comparable).filter(|address| !address.is_empty())
}
