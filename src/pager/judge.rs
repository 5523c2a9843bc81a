//! Checks that the items received are the complete list that was requested. It does no I/O.
//!
//! A false error would stop a user from listing at all, so each rule fails only on clear evidence.
//! A request that requires the count reverses that, and fails unless the count confirms the list.

use std::collections::{BTreeSet, HashSet};
use std::hash::BuildHasher;

use super::filters::{contradiction, ignored_without_pagination};
use super::flaw::Flaw;
use super::link::Link;
use crate::decode::CheckedFields;
use crate::message::query::{MAX_PAGE_SIZE, Query, Window, key};

#[derive(Default)]
pub(super) struct Judge {
    from_start: bool,
    /// A keyed hash of every ID. A collision causes a false error and never a truncated list. Its
    /// chance is one in 37 million for a million users.
    seen: HashSet<u64>,
    without_id: u64,
    /// Each different count that a page gave, with `None` for a page that gave none.
    counts: BTreeSet<Option<u64>>,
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
            looks_unpaginated(items, link) && (self.is_at_first_page() || starts_over);

        if pagination_is_disabled {
            if let Some(ignored) = ignored_without_pagination(query, window, items) {
                return Verdict::Wrong(Flaw::IgnoredWithoutPagination(ignored));
            }
        }
        if let Some(flaw) = items.iter().find_map(|item| contradiction(query, item)) {
            return Verdict::Wrong(flaw);
        }
        if let Some(index) = repeat {
            return Verdict::Wrong(Flaw::Repeat { id: items[index].id_text() });
        }

        self.from_start |= window.cursor().is_none();
        self.seen.extend(hashes.iter().flatten());
        self.without_id += hashes.iter().filter(|hash| hash.is_none()).count() as u64;
        self.counts.insert(link.count);

        // A longer page shows that the route has no such cap, as `/zones` does not.
        if pagination_is_disabled && items.len() == MAX_PAGE_SIZE as usize {
            return Verdict::Truncated(Flaw::PaginationDisabled { sent: items.len() });
        }
        if link.end_is_contradicted && !self.has_every_requested_id(query) {
            return Verdict::Truncated(Flaw::NoCursor { field: link.field });
        }
        if self.from_start && !link.more {
            if let Some(flaw) = self.shortfall() {
                return Verdict::Truncated(flaw);
            }
        }
        // A walk also ends once every requested ID has arrived, which must not skip a required check.
        if query.requires_count && (!link.more || self.has_every_requested_id(query)) {
            if pagination_is_disabled {
                return Verdict::Truncated(Flaw::NoCountWithoutPagination);
            }
            if let Some(flaw) = self.doubt() {
                return Verdict::Truncated(flaw);
            }
        }
        Verdict::Valid
    }

    /// Whether the request requires a count, and no page so far has given a usable one.
    pub(super) fn lacks_required_count(&self, query: &Query) -> bool {
        query.requires_count && self.lowest_count().is_none()
    }

    fn hash_of(&self, item: &CheckedFields) -> Option<u64> {
        let id = item.id.as_ref()?;
        Some(self.seen.hasher().hash_one(id.as_bytes()))
    }

    /// Every page leaves an entry in `counts`, even one that gives no count.
    fn is_at_first_page(&self) -> bool {
        self.counts.is_empty()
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
        self.counts.iter().flatten().copied().find(|count| *count > 0 || self.received() == 0)
    }

    /// Finds clear evidence that items are missing. Users join and leave during a walk, so the count
    /// must be met exactly only if every page gave the same one. Otherwise up to a tenth may be
    /// missing.
    fn shortfall(&self) -> Option<Flaw> {
        let (sent, counted) = (self.received(), self.lowest_count()?);
        let is_steady = self.counts.len() == 1;
        let slack = if is_steady { 0 } else { counted / 10 };
        (sent < counted - slack).then_some(Flaw::FewerThanCounted { sent, counted })
    }

    /// Returns `None` only if the count confirms the list. The lowest count alone cannot, because a
    /// server that counts one page, or the items after the cursor, meets it however early it ends.
    fn doubt(&self) -> Option<Flaw> {
        let (Some(lowest), Some(&Some(highest))) = (self.lowest_count(), self.counts.last()) else {
            return Some(Flaw::NoCount);
        };
        let sent: u64 = self.received();
        let is_confirmed: bool = sent >= lowest && sent.abs_diff(highest) <= highest.div_ceil(10);
        (!is_confirmed).then_some(Flaw::Unconfirmed { sent, lowest, highest })
    }
}

/// Whether the page looks like one from a zone with pagination disabled, which has items, no
/// cursors and a count of 0.
fn looks_unpaginated(items: &[CheckedFields], link: &Link<'_>) -> bool {
    !items.is_empty() && !link.more && !link.more_behind && link.count == Some(0)
}
