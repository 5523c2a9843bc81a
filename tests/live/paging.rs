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
        return Err(differs_by(joiners_and_leavers(&first.ids(), &one_by_one), &came, means));
    }
    if at_once.len() < 2 {
        return Err(Problem::CannotTell("it needs two users"));
    }
    Ok(String::new())
}

/// Counts the IDs that are new in `later`, and those that it passed over. Ending early adds none.
fn joiners_and_leavers(earlier: &[&str], later: &[&str]) -> u64 {
    let reached: usize = earlier.iter().rposition(|id| later.contains(id)).unwrap_or(0);
    let leavers: usize = earlier[..reached].iter().filter(|id| !later.contains(id)).count();
    let joiners: usize = later.iter().filter(|id| !earlier.contains(id)).count();
    (joiners + leavers) as u64
}
