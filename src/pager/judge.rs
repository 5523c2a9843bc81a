//! Checks that the items received are the complete list that was requested. It does no I/O.
//!
//! A false error would stop a user from listing at all, so each rule fails only on clear evidence.
//! A request that requires the count reverses that, and fails unless the count confirms the list.

use std::collections::{BTreeSet, HashSet};
use std::hash::BuildHasher;

use super::filters::{contradiction, ignored_without_pagination};
use super::flaw::{Flaw, Tally};
use super::link::Link;
use super::selection::missing_field;
use crate::decode::CheckedFields;
use crate::message::query::{Count, MAX_PAGE_SIZE, Query, Window, key};

#[derive(Default)]
pub(super) struct Judge {
    is_past_first_page: bool,
    from_start: bool,
    /// A keyed hash of every ID. A collision causes a false error and never a truncated list. Its
    /// chance is one in 37 million for a million users.
    seen: HashSet<u64>,
    without_id: u64,
    /// Each different count that a page gave.
    counts: BTreeSet<u64>,
}

/// What a page shows of the list.
pub(super) enum Verdict {
    /// Nothing is wrong so far.
    Valid,
    /// The page's items are correct, but the list is or may be truncated after them.
    Truncated(Flaw),
    /// The page's items are wrong, and must not be yielded.
    Wrong(Flaw),
}

impl Judge {
    /// Checks and records the page that `window` fetched.
    pub(super) fn examine(
        &mut self,
        query: &Query,
        window: &Window,
        items: &[CheckedFields],
        link: &Link<'_>,
    ) -> Verdict {
        let hashes: Vec<Option<u64>> = items.iter().map(|item| self.hash_of(item)).collect();
        let repeat = hashes.iter().position(|hash| hash.is_some_and(|id| self.seen.contains(&id)));

        // A zone that gave a cursor earlier does paginate, unless this page shows it starting over.
        let is_oversized = window.page_size.is_some_and(|size| items.len() > size as usize);
        let starts_over = repeat.is_some() || is_oversized;
        let pagination_is_disabled =
            looks_unpaginated(items, link) && (!self.is_past_first_page || starts_over);

        if pagination_is_disabled {
            if let Some(ignored) = ignored_without_pagination(query, window, items) {
                return Verdict::Wrong(Flaw::IgnoredWithoutPagination(ignored));
            }
        }
        if let Some(flaw) = items.iter().find_map(|item| contradiction(query, item)) {
            return Verdict::Wrong(flaw);
        }
        if let Some(flaw) = items.iter().find_map(|item| missing_field(query, item)) {
            return Verdict::Wrong(flaw);
        }
        if let Some(index) = repeat {
            return Verdict::Wrong(Flaw::Repeat { id: items[index].id_text() });
        }

        self.is_past_first_page = true;
        self.from_start |= window.cursor().is_none();
        self.seen.extend(hashes.iter().flatten());
        self.without_id += hashes.iter().filter(|hash| hash.is_none()).count() as u64;
        self.counts.extend(link.count);

        // A longer page shows that the route has no such cap, as `/zones` does not.
        if pagination_is_disabled && items.len() == MAX_PAGE_SIZE as usize {
            return Verdict::Truncated(Flaw::PaginationDisabled { sent: items.len() });
        }
        if link.more || self.has_every_requested_id(query) {
            return Verdict::Valid;
        }
        if link.end_is_contradicted {
            return Verdict::Truncated(Flaw::NoCursor { field: link.field });
        }
        if pagination_is_disabled && query.count == Count::Required {
            return Verdict::Truncated(Flaw::NoCountWithoutPagination);
        }
        self.compare_with_count(query.count).map_or(Verdict::Valid, Verdict::Truncated)
    }

    /// Whether the request requires a count, and no page so far has given a usable one.
    pub(super) fn lacks_required_count(&self, query: &Query) -> bool {
        query.count == Count::Required
            && self.lowest_count().is_none()
            && !self.has_every_requested_id(query)
    }

    fn hash_of(&self, item: &CheckedFields) -> Option<u64> {
        let id = item.id.as_ref()?;
        Some(self.seen.hasher().hash_one(id.as_bytes()))
    }

    /// Whether the request filters by ID and all of those IDs have arrived, so that none can follow.
    pub(super) fn has_every_requested_id(&self, query: &Query) -> bool {
        query.has(key::ID) && self.received() >= query.values(key::ID).count() as u64
    }

    /// Returns how many distinct items have been received.
    fn received(&self) -> u64 {
        self.seen.len() as u64 + self.without_id
    }

    /// A count of zero for a list that has items means that the server did not count.
    fn lowest_count(&self) -> Option<u64> {
        self.counts.iter().copied().find(|count| *count > 0 || self.received() == 0)
    }

    /// Checks a list that has ended. Users join and leave during a walk, so the highest count need
    /// only be near. The lowest count alone is not enough, because a server that counts one page, or
    /// the items after the cursor, meets it however early it ends.
    fn compare_with_count(&self, count: Count) -> Option<Flaw> {
        if count == Count::Ignored || !self.from_start {
            return None;
        }
        let (Some(lowest), Some(&highest)) = (self.lowest_count(), self.counts.last()) else {
            return (count == Count::Required).then_some(Flaw::NoCount);
        };
        let tally = Tally { sent: self.received(), lowest, highest };
        let is_near: bool = tally.sent.abs_diff(highest) <= highest.div_ceil(10);
        if tally.sent < lowest || (tally.sent < highest && !is_near) {
            return Some(Flaw::FewerThanCounted(tally));
        }
        (count == Count::Required && !is_near).then_some(Flaw::MoreThanCounted(tally))
    }
}

/// Whether the page looks like one from a zone with pagination disabled, which has items, no
/// cursors and a count of 0.
fn looks_unpaginated(items: &[CheckedFields], link: &Link<'_>) -> bool {
    !items.is_empty() && !link.more && !link.more_behind && link.count == Some(0)
}
