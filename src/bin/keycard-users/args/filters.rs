//! The filter flags of `zone`.

use std::path::PathBuf;

use clap::Args;
use keycard_client::RoleName;

use super::lists::{Values, distinct, emails, ids, lines, roles};
use super::values::not_blank;
use crate::addresses::Pasted;

pub const FILTERS: &str = "Filters";

/// The server's limit. The library would report it only after the organization was looked up.
const MAX_IDS: usize = 100;

#[derive(Args)]
#[command(next_help_heading = FILTERS)]
pub struct Filters {
    /// Holders of this role
    ///
    /// They hold it in any scope, directly or through a group. `admin` matches a role of either
    /// owner, and `platform/admin` only the platform's. A role that nobody in the zone holds is a
    /// failure. This implies --group-roles.
    #[arg(long, visible_alias = "role", value_name = "ROLE", value_parser = roles)]
    pub has_role: Vec<Values<RoleName>>,
    /// Users with this address, in any capitals
    ///
    /// You can paste a list from a mail program. This lists the whole zone, so --search is the quick
    /// way to look at one person.
    #[arg(long, value_name = "ADDRESS", value_parser = emails)]
    pub email: Vec<Values<Pasted>>,
    /// Users whose address is in this list or CSV
    ///
    /// `-` reads stdin. If the file may have been misread, the command fails and prints nobody. A
    /// line that could not be checked is named in a warning.
    #[arg(long, value_name = "FILE", conflicts_with = "email")]
    pub email_file: Option<PathBuf>,
    /// The column of --email-file to read
    ///
    /// By default, it is the one with a usual heading, such as Email or Work email. Name it if it has
    /// another heading, or if other columns have addresses too.
    #[arg(long, value_name = "NAME", value_parser = not_blank, requires = "email_file")]
    pub email_column: Option<String>,
    /// The user with this ID
    #[arg(long, value_name = "ID", value_parser = ids, conflicts_with_all = ["after", "before"])]
    pub id: Vec<Values>,
    /// Users with exactly this identifier
    #[arg(long, value_name = "NAME", value_parser = lines)]
    pub identifier: Vec<Values>,
    /// Members of the group with this ID
    #[arg(long, value_name = "ID", value_parser = ids)]
    pub group: Vec<Values>,
    /// Users with exactly this issuer
    #[arg(long, value_name = "URI", value_parser = lines)]
    pub issuer: Vec<Values>,
    /// Users with exactly this subject
    #[arg(long, value_name = "SUBJECT", value_parser = lines)]
    pub subject: Vec<Values>,
    /// Users whom a directory manages, or the others
    #[arg(long, value_name = "true|false", hide_possible_values = true)]
    pub external: Option<bool>,
    /// Users whose email or subject has this plain text
    #[arg(long, value_name = "TEXT", value_parser = lines)]
    pub search: Vec<Values>,
}

impl Filters {
    pub fn check(&self) -> Result<(), String> {
        if distinct(&self.id).count() > MAX_IDS {
            return Err(format!(
                "--id takes at most {MAX_IDS} values; give the rest in another run"
            ));
        }
        Ok(())
    }
}
