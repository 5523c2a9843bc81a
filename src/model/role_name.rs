//! A role that a caller asks for, and which grants answer to that name.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use crate::Error;
use crate::spelling::{folded, same, trim};

const OWNERS: [&str; 2] = ["platform", "customer"];

/// Commas, semicolons and line breaks, with the wide forms of a Chinese or Japanese keyboard.
const SEPARATORS: [char; 10] =
    [',', ';', '，', '；', '、', '\r', '\n', '\u{85}', '\u{2028}', '\u{2029}'];

/// The name of a zone's role, such as `admin` or `platform/admin`.
///
/// [`role`](crate::ZoneUsersRequest#method.role) and [`has_role`](crate::ZoneUser::has_role) parse
/// their argument as this type. Parse one yourself to check your input before you have a client.
///
/// ```
/// use keycard_client::RoleName;
///
/// let role: RoleName = " Platform/Admin\n".parse()?;
/// assert_eq!(role, "platform/admin".parse()?);
/// assert!("admin,viewer".parse::<RoleName>().is_err());
/// # Ok::<(), keycard_client::Error>(())
/// ```
///
/// A name is a role's [identifier](crate::RoleAssignment::role_identifier), with or without
/// `platform/` or `customer/` before it. Whitespace and invisible characters around it are removed.
/// It keeps its capitals, which the server's own filter may need, but comparisons ignore them.
///
/// Any other owner is an [`InvalidInput`](crate::ErrorKind::InvalidInput) error, because it would
/// look like a role that nobody holds. So is a comma, a semicolon or a line break, which means
/// several roles.
#[derive(Clone, Debug)]
pub struct RoleName(String);

impl RoleName {
    /// `None` stands for the role of any owner.
    fn owner(&self) -> Option<&str> {
        self.0.split_once('/').map(|(owner, _)| owner)
    }

    pub(crate) fn identifier(&self) -> &str {
        self.0.split_once('/').map_or(&self.0, |(_, identifier)| identifier)
    }

    pub(crate) fn matches(&self, owner: &str, identifier: &str) -> bool {
        same(identifier, self.identifier()) && self.owner().is_none_or(|asked| same(owner, asked))
    }
}

impl FromStr for RoleName {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let name = Self(trim(text).to_owned());
        let is_known = |owner: &str| OWNERS.iter().any(|known| same(known, owner));
        let problem: &str = if name.0.is_empty() {
            "role must not be empty"
        } else if name.0.contains(SEPARATORS) {
            "role must be one name, with no comma, semicolon or line break"
        } else if !name.owner().is_none_or(is_known) {
            "a role's owner, before its `/`, must be `platform` or `customer`"
        } else if name.identifier().is_empty() {
            "role must not be empty after its owner"
        } else {
            return Ok(name);
        };
        Err(Error::invalid_input(problem))
    }
}

impl AsRef<str> for RoleName {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for RoleName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl Ord for RoleName {
    fn cmp(&self, other: &Self) -> Ordering {
        folded(&self.0).cmp(&folded(&other.0))
    }
}

impl PartialOrd for RoleName {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for RoleName {
    fn eq(&self, other: &Self) -> bool {
        same(&self.0, &other.0)
    }
}

impl Eq for RoleName {}

impl Hash for RoleName {
    fn hash<H: Hasher>(&self, state: &mut H) {
        folded(&self.0).hash(state);
    }
}
