//! Reads a filter's values from typed or pasted text, so that a stray character cannot prevent a
//! match.

use std::collections::HashSet;

use super::addresses::{self, NotAnAddress};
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

/// For `--role`, whose values go to the server.
pub fn role_identifiers(text: &str) -> Result<Values, String> {
    let roles = roles(text)?;
    if let Some(printed) = roles.0.iter().find_map(|role| as_printed(role)) {
        let Printed { owner, role, .. } = printed;
        return Err(format!(
            "give the role without its owner, as `{role}`, which matches either owner's; \
             or use --has-role {owner}/{role}, which also finds roles held through a group"
        ));
    }
    Ok(roles)
}

/// For `--has-role`, whose values may name an owner.
pub fn held_roles(text: &str) -> Result<Values, String> {
    let roles = roles(text)?;
    for printed in roles.0.iter().filter_map(|role| as_printed(role)) {
        if printed.has_scope_or_group {
            let Printed { owner, role, .. } = printed;
            return Err(format!("give the role without its scope or group, as `{owner}/{role}`"));
        }
    }
    Ok(roles)
}

/// A role's name may have a space in it.
fn roles(text: &str) -> Result<Values, String> {
    values(text.split(['\r', '\n', ',', ';', '"']))
}

/// A grant as the command prints it: `owner/role@type:id via GROUP_ID`.
struct Printed<'a> {
    owner: &'a str,
    role: &'a str,
    has_scope_or_group: bool,
}

fn as_printed(text: &str) -> Option<Printed<'_>> {
    let (owner @ ("platform" | "customer"), grant) = text.split_once('/')? else { return None };
    let role = grant.split(" via ").next()?.split('@').next()?;
    Some(Printed { owner, role, has_scope_or_group: role != grant })
}
