//! Reads one user for `--keep-going`, or says who could not be read and why.

use std::collections::HashMap;
use std::fmt::Display;
use std::io::{Cursor, Write};

use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use crate::messages::excerpt;
use crate::secrets::knows_every_secret;

/// This is much longer than an excerpt, so that a secret in the excerpt is still complete when it
/// is searched for and hidden.
const MAX_PROBLEM_BYTES: usize = 64 * 1024;

type ReadError = serde_path_to_error::Error<serde_json::Error>;

pub struct Unreadable(pub String);

pub fn read<U: DeserializeOwned>(json: &RawValue) -> Result<U, Unreadable> {
    serde_path_to_error::deserialize(json).map_err(|error| {
        let may_quote: bool = knows_every_secret();
        let problem: String = if may_quote { problem(error) } else { field_at_fault(&error) };
        Unreadable(format!("{}: {problem}", who(json, may_quote)))
    })
}

/// The error may quote a string of many megabytes, so this copies only its start and then drops it.
fn problem(error: impl Display) -> String {
    let mut start = Cursor::new(vec![0; MAX_PROBLEM_BYTES].into_boxed_slice());
    let _ = write!(start, "{error}");
    let text = String::from_utf8_lossy(&start.get_ref()[..start.position() as usize]);
    excerpt(text.rsplit_once(" at line ").map_or(&text, |(problem, _)| problem))
}

/// Leaves out the field's value, and any key inside it.
fn field_at_fault(error: &ReadError) -> String {
    let problem: String = problem(error.inner());
    match error.path().iter().next() {
        Some(field) => format!("{} has an unexpected value", excerpt(&field.to_string())),
        None if problem.starts_with("missing field") => problem,
        None => "it is not an object, or repeats a field".to_owned(),
    }
}

fn who(json: &RawValue, may_quote: bool) -> String {
    let fields: HashMap<String, &RawValue> = serde_json::from_str(json.get()).unwrap_or_default();
    match fields.get("id").map(|id| id.get()) {
        Some(id) if may_quote || !id.starts_with(['[', '{']) => format!("the user {}", excerpt(id)),
        None if may_quote => format!("a user with no ID, {}", excerpt(json.get())),
        _ => "a user with no ID".to_owned(),
    }
}
