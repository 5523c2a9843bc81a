//! Whether the users who came are the list that was asked for. Pure.
//!
//! A false alarm locks a user out, so each rule needs evidence and passes on anything less.

use super::flaw::Flaw;
use super::link::Link;
use super::seen::Seen;
use crate::Role;
use crate::decode::Mark;
use crate::message::query::{MAX_PAGE_SIZE, Query};
use crate::model::serial::Text;

pub(super) struct Judge {
    /// What the request has that a zone with paging off ignores.
    narrowed_by: Option<&'static str>,
    roles: Vec<Role>,
    ids: Vec<Text>,
    external: Vec<Option<bool>>,
    from_start: bool,
    is_first_page: bool,
    /// The count that every page so far gave.
    steady_count: Option<u64>,
    seen: Seen,
}

impl Judge {
    pub(super) fn new(query: &Query, from_start: bool) -> Self {
        let narrowed_by = query.keys().find_map(|key| match key.split('[').next() {
            Some("filter") => Some("filter"),
            Some("query") => Some("search"),
            Some("sort") => Some("sort"),
            _ => None,
        });
        Self {
            narrowed_by,
            roles: query.values("role").map(Role::from).collect(),
            ids: query.values("filter[id]").map(Text::new).collect(),
            external: query.values("filter[external]").map(|value| value.parse().ok()).collect(),
            from_start,
            is_first_page: true,
            steady_count: None,
            seen: Seen::default(),
        }
    }

    /// Takes in the next page. With `Err`, its users are wrong and must not be yielded. With
    /// `Ok(Some(_))` they are right, but the list ends short after them.
    pub(super) fn examine(
        &mut self,
        users: &[Mark],
        link: &Link<'_>,
    ) -> Result<Option<Flaw>, Flaw> {
        // A zone that gave a cursor beside a count of 0 has paging, and merely does not count.
        let paging_is_off = !users.is_empty()
            && (link.more, link.more_behind, link.count) == (false, false, Some(0))
            && self.steady_count != Some(0);
        let sent_cursor = !(self.from_start && self.is_first_page);
        let ignored = self.narrowed_by.or(sent_cursor.then_some("cursor"));
        let paging_off = || Flaw::PagingOff { users: users.len(), ignored };
        if paging_is_off && ignored.is_some() {
            return Err(paging_off());
        }

        self.seen.forget_old();
        let before_page = self.seen.count();
        for user in users {
            self.check_filters(user)?;
            if self.seen.add(user.id.as_ref().map(Text::as_bytes)) <= before_page {
                return Err(Flaw::Repeat { id: id_of(user).unwrap_or_default() });
            }
        }

        self.steady_count =
            link.count.filter(|count| self.is_first_page || self.steady_count == Some(*count));
        self.is_first_page = false;
        Ok(match self.steady_count {
            _ if paging_is_off && users.len() >= MAX_PAGE_SIZE as usize => Some(paging_off()),
            Some(counted) if self.from_start && !link.more && self.seen.count() < counted => {
                Some(Flaw::FewerThanCounted { users: self.seen.count(), counted })
            }
            _ => None,
        })
    }

    /// For a request that names its users, whether they have all come.
    pub(super) fn has_every_id(&self) -> Option<bool> {
        (!self.ids.is_empty()).then(|| self.seen.count() >= self.ids.len() as u64)
    }

    fn check_filters(&self, user: &Mark) -> Result<(), Flaw> {
        // An unknown role may be another name for a known one, or a kind of it.
        let differ = |a: &Role, b: &Role| {
            a != b && !matches!(a, Role::Other(_)) && !matches!(b, Role::Other(_))
        };
        let (filter, found) = match (&user.role, &user.id, user.external) {
            (Some(role), ..) if rules_out(&self.roles, |asked| differ(asked, role)) => {
                ("role", format!("is an {role}"))
            }
            (_, Some(id), _)
                if rules_out(&self.ids, |asked| {
                    !asked.as_bytes().eq_ignore_ascii_case(id.as_bytes())
                }) =>
            {
                ("id", "was not asked for".to_owned())
            }
            (.., Some(external))
                if rules_out(&self.external, |asked| *asked == Some(!external)) =>
            {
                ("external", format!("has external: {external}"))
            }
            _ => return Ok(()),
        };
        Err(Flaw::FilterIgnored { filter, id: id_of(user), found })
    }
}

/// A filter matches by any one of its values.
fn rules_out<T>(filter: &[T], contradicts: impl Fn(&T) -> bool) -> bool {
    !filter.is_empty() && filter.iter().all(contradicts)
}

fn id_of(user: &Mark) -> Option<String> {
    user.id.as_ref().map(|id| id.as_str().to_owned())
}
