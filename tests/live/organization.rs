//! The checks of the older route, which `client.users` calls.

use keycard_client::{Expand, Role, UsersRequest};
use serde_json::Value;

use super::listing::{self, FEW, Listing, Page};
use super::paging;
use super::problem::{Checked, NO_USERS, Problem, differs, differs_by};
use super::survey::{OlderRoute, Survey};
use super::users::check_decoding;

pub fn users_decode(survey: &Survey) -> Checked {
    const MEANS: &str = "`users` and `keycard-users list` will fail.";
    match &survey.older {
        Ok(route) => check_decoding(survey, route.request.clone(), &route.whole, &[]),
        Err(error) => Err(survey.explain_route(error, MEANS)),
    }
}

pub fn pages_forward(survey: &Survey) -> Checked {
    const MEANS: &str = "`users` may fail or be truncated.";
    let OlderRoute { whole, singles, .. } = survey.older_route()?;
    let first: &Page = &survey.pages(whole, MEANS)?[0];
    paging::check_forward(first, survey.pages(singles, MEANS)?, MEANS)
}

pub fn pages_backward(survey: &Survey) -> Checked {
    const MEANS: &str = "Do not list backward with `before`.";
    const NEEDS_PAGES: Problem = Problem::CannotTell("it needs two pages of one user");

    let OlderRoute { request, singles, .. } = survey.older_route()?;
    // The check of listing forward reports what is wrong with these pages.
    let forward: &[Page] = survey.pages(singles, MEANS).map_err(|_| NEEDS_PAGES)?;
    if forward.iter().any(|page| page.users.len() > 1) {
        return Err(NEEDS_PAGES);
    }
    let Some(last @ 1..) = forward.iter().rposition(|page| !page.users.is_empty()) else {
        return Err(NEEDS_PAGES);
    };
    let Some(cursor) = &forward[last].start_cursor else {
        return Err(differs("a page had no `start_cursor`", MEANS));
    };
    let expected: Vec<&str> = listing::ids(&forward[..last]);
    // A large page shows the order within it, and small ones that the nearest users come first.
    for size in [FEW as u32, 1] {
        let before: UsersRequest = request.clone().before(cursor).page_size(size);
        let mut backward = Listing::of_few(before, &survey.observer);
        backward.pages.reverse();
        if listing::ids(survey.pages(&backward, MEANS)?) != expected {
            return Err(differs("it gave other users, or another order", MEANS));
        }
    }
    Ok(String::new())
}

pub fn filters_by_role(survey: &Survey) -> Checked {
    const MEANS: &str = "List without `role`, and compare each user's role yourself.";

    let route: &OlderRoute = survey.older_route()?;
    let (request, first): (&UsersRequest, &Page) = (&route.request, route.first());
    let mut has_matched = false;
    // With all three roles, an ignored filter shows even if every user has the same role.
    for role in [Role::Admin, Role::Member, Role::Viewer] {
        let has_role = |user: &&Value| user["role"] == role.as_str();
        let found: Page = survey.page(request.clone().role(role.clone()), MEANS)?;
        if !found.users.iter().all(|user| has_role(&user)) {
            return Err(differs(&format!("`{role}` gave a user with another role"), MEANS));
        }
        let is_found = |user: &Value| found.users.iter().any(|other| other["id"] == user["id"]);
        let missing: usize = first.users.iter().filter(has_role).filter(|it| !is_found(it)).count();
        if !found.has_next && missing > 0 {
            let came: String = format!("`{role}` left out a user who has that role");
            return Err(differs_by(missing as u64, &came, MEANS));
        }
        has_matched |= !found.users.is_empty();
    }
    if has_matched {
        Ok(String::new())
    } else {
        Err(Problem::CannotTell("it needs a user with a known role"))
    }
}

pub fn expands_permissions(survey: &Survey) -> Checked {
    const PLAIN_WORKS: &str =
        "Plain `expand` adds them, so use `query_param(\"expand\", \"permissions\")`.";
    const NEITHER_WORKS: &str = "Plain `expand` fails too, so do not rely on `permissions()`.";

    let OlderRoute { request, whole, .. } = survey.older_route()?;
    if whole.users().next().is_none() {
        return Err(NO_USERS);
    }
    let check = |request| {
        let page: Page = survey.page(request, "")?;
        let users_have_them: bool = page.users.iter().any(|user| user["permissions"].is_object());
        match (page.has_permissions, users_have_them) {
            (true, true) => Ok(String::new()),
            (true, false) => Err(differs("only the page had them, and no user", "")),
            (false, true) => Err(differs("only the users had them, and not the page", "")),
            (false, false) => Err(differs("the reply had none", "")),
        }
    };
    let came: String = match check(request.clone().expand(Expand::Permissions)) {
        Err(Problem::Differs { detail, .. }) => detail,
        other => return other,
    };
    let means: String = match check(request.clone().query_param("expand", "permissions")) {
        Ok(_) => PLAIN_WORKS.to_owned(),
        Err(why) if why.is_unanswered() => {
            format!("Plain `expand` could not be tried. {}", why.detail())
        }
        Err(_) => NEITHER_WORKS.to_owned(),
    };
    Err(Problem::Differs { detail: came + &means, may_be_temporary: false })
}
