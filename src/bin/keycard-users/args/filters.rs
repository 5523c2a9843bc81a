//! The filter flags of `zone`, and how each one goes into the request.

use std::path::PathBuf;

use clap::Args;
use keycard_client::{ZoneUser, ZoneUsersRequest};

use super::lists::{Values, distinct, emails, ids, lines, roles};
use super::values::not_blank;
use crate::matching::{
    Addresses, Test, Wanted, has_id, has_identifier, has_issuer, has_role, has_subject, is_found,
    is_in_group,
};
use crate::pasted::spellings;

/// The API's limit. The library refuses more too, but only after `zone` has made its first request.
const MAX_IDS: usize = 100;

#[derive(Args)]
#[command(next_help_heading = super::FILTERS)]
pub struct Filters {
    /// Holders of this role
    ///
    /// They hold it in any scope, directly or through a group. `admin` matches a role of either
    /// owner, and `platform/admin` only the platform's. This implies --group-roles.
    #[arg(long, visible_alias = "role", value_name = "ROLE", value_parser = roles)]
    has_role: Vec<Values>,
    /// Users with this address, in any capitals
    ///
    /// You can paste a list from a mail program. If the server does not find every address, the
    /// command lists the whole zone to look for the rest.
    #[arg(long, value_name = "ADDRESS", value_parser = emails)]
    email: Vec<Values>,
    /// Users whose address is in this list or CSV
    ///
    /// `-` reads stdin. If the file may have been misread, the command fails and prints nobody.
    #[arg(long, value_name = "FILE")]
    pub email_file: Option<PathBuf>,
    /// The column of --email-file to read
    ///
    /// By default, it is the one with a usual heading, such as Email or Work email. Name it if it has
    /// another heading, or if other columns have addresses too.
    #[arg(long, value_name = "NAME", value_parser = not_blank, requires = "email_file")]
    pub email_column: Option<String>,
    /// The user with this ID
    #[arg(long, value_name = "ID", value_parser = ids, conflicts_with_all = ["after", "before"])]
    id: Vec<Values>,
    /// Users with exactly this identifier
    #[arg(long, value_name = "NAME", value_parser = lines)]
    identifier: Vec<Values>,
    /// Members of the group with this ID
    #[arg(long, value_name = "ID", value_parser = ids)]
    group: Vec<Values>,
    /// Users with exactly this issuer
    #[arg(long, value_name = "URI", value_parser = lines)]
    issuer: Vec<Values>,
    /// Users with exactly this subject
    #[arg(long, value_name = "SUBJECT", value_parser = lines)]
    subject: Vec<Values>,
    /// Users whom a directory manages, or the others
    #[arg(long, value_name = "true|false", hide_possible_values = true)]
    external: Option<bool>,
    /// Users whose email or subject has this plain text
    #[arg(long, value_name = "TEXT", value_parser = lines)]
    search: Vec<Values>,
}

type Apply = fn(ZoneUsersRequest, String) -> ZoneUsersRequest;

/// A flag that the server applies, and that takes any number of values.
struct Filter<'a> {
    flag: &'static str,
    given: &'a [Values],
    /// How a value goes into the request.
    apply: Apply,
    matches: Test<ZoneUser>,
}

impl Filters {
    fn each(&self) -> [Filter<'_>; 6] {
        use ZoneUsersRequest as Ask;
        [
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

    pub fn addresses(&self) -> Addresses {
        Addresses::new(distinct(&self.email).collect())
    }

    pub fn has_role_filter(&self) -> bool {
        !self.has_role.is_empty()
    }

    pub fn has_server_filter(&self) -> bool {
        self.external.is_some() || self.each().iter().any(|filter| !filter.given.is_empty())
    }

    pub fn check(&self) -> Result<(), String> {
        if distinct(&self.id).count() > MAX_IDS {
            return Err(format!("--id takes at most {MAX_IDS} values"));
        }
        Ok(())
    }

    pub fn apply(&self, mut request: ZoneUsersRequest) -> ZoneUsersRequest {
        request = distinct(&self.has_role).fold(request, ZoneUsersRequest::role);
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
        for value in distinct(&self.has_role) {
            wanted.push(Wanted { flag: "--has-role", value, matches: has_role });
        }
        if let Some(side) = self.external {
            wanted.push(Wanted::sole("--external", side));
        }
        wanted
    }
}
