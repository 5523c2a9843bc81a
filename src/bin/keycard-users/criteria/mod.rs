//! Owns the filters that the command applies or verifies itself, and what they have seen. It decides
//! which users are printed, and what to warn of at the end.

mod local;

use keycard_client::{User, ZoneUser};

use self::local::LocalFilter;
use crate::args::{ListArgs, ZoneArgs};
use crate::email_file::EmailFile;
use crate::email_file::comparison::Comparison;
use crate::matching::Wanted;
use crate::messages::excerpt;

const DIRECT_GRANTS_ONLY: &str = "--role lists direct grants only; to include users who hold the \
    role through a group, use --has-role";

pub struct Criteria<U> {
    is_filtered: bool,
    /// The filter values that no user has matched yet, which may be typos.
    unmatched: Vec<Wanted<U>>,
    local_filters: Vec<LocalFilter<U>>,
    /// A warning that the flags give fewer users than they may seem to.
    caveat: Option<&'static str>,
    /// A further local filter, which also reports its matches at the end.
    email_file: Option<Comparison<U>>,
}

/// How a listing ended, if no request failed.
pub struct Ending<'a> {
    pub is_start_to_end: bool,
    pub is_empty: bool,
    pub has_unreadable_users: bool,
    /// Why the server's count does not confirm the list.
    pub doubt: Option<&'a str>,
}

impl Criteria<User> {
    pub fn of_list(args: &ListArgs) -> Self {
        let wanted = args.role.iter().map(|role| Wanted::sole("--role", role)).collect();
        let by_status = |status| local::by_status(status, |user: &User| Some(user.status()));
        Self::new(wanted, args.common.status.iter().map(by_status).collect())
    }
}

impl Criteria<ZoneUser> {
    /// Fails with a usage message if the file of `--email-file` is refused.
    pub fn of_zone(args: &ZoneArgs) -> Result<Self, String> {
        let ZoneArgs { filters, common, .. } = args;
        let mut local_filters: Vec<LocalFilter<ZoneUser>> = Vec::new();
        if let Some(status) = &common.status {
            local_filters.push(local::by_status(status, ZoneUser::status));
        }
        let roles: Vec<String> = filters.held_roles();
        if !roles.is_empty() {
            local_filters.push(local::by_roles(roles));
        }
        let mut criteria = Self::new(filters.wanted(), local_filters);
        if let Some(path) = &filters.email_file {
            let file = EmailFile::load(path, filters.email_column.as_deref(), common.file())?;
            criteria.email_file =
                Some(Comparison::new(file, ZoneUser::email, filters.has_server_filter()));
        }
        // Someone who gives `--role-assignments` alone has explicitly asked for direct grants.
        let means_direct_grants = args.role_assignments && !args.wants_group_roles();
        if filters.selects_by_direct_grant() && !means_direct_grants {
            criteria.caveat = Some(DIRECT_GRANTS_ONLY);
        }
        Ok(criteria)
    }
}

impl<U> Criteria<U> {
    fn new(unmatched: Vec<Wanted<U>>, local_filters: Vec<LocalFilter<U>>) -> Self {
        let is_filtered = !unmatched.is_empty() || !local_filters.is_empty();
        Self { is_filtered, unmatched, local_filters, caveat: None, email_file: None }
    }

    /// The flags of the filters that the command applies itself.
    pub fn local_flags(&self) -> Vec<&'static str> {
        let flags = self.local_filters.iter().map(|filter| filter.flag);
        flags.chain(self.email_file.as_ref().map(|_| "--email-file")).collect()
    }

    /// Whether this user passes every filter. Call it for each user whom the server returned.
    pub fn admits(&mut self, user: &U) -> bool {
        self.unmatched.retain(|wanted| !(wanted.matches)(user, &wanted.value));
        let is_in_file = self.email_file.as_mut().is_none_or(|file| file.add(user));
        is_in_file && self.local_filters.iter().all(|filter| filter.keeps(user))
    }

    /// This is apart from [`Self::admits`], because `--max` may leave out an admitted user.
    pub fn note_printed(&mut self, user: &U) {
        for filter in &mut self.local_filters {
            filter.note_printed(user);
        }
    }

    /// The warnings about how the file of addresses was read, which are known before any request.
    pub fn file_doubts(&self) -> Vec<String> {
        self.email_file.as_ref().map(Comparison::file_doubts).unwrap_or_default()
    }

    /// The warnings about the users so far, which hold even if the listing fails.
    pub fn warnings_so_far(&self) -> Vec<String> {
        let of_filters = self.local_filters.iter().filter_map(LocalFilter::warning);
        of_filters
            .chain(self.email_file.iter().filter_map(Comparison::accounts_above_header))
            .collect()
    }

    pub fn warnings(&self, ending: &Ending<'_>) -> Vec<String> {
        let mut warnings: Vec<String> = self.warnings_so_far();
        warnings.extend(self.caveat.map(str::to_owned));
        warnings.extend(self.file_doubts());
        warnings.extend(ending.doubt.map(str::to_owned));
        // A user who could not be read may be the match.
        if ending.has_unreadable_users {
            return warnings;
        }
        if ending.is_start_to_end {
            warnings.extend(self.unmatched.iter().map(matches_nobody));
        }
        // With a file of leavers, an empty result is the good outcome.
        if let Some(file) = &self.email_file {
            warnings.extend(file.warnings(ending.is_start_to_end));
        } else if ending.is_empty && self.is_filtered {
            warnings.push("the result is empty: no user matches the filters".to_owned());
        } else if ending.is_empty && ending.is_start_to_end {
            let cause = "some servers return an empty list when the credentials may not list users";
            warnings.push(format!("the result is empty, with no filter; {cause}"));
        }
        warnings
    }

    /// How many addresses of the file matched. Part of the list would make accounts look gone.
    pub fn file_summary(&self, ending: &Ending<'_>) -> Option<String> {
        let is_complete = ending.is_start_to_end && !ending.has_unreadable_users;
        self.email_file.as_ref().filter(|_| is_complete).map(Comparison::summary)
    }
}

fn matches_nobody<U>(Wanted { flag, value, .. }: &Wanted<U>) -> String {
    let hint = if value.contains(['*', '?']) {
        ", which is matched as plain text and not as a pattern"
    } else if *flag == "--email" {
        "; upper and lower case may matter, so use --email-file to check that an account is gone"
    } else {
        ""
    };
    format!("no user in this list matches {flag} '{}'{hint}", excerpt(value))
}
