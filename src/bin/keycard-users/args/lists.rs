//! Reads a filter's values from typed or pasted text, so that a stray character cannot prevent a
//! match.

use std::collections::HashSet;
use std::hash::Hash;

use keycard_client::{Error, RoleName};

use crate::addresses::{self, NotAnAddress, Pasted};
use crate::messages::excerpt;
use crate::spelling::trim;

/// What one use of a flag holds: at least one value, and no blank one.
#[derive(Clone)]
pub struct Values<T = String>(Vec<T>);

impl<T> Values<T> {
    fn new(values: Vec<T>) -> Result<Self, String> {
        if values.is_empty() {
            Err("it must not be empty or blank".into())
        } else {
            Ok(Self(values))
        }
    }
}

/// Yields the values of every use of a flag.
pub fn all<T>(given: &[Values<T>]) -> impl Iterator<Item = &T> {
    given.iter().flat_map(|values| &values.0)
}

pub fn distinct<T: Clone + Eq + Hash>(given: &[Values<T>]) -> impl Iterator<Item = T> {
    let mut seen: HashSet<&T> = HashSet::new();
    all(given).filter(move |value| seen.insert(value)).cloned()
}

fn values<'a>(pieces: impl Iterator<Item = &'a str>) -> Result<Values, String> {
    Values::new(pieces.map(trim).filter(|piece| !piece.is_empty()).map(String::from).collect())
}

/// Splits only at line breaks, because a subject such as `CN=Ann, O=Acme` has commas and spaces.
pub fn lines(text: &str) -> Result<Values, String> {
    values(text.split(['\r', '\n']))
}

/// Also splits at quotes, which surround the cells of a CSV file.
pub fn ids(text: &str) -> Result<Values, String> {
    values(text.split(|c: char| matches!(c, ',' | ';' | '"') || c.is_whitespace()))
}

pub fn emails(text: &str) -> Result<Values<Pasted>, String> {
    match addresses::read(text) {
        Ok(found) => Values::new(found),
        Err(NotAnAddress { piece, may_be_part_of_name }) => {
            let advice = if may_be_part_of_name {
                "if it is part of a name with a comma, quote the name, as in \"Lee, Ann\" <ann@example.com>"
            } else {
                "give ann@example.com or Ann <ann@example.com>, or use --search for part of an address"
            };
            Err(format!("'{}' is not an address; {advice}", excerpt(&piece)))
        }
    }
}

/// A role's name may have a space in it. It may be pasted from the command's own output, which has
/// the form `owner/role@type:id via GROUP_ID`.
pub fn roles(text: &str) -> Result<Values<RoleName>, String> {
    let Values(names) = values(text.split(['\r', '\n', ',', ';', '"']))?;
    Values::new(names.iter().map(|name| role(name)).collect::<Result<_, String>>()?)
}

fn role(name: &str) -> Result<RoleName, String> {
    match [name.find('@'), name.find(" via ")].into_iter().flatten().min() {
        Some(end) if name.contains('/') => {
            Err(format!("give the role without its scope or group, as `{}`", &name[..end]))
        }
        _ => name.parse().map_err(|error: Error| error.summary().to_owned()),
    }
}
