//! Checks that the users of either route decode, and names what the crate does not know in them.

use std::collections::BTreeSet;

use keycard_client::list::{Request, Route};
use keycard_client::{Reason, Role, Status, User, ZoneUser};

use super::problem::{Checked, NO_USERS, differs};
use super::redaction::mentioned;
use super::survey::Survey;

const MAX_NAMES: usize = 20;

const FIELDS: &str = "id email email_verified identifier organization_id zone_id created_at \
    updated_at role source status external authenticated_at issuer subject provider_id permissions \
    role_assignments groups session_count grant_count credentials";

pub trait Unknowns {
    fn unknown_fields(&self) -> Vec<&str>;

    /// The user's role and status, where the crate has no variant for them.
    fn unknown_values(&self) -> Vec<&str>;
}

impl Unknowns for User {
    fn unknown_fields(&self) -> Vec<&str> {
        self.extras().map(|(name, _)| name).collect()
    }

    fn unknown_values(&self) -> Vec<&str> {
        let is_known: bool = matches!(self.role(), Role::Admin | Role::Member | Role::Viewer);
        let role: Option<&str> = (!is_known).then(|| self.role().as_str());
        role.into_iter().chain(unknown_status(self.status())).collect()
    }
}

impl Unknowns for ZoneUser {
    fn unknown_fields(&self) -> Vec<&str> {
        self.extras().map(|(name, _)| name).collect()
    }

    fn unknown_values(&self) -> Vec<&str> {
        self.status().and_then(unknown_status).into_iter().collect()
    }
}

fn unknown_status(status: &Status) -> Option<&str> {
    (!matches!(status, Status::Active | Status::Disabled)).then(|| status.as_str())
}

/// A new field does no harm, so it is only a remark. A new role or status can hide a user.
pub fn check_decoding<R: Route, U: Unknowns>(survey: &Survey, request: Request<R, U>) -> Checked {
    const UNREADABLE: &str = "The listing will fail. Use `read_as`, or `--keep-going`.";
    const HIDDEN: &str = "A program that selects by role or status may miss these users.";

    let users: Vec<U> = match request.pages().next() {
        Some(Ok(page)) if !page.items().is_empty() => page.into_items(),
        Some(Err(error)) if error.reason() == Some(Reason::UnreadableItem) => {
            let place: &str = mentioned(&error, FIELDS).first().unwrap_or(&"field");
            let details: String = survey.redactor.describe(&error);
            return Err(differs(
                &format!("a user has an unreadable {place} ({details})"),
                UNREADABLE,
            ));
        }
        Some(Err(error)) => return Err(survey.explain(&error, UNREADABLE)),
        _ => return Err(NO_USERS),
    };
    let mut remark = String::new();
    if let Some(fields) = names(survey, users.iter().flat_map(U::unknown_fields)) {
        remark = format!("These fields are new, and `extra` returns them: {fields}.");
    }
    if let Some(values) = names(survey, users.iter().flat_map(U::unknown_values)) {
        let came: String = format!("some have an unknown role or status: {values}");
        return Err(differs(&came, &format!("{HIDDEN} {remark}")));
    }
    Ok(remark)
}

fn names<'a>(survey: &Survey, names: impl Iterator<Item = &'a str>) -> Option<String> {
    let distinct: BTreeSet<String> = names.map(|name| survey.redactor.name(name)).collect();
    let mut shown: Vec<&str> = distinct.iter().take(MAX_NAMES).map(String::as_str).collect();
    if distinct.len() > MAX_NAMES {
        shown.push("and more");
    }
    (!shown.is_empty()).then(|| shown.join(", "))
}
