//! Whether the items that came are the list that was asked for. Pure.
//!
//! A false alarm locks a user out, so each rule needs evidence and passes on anything less.

use std::collections::{BTreeSet, HashSet};
use std::hash::BuildHasher;

use super::flaw::Flaw;
use super::link::Link;
use crate::Role;
use crate::decode::Mark;
use crate::message::query::{MAX_PAGE_SIZE, Query, Window, key};

#[derive(Default)]
pub(super) struct Judge {
    from_start: bool,
    /// A keyed hash of every ID. A collision is a false error, never a short list, and has a chance
    /// of one in 37 million for a million users.
    seen: HashSet<u64>,
    without_id: u64,
    /// Each different count that a page gave, with `None` for a page that gave none.
    counts: BTreeSet<Option<u64>>,
}

impl Judge {
    /// Takes in the page that `window` fetched. With `Err`, its items are wrong and must not be
    /// yielded. With `Ok(Some(_))` they are right, but the list ends short after them.
    pub(super) fn examine(
        &mut self,
        query: &Query,
        window: &Window,
        items: &[Mark],
        link: &Link<'_>,
    ) -> Result<Option<Flaw>, Flaw> {
        self.from_start |= window.cursor().is_none();
        let hash = |item: &Mark| Some(self.seen.hasher().hash_one(item.id.as_ref()?.as_bytes()));
        let hashes: Vec<Option<u64>> = items.iter().map(hash).collect();
        let repeat = hashes.iter().position(|hash| hash.is_some_and(|id| self.seen.contains(&id)));

        // After its first page a zone has shown that it pages, unless it is seen to start over.
        let starts_over =
            repeat.is_some() || window.page_size.is_some_and(|size| items.len() > size as usize);
        let paging_is_off = !items.is_empty()
            && (link.more, link.more_behind, link.count) == (false, false, Some(0))
            && (self.counts.is_empty() || starts_over);
        if paging_is_off {
            check_unpaged(query, window, items)?;
        }
        items.iter().try_for_each(|item| check_filters(query, item))?;
        if let Some(index) = repeat {
            return Err(Flaw::Repeat { id: id_of(&items[index]) });
        }

        self.seen.extend(hashes.iter().flatten());
        self.without_id += hashes.iter().filter(|hash| hash.is_none()).count() as u64;
        self.counts.insert(link.count);
        if paging_is_off && items.len() >= MAX_PAGE_SIZE as usize {
            return Ok(Some(Flaw::Unpaged { users: items.len() }));
        }
        Ok(if self.from_start && !link.more { self.shortfall() } else { None })
    }

    /// How many different items have come.
    pub(super) fn came(&self) -> u64 {
        self.seen.len() as u64 + self.without_id
    }

    /// People join and leave during a walk, so only a count that every page gave is held exactly.
    fn shortfall(&self) -> Option<Flaw> {
        let users = self.came();
        // A zero beside users is no count.
        let counted = *self.counts.iter().flatten().find(|count| **count > 0 || users == 0)?;
        let slack = if self.counts.len() == 1 { 0 } else { counted / 10 };
        (users < counted - slack).then_some(Flaw::FewerThanCounted { users, counted })
    }
}

/// A zone with paging off ignores the query, but for two filters that newer ones apply.
fn check_unpaged(query: &Query, window: &Window, users: &[Mark]) -> Result<(), Flaw> {
    let passes = |user: &Mark, filter: &str| {
        let value = user.names.as_ref().and_then(|names| match filter {
            key::EMAIL => names.email.as_deref().map(str::to_lowercase),
            key::IDENTIFIER => names.identifier.as_deref().map(str::to_lowercase),
            _ => None,
        });
        value.is_some_and(|value| query.values(filter).any(|asked| asked.to_lowercase() == value))
    };
    let keys: BTreeSet<&str> = query.keys().collect();
    let ignored = keys.into_iter().find_map(|key| match key.split('[').next() {
        Some("filter") if !users.iter().all(|user| passes(user, key)) => Some("filter"),
        Some("query") => Some("search"),
        Some(key::SORT) => Some("sort"),
        _ => None,
    });
    ignored.or(window.cursor().and(Some("cursor"))).map(Flaw::UnpagedIgnores).map_or(Ok(()), Err)
}

fn check_filters(query: &Query, item: &Mark) -> Result<(), Flaw> {
    // An unknown role may be another name for a known one, or a kind of it.
    let differ =
        |a: &Role, b: &Role| a != b && !matches!(a, Role::Other(_)) && !matches!(b, Role::Other(_));
    let (filter, found) = match (&item.role, &item.id, item.external) {
        (Some(role), ..) if rules_out(query, key::ROLE, |asked| differ(&asked.into(), role)) => {
            ("role", format!("is an {role}"))
        }
        (_, Some(id), _)
            if rules_out(query, key::ID, |asked| !asked.eq_ignore_ascii_case(id.as_str())) =>
        {
            ("id", "was not asked for".to_owned())
        }
        (.., Some(external))
            if rules_out(query, key::EXTERNAL, |asked| asked.parse() == Ok(!external)) =>
        {
            ("external", format!("has external: {external}"))
        }
        _ => return Ok(()),
    };
    Err(Flaw::FilterIgnored { filter, id: id_of(item), found })
}

/// A filter matches by any one of its values.
fn rules_out(query: &Query, filter: &str, contradicts: impl Fn(&str) -> bool) -> bool {
    query.has(filter) && query.values(filter).all(contradicts)
}

fn id_of(item: &Mark) -> String {
    item.id.as_ref().map_or("", |id| id.as_str()).to_owned()
}
