//! Which filter values matched nobody. In silence, that would read as "nobody has this access".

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

    /// Only a walk from the start to the end shows that a value has no match.
    pub fn warnings(&self) -> Vec<String> {
        self.unmatched.iter().map(warning).collect()
    }
}

fn warning<U>(Wanted { flag, value, .. }: &Wanted<U>) -> String {
    let hint = if value.contains(['*', '?']) {
        ", which is plain text and no pattern"
    } else if *flag == "--email" {
        "; upper and lower case may matter"
    } else {
        ""
    };
    format!("no user in this list matches {flag} '{}'{hint}", excerpt(value))
}
