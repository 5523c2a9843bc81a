//! Which filter values matched nobody. In silence, that would read as "nobody has this access".

use crate::args::Common;
use crate::args::filters::Wanted;
use crate::messages::{excerpt, warn};

pub struct Matches<U> {
    is_filtered: bool,
    unmatched: Vec<Wanted<U>>,
}

impl<U> Matches<U> {
    pub fn new(wanted: Vec<Wanted<U>>, common: &Common) -> Self {
        Self { is_filtered: !wanted.is_empty() || common.status.is_some(), unmatched: wanted }
    }

    pub fn add(&mut self, user: &U) {
        self.unmatched.retain(|wanted| !(wanted.matches)(user, &wanted.value));
    }

    /// Only a walk that `is_whole` shows that a value has no match.
    pub fn warn(&self, is_whole: bool, printed: u64) {
        for Wanted { flag, value, .. } in self.unmatched.iter().filter(|_| is_whole) {
            let hint = if value.contains(['*', '?']) {
                ", which is plain text and no pattern"
            } else {
                ""
            };
            warn(&format!("no user in this list matches {flag} '{}'{hint}", excerpt(value)));
        }
        if self.is_filtered && printed == 0 {
            warn("the result is empty: no user matches the filters");
        }
    }
}
