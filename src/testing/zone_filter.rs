//! The filters and searches of the fake server's zone route.

use serde_json::Value;

use super::RecordedRequest;
use super::params::choices;
use super::response::Response;

/// Whether a user matches one value.
type Test = fn(&Value, &str) -> bool;

const TESTS: [(&str, Test); 11] = [
    ("filter[id]", |user, id| user["id"] == id),
    ("filter[email]", |user, email| user["email"] == email),
    ("filter[identifier]", |user, identifier| user["identifier"] == identifier),
    ("filter[issuer]", |user, issuer| user["issuer"] == issuer),
    ("filter[subject]", |user, subject| user["subject"] == subject),
    ("filter[external]", |user, external| user["external"] == (external == "true")),
    ("filter[groups]", |user, id| each(&user["groups"]).any(|group| group["id"] == id)),
    ("filter[role]", |user, role| {
        each(&user["role_assignments"])
            .any(|grant| grant["source"] == "user" && grant["role_identifier"] == role)
    }),
    ("query[]", |user, text| contains(&user["email"], text) || contains(&user["subject"], text)),
    ("query[email]", |user, text| contains(&user["email"], text)),
    ("query[subject]", |user, text| contains(&user["subject"], text)),
];

/// The values given for each of [`TESTS`].
#[derive(Clone, PartialEq)]
pub(super) struct Filter([Vec<String>; TESTS.len()]);

impl Filter {
    pub(super) fn keys() -> impl Iterator<Item = &'static str> {
        TESTS.into_iter().map(|(key, _)| key)
    }

    pub(super) fn of(request: &RecordedRequest) -> Result<Self, Response> {
        choices(request, "filter[external]", &["true", "false"])?;
        for key in ["filter[id]", "filter[role]"] {
            if request.query(key).len() > 100 {
                return Err(Response::bad_request(&format!("{key} takes at most 100 values")));
            }
        }
        let has = |key: &str| !request.query(key).is_empty();
        if has("filter[id]") && (has("after") || has("before")) {
            return Err(Response::bad_request("filter[id] cannot be used with after or before"));
        }
        Ok(Self(TESTS.map(|(key, _)| request.query(key))))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.iter().all(Vec::is_empty)
    }

    /// A user has to match each kind of filter, by any one of its values.
    pub(super) fn matches(&self, user: &Value) -> bool {
        self.0.iter().zip(TESTS).all(|(values, (_, test))| {
            values.is_empty() || values.iter().any(|value| test(user, value))
        })
    }
}

fn each(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn contains(field: &Value, text: &str) -> bool {
    field.as_str().is_some_and(|field| field.contains(text))
}
