//! Checks that the users of either route decode, and names what the crate does not know in them.

use std::fmt::Display;
use std::iter;

use keycard_client::list::{Request, Route};
use keycard_client::{Reason, Role, Status, User, ZoneUser};
use serde::de::DeserializeOwned;
use serde::de::value::MapDeserializer;
use serde_json::Value;

use super::listing::Listing;
use super::problem::{Checked, NO_USERS, differs};
use super::redaction::mentioned;
use super::survey::Survey;

const FIELDS: &str = "id email email_verified identifier organization_id zone_id created_at \
    updated_at role source status external authenticated_at issuer subject provider_id permissions \
    role_assignments groups session_count grant_count credentials";

pub trait Unknowns: DeserializeOwned {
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

/// Decodes every user of a `whole` listing, without the fields that are `left_out`.
///
/// A new field does no harm, so it is only a remark. A new role or status can hide a user.
pub fn check_decoding<R: Route, U: Unknowns>(
    survey: &Survey,
    request: Request<R, U>,
    whole: &Listing,
    left_out: &[&str],
) -> Checked {
    const UNREADABLE: &str = "The listing will fail. Use `read_as`, or `--keep-going`.";
    const HIDDEN: &str = "A program that selects by role or status may miss these users.";

    // The client's own decoder also notices a repeated field, which plain JSON has lost.
    let mut users: Vec<U> = decode_first_page(survey, request, UNREADABLE)?;
    users.extend(decode_all(whole.users(), left_out).map_err(|came| differs(&came, UNREADABLE))?);
    // Not even plain JSON can hold a number such as `1e999`.
    if let Some(error) =
        whole.error.as_ref().filter(|it| it.reason() == Some(Reason::UnreadableItem))
    {
        return Err(differs(&unreadable(error), UNREADABLE));
    }
    if users.is_empty() {
        return Err(NO_USERS);
    }
    let mut remark = String::new();
    if let Some(fields) = survey.redactor().names(users.iter().flat_map(U::unknown_fields)) {
        remark = format!("These fields are new, and `extra` returns them: {fields}.");
    }
    if let Some(values) = survey.redactor().names(users.iter().flat_map(U::unknown_values)) {
        let came: String = format!("some have an unknown role or status: {values}");
        return Err(differs(&came, &format!("{HIDDEN} {remark}")));
    }
    Ok(remark)
}

pub fn decode_first_page<R: Route, U>(
    survey: &Survey,
    request: Request<R, U>,
    means: &str,
) -> Checked<Vec<U>> {
    match request.pages().next().map(|page| survey.observer.see(page)) {
        Some(Ok(page)) => Ok(page.into_items()),
        Some(Err(error)) if error.reason() == Some(Reason::UnreadableItem) => {
            let details: String = survey.redactor().describe(&error);
            Err(differs(&format!("{} ({details})", unreadable(&error)), means))
        }
        Some(Err(error)) => Err(survey.explain(&error, means)),
        None => Ok(Vec::new()),
    }
}

/// Decodes these users without the fields that are `left_out`, or describes the first who fails.
pub fn decode_all<'a, U: DeserializeOwned>(
    users: impl IntoIterator<Item = &'a Value>,
    left_out: &[&str],
) -> Result<Vec<U>, String> {
    users.into_iter().map(|user| decode(user, left_out)).collect()
}

fn decode<U: DeserializeOwned>(user: &Value, left_out: &[&str]) -> Result<U, String> {
    let fields = user.as_object().into_iter().flatten().map(|(name, value)| (name.as_str(), value));
    let mut fields = fields.filter(|(name, _)| !left_out.contains(name));
    // serde's error names a field only if that is missing, which it finds after the last one.
    let mut current: Option<&str> = None;
    let tracked = iter::from_fn(|| {
        let field: Option<(&str, &Value)> = fields.next();
        current = field.map(|(name, _)| name);
        field
    });
    U::deserialize(MapDeserializer::new(tracked)).map_err(
        |error: serde_json::Error| match current {
            Some(name) => unreadable(&name),
            None => unreadable(&error),
        },
    )
}

fn unreadable(error: &impl Display) -> String {
    format!("a user has an unreadable {}", mentioned(error, FIELDS).first().unwrap_or(&"field"))
}
