//! Reads a filter's values from what was typed or pasted, so that none fails to match for a stray
//! character.

use std::collections::HashSet;

use crate::escape::trim;

/// What one use of a flag holds: at least one value, and no blank one.
#[derive(Clone)]
pub struct Values(Vec<String>);

pub fn distinct(given: &[Values]) -> impl Iterator<Item = String> {
    let mut seen: HashSet<&String> = HashSet::new();
    given.iter().flat_map(|values| &values.0).filter(move |value| seen.insert(value)).cloned()
}

fn split(text: &str, is_separator: fn(char) -> bool) -> Result<Values, String> {
    let pieces = text.split(is_separator).map(trim);
    let values: Vec<String> = pieces.filter(|piece| !piece.is_empty()).map(String::from).collect();
    if values.is_empty() { Err("it must not be empty or blank".into()) } else { Ok(Values(values)) }
}

/// A subject such as `CN=Ann, O=Acme` has commas and spaces, so only a line break parts these.
pub fn lines(text: &str) -> Result<Values, String> {
    split(text, |c| matches!(c, '\r' | '\n'))
}

pub fn ids(text: &str) -> Result<Values, String> {
    split(text, |c| matches!(c, ',' | ';') || c.is_whitespace())
}

/// Within quotes, as in `"a,b"@example.com`, a separator is part of the address.
pub fn addresses(text: &str) -> Result<Values, String> {
    if text.contains('"') { lines(text) } else { ids(text) }
}

pub fn roles(text: &str) -> Result<Values, String> {
    let roles = lines(text)?;
    let owner_and_grant = roles.0.iter().filter_map(|role| role.split_once('/'));
    let mut as_printed =
        owner_and_grant.filter(|(owner, _)| matches!(*owner, "platform" | "customer"));
    let Some((_, grant)) = as_printed.next() else { return Ok(roles) };
    let role = grant.split(['@', ' ', ';']).next().unwrap_or_default();
    Err(format!("give the role without its owner, as `{role}`, which matches either owner's"))
}
