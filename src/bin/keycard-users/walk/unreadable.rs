//! Reads one user for `--keep-going`, or says who could not be read and why.

use std::collections::HashMap;

use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use crate::messages::excerpt;

type ReadError = serde_path_to_error::Error<serde_json::Error>;

pub struct Unreadable(pub String);

pub fn read<U: DeserializeOwned>(json: &RawValue) -> Result<U, Unreadable> {
    if !json.get().starts_with('{') {
        return Err(Unreadable("a user with no ID: it is not an object".to_owned()));
    }
    serde_path_to_error::deserialize(json)
        .map_err(|error| Unreadable(format!("{}: {}", who(json), field_at_fault(&error))))
}

/// Leaves out the field's value and any key inside it, because a server may have echoed a secret there.
fn field_at_fault(error: &ReadError) -> String {
    if let Some(field) = error.path().iter().next() {
        return format!("{} has an unexpected value", excerpt(&field.to_string()));
    }
    // The field is missing or repeated.
    let problem: String = error.inner().to_string();
    excerpt(problem.rsplit_once(" at line ").map_or(&problem, |(problem, _)| problem))
}

fn who(json: &RawValue) -> String {
    let fields: HashMap<String, &RawValue> = serde_json::from_str(json.get()).unwrap_or_default();
    match fields.get("id").map(|id| id.get()) {
        Some(id) if !id.starts_with(['[', '{']) => format!("the user {}", excerpt(id)),
        _ => "a user with no ID".to_owned(),
    }
}
