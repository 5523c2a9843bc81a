//! Compares small pages with a larger one, on either route.

use super::listing::{FEW, Page, ids};
use super::problem::{Checked, Problem, differs, differs_by};

/// Checks that a few pages of one user equal the start of the `first` page.
pub fn check_forward(first: &Page, singles: &[Page], means: &str) -> Checked {
    let (mut at_once, one_by_one): (Vec<&str>, Vec<&str>) = (first.ids(), ids(singles));
    at_once.truncate(FEW);
    if singles.iter().any(|page| page.users.len() > 1) {
        return Err(differs("a page had more users than its `limit`", means));
    }
    if at_once != one_by_one {
        let came: String = format!(
            "pages of one user gave other users than the start of a full page ({} against {})",
            one_by_one.len(),
            at_once.len()
        );
        return Err(differs_by(replaced(&at_once, &one_by_one), &came, means));
    }
    if at_once.len() < 2 {
        return Err(Problem::CannotTell("it needs two users"));
    }
    Ok(String::new())
}

/// Counts the expected IDs in whose place others came. A list that is only shorter has none.
fn replaced(expected: &[&str], came: &[&str]) -> u64 {
    came.iter().filter(|id| !expected.contains(id)).count() as u64
}
