//! The filters that the command applies or verifies itself, after the users have arrived.

use keycard_client::{Status, User, ZoneUser};

use crate::args::{ListArgs, ZoneArgs};
use crate::email_file::EmailFile;
use crate::email_file::comparison::Comparison;
use crate::matching::{Wanted, holds};

const DIRECT_GRANTS_ONLY: &str = "--role lists direct grants only; to include users who hold the \
    role through a group, use --has-role";

pub struct Criteria<U> {
    pub wanted: Vec<Wanted<U>>,
    pub local_filters: Vec<LocalFilter<U>>,
    /// A warning that the flags give fewer users than they may seem to.
    pub caveat: Option<&'static str>,
    /// A further local filter, which also reports its matches at the end.
    pub email_file: Option<Comparison<U>>,
}

impl<U> Criteria<U> {
    /// The flags of the filters that the command applies itself.
    pub fn local_flags(&self) -> Vec<&'static str> {
        let flags = self.local_filters.iter().map(|filter| filter.flag);
        flags.chain(self.email_file.as_ref().map(|_| "--email-file")).collect()
    }

    /// The warnings about how the file of addresses was read.
    pub fn file_doubts(&self) -> Vec<String> {
        self.email_file.as_ref().map(Comparison::file_doubts).unwrap_or_default()
    }
}

/// A filter that the API lacks, so the command applies it.
pub struct LocalFilter<U> {
    pub flag: &'static str,
    pub passes: Box<Test<U>>,
    /// Describes the users who lack the field that the filter needs.
    pub if_undecided: &'static str,
}

/// Returns `None` if the user lacks the field that the filter needs.
type Test<U> = dyn Fn(&U) -> Option<bool>;

pub fn of_list(args: &ListArgs) -> Criteria<User> {
    let wanted = args.role.iter().map(|role| Wanted::sole("--role", role)).collect();
    let mut local_filters: Vec<LocalFilter<User>> = Vec::new();
    if let Some(status) = &args.common.status {
        local_filters.push(by_status(status.clone(), |user| Some(user.status())));
    }
    Criteria { wanted, local_filters, caveat: None, email_file: None }
}

/// Fails with a usage message if the file of `--email-file` is refused.
pub fn of_zone(args: &ZoneArgs) -> Result<Criteria<ZoneUser>, String> {
    let mut local_filters: Vec<LocalFilter<ZoneUser>> = Vec::new();
    if let Some(status) = &args.common.status {
        local_filters.push(by_status(status.clone(), ZoneUser::status));
    }
    let roles = args.filters.held_roles();
    if !roles.is_empty() {
        local_filters.push(by_roles(roles));
    }
    let mut email_file: Option<Comparison<ZoneUser>> = None;
    if let Some(path) = &args.filters.email_file {
        let column: Option<&str> = args.filters.email_column.as_deref();
        let file: EmailFile = EmailFile::load(path, column, args.common.file())?;
        email_file = Some(Comparison::new(file, ZoneUser::email, args.filters.has_server_filter()));
    }
    // Someone who gives `--role-assignments` alone has explicitly asked for direct grants.
    let means_direct_grants = args.role_assignments && !args.wants_group_roles();
    let may_mislead = args.filters.selects_by_direct_grant() && !means_direct_grants;
    let caveat = may_mislead.then_some(DIRECT_GRANTS_ONLY);
    Ok(Criteria { wanted: args.filters.wanted(), local_filters, caveat, email_file })
}

fn by_status<U: 'static>(wanted: Status, status_of: fn(&U) -> Option<&Status>) -> LocalFilter<U> {
    let passes = move |user: &U| match status_of(user)? {
        known @ (Status::Active | Status::Disabled) => Some(*known == wanted),
        _ => None,
    };
    LocalFilter {
        flag: "--status",
        passes: Box::new(passes),
        if_undecided: "whose status is absent or unknown",
    }
}

fn by_roles(roles: Vec<String>) -> LocalFilter<ZoneUser> {
    let passes = move |user: &ZoneUser| {
        for role in &roles {
            if holds(user, role)? {
                return Some(true);
            }
        }
        Some(false)
    };
    LocalFilter {
        flag: "--has-role",
        passes: Box::new(passes),
        if_undecided: "whose roles the server did not return",
    }
}
