//! How much of each route the listings saw.

use super::listing::Listing;
use super::problem::count_of_users;
use super::survey::Survey;

#[derive(Clone, Copy, Default)]
pub struct Seen {
    pub users: usize,
    pub end: End,
    /// The server's own count.
    pub count: Option<u64>,
}

/// What ended a listing.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum End {
    LastPage,
    PageLimit,
    #[default]
    Error,
}

impl Seen {
    pub fn on_older_route(survey: &Survey) -> Self {
        survey.older_route().map(|route| Self::of(&route.whole)).unwrap_or_default()
    }

    pub fn in_zone(survey: &Survey) -> Self {
        let Ok(zone) = survey.zone_route() else { return Self::default() };
        if !zone.whole.listing.pages.is_empty() {
            return Self::of(&zone.whole.listing);
        }
        Self { users: zone.first.users.len(), end: End::Error, count: zone.counted.highest_count() }
    }

    fn of(listing: &Listing) -> Self {
        let end: End = match listing.error {
            Some(_) => End::Error,
            None if listing.has_ended() => End::LastPage,
            None => End::PageLimit,
        };
        Self { users: listing.users().count(), end, count: listing.highest_count() }
    }

    /// Returns the end of a sentence that starts with the route's name.
    pub fn describe(self) -> String {
        let users: String = count_of_users(self.users);
        let listed: String = match self.end {
            _ if self.users == 0 => "gave no users".to_owned(),
            End::LastPage => format!("gave {users}"),
            End::PageLimit => format!("was read only as far as the first {users}"),
            End::Error => format!("gave {users} before its listing failed"),
        };
        match self.count.filter(|count| *count != self.users as u64) {
            Some(count) => format!("{listed}, and its count was {count}"),
            None => listed,
        }
    }
}
