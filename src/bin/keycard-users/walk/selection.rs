//! Which of the users who came are printed: `--status`, `--max` and `--keep-going`.

use keycard_client::Status;

use super::pages::{Route, Unreadable};
use crate::args::Common;
use crate::messages::{count, say, warn};

pub struct Selection {
    status: Option<Status>,
    max: u64,
    pub printed: u64,
    pub passed_over: u64,
    /// Whether `--max` left out some of the last page.
    pub is_cut_mid_page: bool,
    /// Printed although `--status` could not tell.
    undecided: u64,
}

impl Selection {
    pub fn new(common: &Common) -> Self {
        Self {
            status: common.status.clone(),
            max: common.max.unwrap_or(u64::MAX),
            printed: 0,
            passed_over: 0,
            is_cut_mid_page: false,
            undecided: 0,
        }
    }

    pub fn is_full(&self) -> bool {
        self.printed >= self.max
    }

    /// The users of a page to print.
    pub fn take<R: Route>(&mut self, page: Vec<Result<R::User, Unreadable>>) -> Vec<R::User> {
        let mut users: Vec<R::User> = Vec::with_capacity(page.len());
        for user in page {
            let matches = user.as_ref().ok().and_then(|user| self.matches(R::status(user)));
            if matches == Some(false) {
                continue;
            }
            if self.is_full() {
                self.is_cut_mid_page = true;
                break;
            }
            match user {
                Ok(user) => {
                    self.printed += 1;
                    self.undecided += u64::from(matches.is_none());
                    users.push(user);
                }
                Err(Unreadable(who_and_why)) => {
                    self.passed_over += 1;
                    say(&format!("cannot read {who_and_why}"));
                }
            }
        }
        users
    }

    fn matches(&self, status: Option<&Status>) -> Option<bool> {
        let Some(wanted) = &self.status else { return Some(true) };
        let known = status.filter(|status| matches!(status, Status::Active | Status::Disabled));
        known.map(|status| status == wanted)
    }

    pub fn warn(&self) {
        if self.undecided > 0 {
            warn(&format!(
                "--status kept {} whose status is absent or unknown",
                count(self.undecided, "user")
            ));
        }
    }
}
