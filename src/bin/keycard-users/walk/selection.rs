//! Chooses which users to print, according to the local filters, `--max` and `--keep-going`.

use super::unreadable::Unreadable;
use crate::criteria::LocalFilter;
use crate::messages::{count, say};

pub struct Selection<U> {
    filters: Vec<Applied<U>>,
    max: u64,
    pub printed: u64,
    pub skipped: u64,
    /// Whether `--max` left out some of the last page.
    pub is_cut_mid_page: bool,
}

struct Applied<U> {
    filter: LocalFilter<U>,
    /// How many users were printed although they lack the field that the filter needs.
    undecided: u64,
}

impl<U> Selection<U> {
    pub fn new(filters: Vec<LocalFilter<U>>, max: Option<u64>) -> Self {
        Self {
            filters: filters.into_iter().map(|filter| Applied { filter, undecided: 0 }).collect(),
            max: max.unwrap_or(u64::MAX),
            printed: 0,
            skipped: 0,
            is_cut_mid_page: false,
        }
    }

    pub fn is_full(&self) -> bool {
        self.printed >= self.max
    }

    /// The user, if they are to be printed.
    pub fn take(&mut self, user: Result<U, Unreadable>) -> Option<U> {
        let verdicts: Vec<Option<bool>> = match &user {
            Ok(user) => self.filters.iter().map(|applied| (applied.filter.passes)(user)).collect(),
            Err(_) => Vec::new(),
        };
        // A user who lacks a filter's field is kept, because an extra user does less harm than a
        // missing one.
        if verdicts.contains(&Some(false)) {
            return None;
        }
        if self.is_full() {
            self.is_cut_mid_page = true;
            return None;
        }
        match user {
            Ok(user) => {
                self.printed += 1;
                for (applied, verdict) in self.filters.iter_mut().zip(verdicts) {
                    applied.undecided += u64::from(verdict.is_none());
                }
                Some(user)
            }
            Err(Unreadable(who_and_why)) => {
                self.skipped += 1;
                say(&format!("cannot read {who_and_why}"));
                None
            }
        }
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut warnings: Vec<String> = Vec::new();
        for Applied { filter, undecided } in &self.filters {
            if *undecided > 0 {
                let users = count(*undecided, "user");
                warnings.push(format!("{} kept {users} {}", filter.flag, filter.if_undecided));
            }
        }
        warnings
    }
}
