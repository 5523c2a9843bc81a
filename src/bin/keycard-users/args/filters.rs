//! The zone's filters. Every value is read here, so that none fails to match for a stray character.

use std::collections::HashSet;

use clap::Args;
use keycard_client::{ZoneUser, ZoneUsersRequest};

/// The API's limit. The library refuses more too, but only after `zone` has made its first request.
const MAX_VALUES: usize = 100;

#[derive(Args)]
pub struct Filters {
    /// Only users granted this zone role, such as `admin`, directly and not through a group; repeatable
    #[arg(long, value_name = "IDENTIFIER", value_parser = roles)]
    role: Vec<Values>,
    /// Only users with exactly this address; repeatable or comma-separated
    #[arg(long, value_name = "ADDRESS", value_parser = addresses)]
    email: Vec<Values>,
    /// Only the user with this ID; repeatable or comma-separated
    #[arg(long, value_name = "ID", value_parser = ids, conflicts_with_all = ["after", "before"])]
    id: Vec<Values>,
    /// Only users with exactly this identifier; repeatable
    #[arg(long, value_name = "IDENTIFIER", value_parser = lines)]
    identifier: Vec<Values>,
    /// Only members of the group with this ID; repeatable or comma-separated
    #[arg(long, value_name = "ID", value_parser = ids)]
    group: Vec<Values>,
    /// Only users with exactly this issuer; repeatable
    #[arg(long, value_name = "URI", value_parser = lines)]
    issuer: Vec<Values>,
    /// Only users with exactly this subject; repeatable
    #[arg(long, value_name = "SUBJECT", value_parser = lines)]
    subject: Vec<Values>,
    /// Only users whom an outside directory manages, or only the others
    #[arg(long)]
    external: Option<bool>,
    /// Only users whose email or subject contains this plain text; repeatable
    #[arg(long, value_name = "TEXT", value_parser = lines)]
    search: Vec<Values>,
}

/// A filter's value, which some user of a whole list should match.
pub struct Wanted<U> {
    pub flag: &'static str,
    pub value: String,
    pub matches: Test<U>,
}

/// Whether a user may be a match for a value. One who does not show the field may be.
type Test<U> = fn(&U, &str) -> bool;
type Apply = fn(ZoneUsersRequest, String) -> ZoneUsersRequest;

impl Filters {
    /// Each flag, its values, how one goes into the request, and how a user shows a match.
    fn each(&self) -> [(&'static str, &[Values], Apply, Test<ZoneUser>); 8] {
        use ZoneUsersRequest as Ask;
        [
            ("--role", &self.role, Ask::role, has_role),
            ("--email", &self.email, Ask::email, |user, to| same(user.email(), to)),
            ("--id", &self.id, Ask::id, |user, id| same(user.id(), id)),
            ("--identifier", &self.identifier, Ask::identifier, |user, name| {
                same(user.identifier(), name)
            }),
            ("--group", &self.group, Ask::group, is_in_group),
            ("--issuer", &self.issuer, Ask::issuer, |user, uri| {
                user.issuer().is_none_or(|own| same(own, uri))
            }),
            ("--subject", &self.subject, Ask::subject, |user, name| {
                user.subject().is_none_or(|own| same(own, name))
            }),
            ("--search", &self.search, Ask::search, is_found),
        ]
    }

    pub fn check(&self) -> Result<(), String> {
        for (flag, given) in [("--id", &self.id), ("--role", &self.role)] {
            if distinct(given).count() > MAX_VALUES {
                return Err(format!("{flag} takes at most {MAX_VALUES} values"));
            }
        }
        Ok(())
    }

    pub fn apply(&self, mut request: ZoneUsersRequest) -> ZoneUsersRequest {
        for (_, given, apply, _) in self.each() {
            request = distinct(given).fold(request, apply);
        }
        self.external.into_iter().fold(request, ZoneUsersRequest::external)
    }

    pub fn wanted(&self) -> Vec<Wanted<ZoneUser>> {
        let listed = self.each().into_iter().flat_map(|(flag, given, _, matches)| {
            distinct(given).map(move |value| Wanted { flag, value, matches })
        });
        listed.chain(self.external.map(|side| Wanted::sole("--external", side))).collect()
    }
}

impl<U> Wanted<U> {
    /// The one value of its filter, which any user who comes has matched.
    pub fn sole(flag: &'static str, value: impl ToString) -> Self {
        Self { flag, value: value.to_string(), matches: |_, _| true }
    }
}

/// In any case, since the API does not say whether that matters.
fn same(field: &str, value: &str) -> bool {
    field.to_lowercase() == value.to_lowercase()
}

fn has_role(user: &ZoneUser, role: &str) -> bool {
    let grants = user.role_assignments();
    grants.is_none_or(|grants| grants.iter().any(|grant| same(grant.role_identifier(), role)))
}

fn is_in_group(user: &ZoneUser, id: &str) -> bool {
    user.groups().is_none_or(|groups| groups.iter().any(|group| same(group.id(), id)))
}

fn is_found(user: &ZoneUser, text: &str) -> bool {
    let mut fields = [user.email()].into_iter().chain(user.subject());
    fields.any(|field| field.to_lowercase().contains(&text.to_lowercase()))
}

/// What one use of a flag holds: at least one value, and no blank one.
#[derive(Clone)]
struct Values(Vec<String>);

fn distinct(given: &[Values]) -> impl Iterator<Item = String> {
    let mut seen: HashSet<&String> = HashSet::new();
    given.iter().flat_map(|values| &values.0).filter(move |value| seen.insert(value)).cloned()
}

fn split(text: &str, is_separator: fn(char) -> bool) -> Result<Values, String> {
    // A Windows file starts with a byte order mark, and a web page may add a space of no width.
    let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
    let pieces = text.split(is_separator).map(|piece| piece.trim_matches(is_blank));
    let values: Vec<String> = pieces.filter(|piece| !piece.is_empty()).map(String::from).collect();
    if values.is_empty() { Err("it must not be empty or blank".into()) } else { Ok(Values(values)) }
}

/// A subject such as `CN=Ann, O=Acme` has commas and spaces, so only a line break parts these.
fn lines(text: &str) -> Result<Values, String> {
    split(text, |c| matches!(c, '\r' | '\n'))
}

fn ids(text: &str) -> Result<Values, String> {
    split(text, |c| matches!(c, ',' | ';') || c.is_whitespace())
}

/// Within quotes, as in `"a,b"@example.com`, a separator is part of the address.
fn addresses(text: &str) -> Result<Values, String> {
    if text.contains('"') { lines(text) } else { ids(text) }
}

fn roles(text: &str) -> Result<Values, String> {
    let roles = lines(text)?;
    let owner_and_grant = roles.0.iter().filter_map(|role| role.split_once('/'));
    let mut as_printed =
        owner_and_grant.filter(|(owner, _)| matches!(*owner, "platform" | "customer"));
    let Some((_, grant)) = as_printed.next() else { return Ok(roles) };
    let role = grant.split(['@', ' ', ';']).next().unwrap_or_default();
    Err(format!("give the role without its owner, as `{role}`, which matches either owner's"))
}
