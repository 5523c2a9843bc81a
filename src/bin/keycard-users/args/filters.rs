//! The filter flags of `zone`, and how each one goes into the request.

use std::path::PathBuf;

use clap::Args;
use keycard_client::{ZoneUser, ZoneUsersRequest};

use super::lists::{Values, distinct, emails, held_roles, ids, lines, role_identifiers};
use super::values::not_blank;
use crate::matching::{
    Test, Wanted, has_email, has_id, has_identifier, has_issuer, has_role, has_subject, is_found,
    is_in_group,
};
use crate::pasted::spellings;

/// The API's limit. The library refuses more too, but only after `zone` has made its first request.
const MAX_VALUES: usize = 100;

#[derive(Args)]
pub struct Filters {
    /// List only users who hold this role in any scope, directly or through a group. `admin`
    /// matches a role of either owner, and `platform/admin` only the platform's. Repeat the flag or
    /// separate roles with commas. This implies --group-roles
    #[arg(long, value_name = "ROLE", value_parser = held_roles)]
    has_role: Vec<Values>,
    /// List only users who were granted this role directly. This misses roles held through a group,
    /// which --has-role finds. Repeat the flag or separate roles with commas
    #[arg(long, value_name = "IDENTIFIER", value_parser = role_identifiers)]
    role: Vec<Values>,
    /// List only users with exactly this address. Repeat the flag, or paste a list from a mail
    /// program. No match does not prove that a person has no account, so check leavers with
    /// --email-file
    #[arg(long, value_name = "ADDRESS", value_parser = emails)]
    email: Vec<Values>,
    /// List only users whose address is in this file, ignoring letter case. It may be a list, or a
    /// sheet saved as CSV. `-` reads stdin. For a script, add --email-column and --strict
    #[arg(long, value_name = "FILE")]
    pub email_file: Option<PathBuf>,
    /// Read only the column of --email-file that has this name in its header, ignoring letter case.
    /// Without this flag, the column is guessed, and addresses in a second column are an error
    #[arg(long, value_name = "NAME", value_parser = not_blank, requires = "email_file")]
    pub email_column: Option<String>,
    /// List only the user with this ID. Repeat the flag or separate IDs with commas
    #[arg(long, value_name = "ID", value_parser = ids, conflicts_with_all = ["after", "before"])]
    id: Vec<Values>,
    /// List only users with exactly this identifier. The flag can be repeated
    #[arg(long, value_name = "IDENTIFIER", value_parser = lines)]
    identifier: Vec<Values>,
    /// List only members of the group with this ID. Repeat the flag or separate IDs with commas
    #[arg(long, value_name = "ID", value_parser = ids)]
    group: Vec<Values>,
    /// List only users with exactly this issuer. The flag can be repeated
    #[arg(long, value_name = "URI", value_parser = lines)]
    issuer: Vec<Values>,
    /// List only users with exactly this subject. The flag can be repeated
    #[arg(long, value_name = "SUBJECT", value_parser = lines)]
    subject: Vec<Values>,
    /// List only users who are managed by an external directory (true), or only the others (false)
    #[arg(long)]
    external: Option<bool>,
    /// List only users whose email or subject contains this text, which is not a pattern. The flag
    /// can be repeated
    #[arg(long, value_name = "TEXT", value_parser = lines)]
    search: Vec<Values>,
}

type Apply = fn(ZoneUsersRequest, String) -> ZoneUsersRequest;

/// A flag that takes any number of values.
struct Filter<'a> {
    flag: &'static str,
    given: &'a [Values],
    /// How a value goes into the request.
    apply: Apply,
    matches: Test<ZoneUser>,
}

impl Filters {
    fn each(&self) -> [Filter<'_>; 8] {
        use ZoneUsersRequest as Ask;
        [
            Filter { flag: "--role", given: &self.role, apply: Ask::role, matches: has_role },
            Filter {
                flag: "--email",
                given: &self.email,
                apply: |request, address| request.any_of(spellings(&address), Ask::email),
                matches: has_email,
            },
            Filter { flag: "--id", given: &self.id, apply: Ask::id, matches: has_id },
            Filter {
                flag: "--identifier",
                given: &self.identifier,
                apply: Ask::identifier,
                matches: has_identifier,
            },
            Filter { flag: "--group", given: &self.group, apply: Ask::group, matches: is_in_group },
            Filter {
                flag: "--issuer",
                given: &self.issuer,
                apply: Ask::issuer,
                matches: has_issuer,
            },
            Filter {
                flag: "--subject",
                given: &self.subject,
                apply: Ask::subject,
                matches: has_subject,
            },
            Filter {
                flag: "--search",
                given: &self.search,
                apply: |request, text| request.any_of(spellings(&text), Ask::search),
                matches: is_found,
            },
        ]
    }

    /// The values of `--has-role`, which the server cannot apply.
    pub fn held_roles(&self) -> Vec<String> {
        distinct(&self.has_role).collect()
    }

    /// Whether any filter goes into the request.
    pub fn has_server_filter(&self) -> bool {
        self.external.is_some() || self.each().iter().any(|filter| !filter.given.is_empty())
    }

    pub fn selects_by_direct_grant(&self) -> bool {
        !self.role.is_empty()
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
        for filter in self.each() {
            for value in distinct(filter.given) {
                request = (filter.apply)(request, value);
            }
        }
        match self.external {
            Some(side) => request.external(side),
            None => request,
        }
    }

    pub fn wanted(&self) -> Vec<Wanted<ZoneUser>> {
        let mut wanted: Vec<Wanted<ZoneUser>> = Vec::new();
        for Filter { flag, given, matches, .. } in self.each() {
            wanted.extend(distinct(given).map(|value| Wanted { flag, value, matches }));
        }
        for value in self.held_roles() {
            wanted.push(Wanted { flag: "--has-role", value, matches: has_role });
        }
        if let Some(side) = self.external {
            wanted.push(Wanted::sole("--external", side));
        }
        wanted
    }
}
