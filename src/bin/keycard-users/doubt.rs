//! Tells a list that the count does not confirm from one that is known to be wrong. The library's
//! `require_count` fails on both, and the command only warns about the first.

use keycard_client::{Error, Reason};

/// A zone with pagination disabled truncates its list to this many items.
const UNPAGINATED_CAP: usize = 100;

/// `last_page` is the length of the list's last page, if that page has arrived.
pub fn is_doubt(error: &Error, last_page: Option<usize>) -> bool {
    match error.reason() {
        Some(Reason::Unconfirmed) => true,
        // An error has one reason, so this one also covers such a zone's lack of a count.
        Some(Reason::PaginationDisabled) => last_page.is_some_and(|len| len != UNPAGINATED_CAP),
        _ => false,
    }
}
