//! The kinds of evidence that a list is not whole, and the words for each.
//!
//! A list may hold other things than users, so only the zone route's own flaws speak of them.

use crate::{Error, ErrorKind};

pub(super) enum Flaw {
    NoCursor { field: &'static str },
    UnusableCursor { field: &'static str, refusal: Error },
    CursorLoop { field: &'static str, cursor: String },
    EmptyPages(u32),
    Unpaged { sent: usize },
    UnpagedIgnores(&'static str),
    FewerThanCounted { sent: u64, counted: u64 },
    Repeat { id: String },
    FilterIgnored { filter: &'static str, id: String, found: String },
    PagedIds,
}

const UNPAGED: &str = "this zone has paging switched off (no cursors, and a total_count of 0)";

impl Flaw {
    /// Says what was seen and what to do. `quote` makes the server's text safe to show.
    pub(super) fn explain(self, sort: Option<&str>, quote: impl Fn(&str) -> String) -> Error {
        let advice = match self {
            Self::Unpaged { .. } => {
                "ask Keycard to switch paging on, or list the organization's users instead"
            }
            Self::UnpagedIgnores(_) => "list without it, or ask Keycard to switch paging on",
            Self::FilterIgnored { .. } => "list without that filter and apply it yourself",
            Self::PagedIds => "ask for fewer IDs at a time",
            // People move in a sorted list, so the next walk would fare no better.
            Self::Repeat { .. } | Self::FewerThanCounted { .. } if sort.is_some() => {
                "list in the default order and sort afterwards"
            }
            _ => "list again from the start, and tell Keycard if it recurs",
        };
        let verdict = match self {
            Self::Unpaged { .. } => "may be incomplete",
            Self::UnpagedIgnores(_) | Self::FilterIgnored { .. } => "is not the one asked for",
            Self::Repeat { .. } => "shifted while it was read",
            _ => "is incomplete",
        };
        let seen = match self {
            Self::NoCursor { field } => format!("more follows, but the cursor {field} is missing"),
            Self::UnusableCursor { field, refusal } => {
                format!("more follows, but {field} cannot be sent back: {}", refusal.summary())
            }
            Self::CursorLoop { field, cursor } => {
                format!("{field} leads back to \"{}\", which was followed already", quote(&cursor))
            }
            Self::EmptyPages(pages) => format!("the server sent {pages} empty pages in a row"),
            Self::Unpaged { sent } => {
                format!("{UNPAGED}, so it gives its first {sent} users and no way to any others")
            }
            Self::UnpagedIgnores(what) => format!("{UNPAGED}, so it ignores the {what}"),
            Self::FewerThanCounted { sent, counted } => {
                format!("the server counts {counted} users, but sent {sent}")
            }
            Self::Repeat { id } => {
                format!("the ID \"{}\" came twice, so others may have been missed", quote(&id))
            }
            Self::FilterIgnored { filter, id, found } => {
                format!("the server ignored the {filter} filter: \"{}\" {found}", quote(&id))
            }
            Self::PagedIds => "more follows, but the id filter cannot go with a cursor".to_owned(),
        };
        let order = sort.map(|sort| format!(", sorted by {},", quote(sort))).unwrap_or_default();
        Error::new(ErrorKind::Pagination, format!("the list{order} {verdict}: {seen}"))
            .with_advice(advice)
    }
}
