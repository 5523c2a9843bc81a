//! The filters of `zone` that the server applies: how each goes into the request, and how to tell
//! which of its values a user matches.

use keycard_client::{ZoneUser, ZoneUsersRequest};

use crate::args::filters::Filters;
use crate::args::lists::{Values, distinct};
use crate::spelling::{folded, plain, same};

/// One value of a filter. The command warns if no user in a complete list matches it.
pub struct Wanted<U> {
    pub flag: &'static str,
    pub value: String,
    pub matches: Test<U>,
}

/// Whether a user may match a value. This is true for a user who lacks an optional field.
type Test<U> = fn(&U, &str) -> bool;

type Apply = fn(ZoneUsersRequest, String) -> ZoneUsersRequest;

impl<U> Wanted<U> {
    /// For a filter that has only one value, so that every user whom the server returns matches it.
    pub fn sole(flag: &'static str, value: impl ToString) -> Self {
        Self { flag, value: value.to_string(), matches: |_, _| true }
    }
}

/// Returns each flag that takes any number of values, with those values.
fn each(filters: &Filters) -> [(&'static str, &[Values], Apply, Test<ZoneUser>); 6] {
    [
        ("--id", &filters.id, ZoneUsersRequest::id, has_id),
        ("--identifier", &filters.identifier, ZoneUsersRequest::identifier, has_identifier),
        ("--group", &filters.group, ZoneUsersRequest::group, is_in_group),
        ("--issuer", &filters.issuer, ZoneUsersRequest::issuer, has_issuer),
        ("--subject", &filters.subject, ZoneUsersRequest::subject, has_subject),
        ("--search", &filters.search, search, is_found),
    ]
}

pub fn apply(filters: &Filters, mut request: ZoneUsersRequest) -> ZoneUsersRequest {
    for (_, given, apply, _) in each(filters) {
        request = distinct(given).fold(request, apply);
    }
    match filters.external {
        Some(side) => request.external(side),
        None => request,
    }
}

pub fn wanted(filters: &Filters) -> Vec<Wanted<ZoneUser>> {
    let mut wanted: Vec<Wanted<ZoneUser>> = Vec::new();
    for (flag, given, _, matches) in each(filters) {
        wanted.extend(distinct(given).map(|value| Wanted { flag, value, matches }));
    }
    wanted.extend(filters.external.map(|side| Wanted::sole("--external", side)));
    wanted
}

fn search(request: ZoneUsersRequest, text: String) -> ZoneUsersRequest {
    request.any_of(spellings(&text), ZoneUsersRequest::search)
}

/// Returns a text as it was typed and, if that differs, with plain punctuation and no invisible
/// characters. Both are searched for, because an account's real address may contain such characters.
fn spellings(typed: &str) -> Vec<String> {
    let cleaned: String = typed.chars().filter_map(plain).collect();
    if cleaned == typed || cleaned.is_empty() {
        return vec![typed.to_owned()];
    }
    vec![typed.to_owned(), cleaned]
}

fn has_id(user: &ZoneUser, id: &str) -> bool {
    same(user.id(), id)
}

fn has_identifier(user: &ZoneUser, identifier: &str) -> bool {
    same(user.identifier(), identifier)
}

fn has_issuer(user: &ZoneUser, issuer: &str) -> bool {
    user.issuer().is_none_or(|own| same(own, issuer))
}

fn has_subject(user: &ZoneUser, subject: &str) -> bool {
    user.subject().is_none_or(|own| same(own, subject))
}

fn is_in_group(user: &ZoneUser, id: &str) -> bool {
    user.groups().is_some_and(|groups| groups.iter().any(|group| same(group.id(), id)))
}

fn is_found(user: &ZoneUser, text: &str) -> bool {
    let texts: Vec<String> = spellings(&folded(text));
    let mut fields = [user.email()].into_iter().chain(user.subject());
    fields.any(|field| texts.iter().any(|text| folded(field).contains(text)))
}
