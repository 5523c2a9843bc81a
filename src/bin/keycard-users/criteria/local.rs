//! The filters that the API lacks, so that the command applies them.

use keycard_client::{Status, ZoneUser};

use crate::matching::holds;
use crate::messages::count;

pub struct LocalFilter<U> {
    pub flag: &'static str,
    passes: Box<Test<U>>,
    /// Describes the users who lack the field that the filter needs.
    if_undecided: &'static str,
    /// How many such users were printed.
    undecided: u64,
}

/// Returns `None` if the user lacks the field that the filter needs.
type Test<U> = dyn Fn(&U) -> Option<bool>;

impl<U> LocalFilter<U> {
    /// A user who lacks the field is kept, because an extra user does less harm than a missing one.
    pub fn keeps(&self, user: &U) -> bool {
        (self.passes)(user) != Some(false)
    }

    pub fn note_printed(&mut self, user: &U) {
        self.undecided += u64::from((self.passes)(user).is_none());
    }

    pub fn warning(&self) -> Option<String> {
        let users: String = count(self.undecided, "user");
        (self.undecided > 0).then(|| format!("{} kept {users} {}", self.flag, self.if_undecided))
    }
}

pub fn by_status<U: 'static>(
    wanted: &Status,
    status_of: fn(&U) -> Option<&Status>,
) -> LocalFilter<U> {
    let wanted: Status = wanted.clone();
    let passes = move |user: &U| match status_of(user)? {
        known @ (Status::Active | Status::Disabled) => Some(*known == wanted),
        _ => None,
    };
    let if_undecided = "whose status is absent or unknown";
    LocalFilter { flag: "--status", passes: Box::new(passes), if_undecided, undecided: 0 }
}

pub fn by_roles(roles: Vec<String>) -> LocalFilter<ZoneUser> {
    let passes = move |user: &ZoneUser| {
        for role in &roles {
            if holds(user, role)? {
                return Some(true);
            }
        }
        Some(false)
    };
    let if_undecided = "whose roles the server did not return";
    LocalFilter { flag: "--has-role", passes: Box::new(passes), if_undecided, undecided: 0 }
}
