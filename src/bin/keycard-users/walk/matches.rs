//! Tracks the filter values that matched nobody. Without a warning, a typo would look as if nobody
//! had that access.

use crate::matching::Wanted;
use crate::messages::excerpt;

pub struct Matches<U> {
    unmatched: Vec<Wanted<U>>,
}

impl<U> Matches<U> {
    pub fn new(wanted: Vec<Wanted<U>>) -> Self {
        Self { unmatched: wanted }
    }

    pub fn add(&mut self, user: &U) {
        self.unmatched.retain(|wanted| !(wanted.matches)(user, &wanted.value));
    }

    /// Call this only after a listing from the start to the end.
    pub fn warnings(&self) -> Vec<String> {
        self.unmatched.iter().map(warning).collect()
    }
}

fn warning<U>(Wanted { flag, value, .. }: &Wanted<U>) -> String {
    let hint = if value.contains(['*', '?']) {
        ", which is matched as plain text and not as a pattern"
    } else if *flag == "--email" {
        "; upper and lower case may matter, so use --email-file to check that an account is gone"
    } else {
        ""
    };
    format!("no user in this list matches {flag} '{}'{hint}", excerpt(value))
}
