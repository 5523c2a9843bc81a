//! The checks of the newer route, which `client.zone_users` calls.

use keycard_client::{ErrorKind, ZoneExpand, ZoneUsersRequest};

use super::paging::{self, Page};
use super::problem::{Checked, NO_USERS, Problem, differs};
use super::survey::{Survey, few_pages};
use super::users::check_decoding;

pub fn users_decode(survey: &Survey) -> Checked {
    const MEANS: &str = "`zone_users` and the recipes will fail. Use `users`, which has no count.";
    match (&survey.organization, &survey.zone_users) {
        (Err(error), _) | (_, Some(Err(error))) => Err(survey.explain(error, MEANS)),
        (_, None) => Err(differs("the organization has no `zone_id`", MEANS)),
        _ => check_decoding(survey, survey.zone_route()?.0),
    }
}

pub fn pages_forward(survey: &Survey) -> Checked {
    const DISABLED: &str = "It gives at most 100 users and no count, so `require_count` will \
        fail. Ask Keycard to enable pagination, and use `users` until then.";
    const MEANS: &str = "`zone_users` may fail or be truncated. Always call `require_count`.";

    let (request, first) = survey.zone_route()?;
    // A server may send 0 for a count that was not requested, so only a requested one is evidence.
    if first.count == Some(0) && !first.has_next && !first.users.is_empty() {
        let counted: Page = survey.page(request.clone().expand(ZoneExpand::TotalCount), MEANS)?;
        if counted.count == Some(0) {
            return Err(differs("the zone gave no cursor and a count of 0", DISABLED));
        }
    }
    paging::check_forward(survey, request, MEANS)
}

pub fn counts_the_total(survey: &Survey) -> Checked {
    const MEANS: &str = "`require_count` and `--strict` may fail, or miss a truncated list.";

    let (request, first) = survey.zone_route()?;
    if first.users.is_empty() {
        return Err(NO_USERS);
    }
    let mut counts: Vec<u64> = Vec::new();
    for page in few_pages(request.expand(ZoneExpand::TotalCount).page_size(1), &survey.redactor) {
        match page.map(|page| page.count) {
            Ok(Some(count)) => counts.push(count),
            Ok(None) => return Err(differs("a page had no count", MEANS)),
            // Wrong pages are another check's finding, and a wrong count shows below.
            Err(error) if error.kind() == ErrorKind::Pagination => break,
            Err(error) => return Err(survey.explain(&error, MEANS)),
        }
    }
    if counts.iter().any(|count| *count != counts[0]) {
        return Err(differs(&format!("the pages counted {counts:?}"), MEANS));
    }
    let seen = first.users.len() as u64;
    let is_wrong = |count: &&u64| **count < seen || (**count > seen && !first.has_next);
    if let Some(count) = counts.first().filter(is_wrong) {
        return Err(differs(&format!("the count was {count}, and a page had {seen} users"), MEANS));
    }
    if counts.len() < 2 {
        return Err(Problem::CannotTell("it needs two pages of one user"));
    }
    Ok(String::new())
}

pub fn filters_by_id(survey: &Survey) -> Checked {
    const MEANS: &str = "Do not take an empty lookup by ID as proof that a user is gone.";

    let (request, everyone) = survey.zone_route()?;
    // With only two users, an ignored filter would give the right answer.
    let [_, .., one, other] = everyone.ids()[..] else {
        return Err(Problem::CannotTell("it needs three users"));
    };
    let unknown: String = made_up_id(one);
    survey.redactor.hide(&unknown);
    let request = request.any_of([one, &unknown, other], ZoneUsersRequest::id);
    let found: Page = survey.page(request.expand(ZoneExpand::TotalCount), MEANS)?;
    let ids: Vec<&str> = found.ids();
    if ids.contains(&unknown.as_str()) {
        return Err(Problem::CannotTell("the ID that was made up for it belongs to a user"));
    }
    if ids != [one, other] && ids != [other, one] {
        return Err(differs(&format!("it returned {} of the two known IDs", ids.len()), MEANS));
    }
    match found.count {
        Some(2) if found.has_next => Err(differs("the reply said that more users follow", MEANS)),
        Some(2) => Ok(String::new()),
        count => {
            let count: String = count.map_or("missing".to_owned(), |count| count.to_string());
            let means: &str = "A lookup by ID with `require_count` may fail.";
            Err(differs(&format!("the count of its two users was {count}"), means))
        }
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
