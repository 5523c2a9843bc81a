//! The checks of the older route, which `client.users` calls.

use keycard_client::{Expand, Role};
use serde_json::Value;

use super::paging::{self, FEW, Page};
use super::problem::{Checked, NO_USERS, Problem, differs};
use super::survey::Survey;
use super::users::check_decoding;

pub fn users_decode(survey: &Survey) -> Checked {
    const MEANS: &str = "`users` and `keycard-users list` will fail. Use `zone_users` or `zone`.";
    if let Err(error) = &survey.users {
        return Err(survey.explain(error, MEANS));
    }
    check_decoding(survey, survey.older_route()?.0)
}

pub fn pages_forward(survey: &Survey) -> Checked {
    const MEANS: &str = "`users` may fail or be truncated. Use `zone_users` with `require_count`.";
    paging::check_forward(survey, survey.older_route()?.0, MEANS)
}

pub fn pages_backward(survey: &Survey) -> Checked {
    const MEANS: &str = "Do not list backward with `before`.";
    const NEEDS_PAGES: Problem = Problem::CannotTell("it needs two pages of one user");

    let (request, _) = survey.older_route()?;
    let forward: Vec<Page> = match survey.pages(request.clone().page_size(1), MEANS) {
        // The check of listing forward reports that.
        Err(Problem::Differs(_)) => return Err(NEEDS_PAGES),
        other => other?,
    };
    if forward.iter().any(|page| page.users.len() > 1) {
        return Err(NEEDS_PAGES);
    }
    let Some(last @ 1..) = forward.iter().rposition(|page| !page.users.is_empty()) else {
        return Err(NEEDS_PAGES);
    };
    let Some(cursor) = &forward[last].start_cursor else {
        return Err(differs("a page had no `start_cursor`", MEANS));
    };
    let expected: Vec<&str> = paging::ids(&forward[..last]);
    // A large page shows the order within it, and small ones that the nearest users come first.
    for size in [FEW, 1] {
        let mut backward = survey.pages(request.clone().before(cursor).page_size(size), MEANS)?;
        backward.reverse();
        if paging::ids(&backward) != expected {
            return Err(differs("it gave other users, or another order", MEANS));
        }
    }
    Ok(String::new())
}

pub fn filters_by_role(survey: &Survey) -> Checked {
    const MEANS: &str = "List without `role`, and compare each user's role yourself.";

    let (request, everyone) = survey.older_route()?;
    let mut has_matched = false;
    // With all three roles, an ignored filter shows even if every user has the same role.
    for role in [Role::Admin, Role::Member, Role::Viewer] {
        let has_role = |user: &&Value| user["role"] == role.as_str();
        let found: Page = survey.page(request.clone().role(role.clone()), MEANS)?;
        if !found.users.iter().all(|user| has_role(&user)) {
            return Err(differs(&format!("`{role}` gave a user with another role"), MEANS));
        }
        let is_found = |user: &Value| found.users.iter().any(|other| other["id"] == user["id"]);
        if !found.has_next && !everyone.users.iter().filter(has_role).all(is_found) {
            return Err(differs(&format!("`{role}` left out a user who has that role"), MEANS));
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

    let (request, everyone) = survey.older_route()?;
    if everyone.users.is_empty() {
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
        Err(Problem::Differs(came)) => came,
        other => return other,
    };
    let means: String = match check(request.query_param("expand", "permissions")) {
        Ok(_) => PLAIN_WORKS.to_owned(),
        Err(Problem::Failed(why)) => format!("Plain `expand` could not be tried. {why}"),
        Err(_) => NEITHER_WORKS.to_owned(),
    };
    Err(Problem::Differs(came + &means))
}
