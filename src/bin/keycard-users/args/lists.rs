//! Reads a filter's values from typed or pasted text, so that a stray character cannot prevent a
//! match.

use std::collections::HashSet;

use crate::addresses::{self, NotAnAddress};
use crate::messages::excerpt;
use crate::pasted::trim;

/// What one use of a flag holds: at least one value, and no blank one.
#[derive(Clone)]
pub struct Values(Vec<String>);

pub fn distinct(given: &[Values]) -> impl Iterator<Item = String> {
    let mut seen: HashSet<&String> = HashSet::new();
    given.iter().flat_map(|values| &values.0).filter(move |value| seen.insert(value)).cloned()
}

fn values<'a>(pieces: impl Iterator<Item = &'a str>) -> Result<Values, String> {
    let values: Vec<String> =
        pieces.map(trim).filter(|piece| !piece.is_empty()).map(String::from).collect();
    if values.is_empty() { Err("it must not be empty or blank".into()) } else { Ok(Values(values)) }
}

/// Splits only at line breaks, because a subject such as `CN=Ann, O=Acme` has commas and spaces.
pub fn lines(text: &str) -> Result<Values, String> {
    values(text.split(['\r', '\n']))
}

/// Also splits at quotes, which surround the cells of a CSV file.
pub fn ids(text: &str) -> Result<Values, String> {
    values(text.split(|c: char| matches!(c, ',' | ';' | '"') || c.is_whitespace()))
}

pub fn emails(text: &str) -> Result<Values, String> {
    match addresses::read(text) {
        Ok(found) => values(found.iter().map(String::as_str)),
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
pub fn roles(text: &str) -> Result<Values, String> {
    let roles: Values = values(text.split(['\r', '\n', ',', ';', '"']))?;
    for role in roles.0.iter().filter(|role| role.contains('/')) {
        if let Some(end) = [role.find('@'), role.find(" via ")].into_iter().flatten().min() {
            return Err(format!("give the role without its scope or group, as `{}`", &role[..end]));
        }
    }
    Ok(roles)
}
