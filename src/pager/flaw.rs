//! The kinds of evidence that a list is not whole, and the words for each.

use crate::{Error, ErrorKind};

pub(super) enum Flaw {
    NoCursor { field: &'static str },
    UnusableCursor(Error),
    CursorLoop { field: &'static str, cursor: String },
    EmptyPages(u32),
    PagingOff { users: usize, ignored: Option<&'static str> },
    FewerThanCounted { users: u64, counted: u64 },
    Repeat { id: String },
    FilterIgnored { filter: &'static str, id: Option<String>, found: String },
    PagedIds,
}

impl Flaw {
    /// Says what was seen and what to do. `quote` makes the server's text safe to show.
    pub(super) fn explain(self, quote: impl Fn(&str) -> String) -> Error {
        let incomplete = |seen: String| {
            format!("the list is incomplete: {seen}; list again, and tell Keycard if it recurs")
        };
        let paging_off = "this zone has paging switched off (no cursors, and a total_count of 0)";
        let message = match self {
            Self::NoCursor { field } => {
                incomplete(format!("more users follow, but the cursor {field} is missing"))
            }
            Self::UnusableCursor(range) => incomplete(format!("more users follow, but {range}")),
            Self::CursorLoop { field, cursor } => incomplete(format!(
                "{field} leads back to the cursor \"{}\", which was followed already",
                quote(&cursor)
            )),
            Self::EmptyPages(pages) => {
                incomplete(format!("the server sent {pages} empty pages in a row"))
            }
            Self::FewerThanCounted { users, counted } => {
                incomplete(format!("the server counts {counted} users, but sent {users}"))
            }
            Self::PagingOff { users, ignored: None } => format!(
                "the list may be incomplete: {paging_off}, so it gives its first {users} users \
                 and no way to any others; ask Keycard to switch paging on, or list the \
                 organization's users instead"
            ),
            Self::PagingOff { ignored: Some(what), .. } => format!(
                "the list is not the one asked for: {paging_off}, so it ignores the {what}; list \
                 without it, or ask Keycard to switch paging on"
            ),
            Self::Repeat { id } => format!(
                "the list shifted while it was read: the user \"{}\" came twice, so others may \
                 have been missed; list again from the start",
                quote(&id)
            ),
            Self::FilterIgnored { filter, id, found } => format!(
                "the list is not the one asked for: the server ignored the {filter} filter and \
                 sent the user \"{}\", who {found}; list without that filter and apply it yourself",
                quote(&id.unwrap_or_default())
            ),
            Self::PagedIds => "the list is incomplete: more users follow, but the id filter \
                 cannot go with a cursor; ask for fewer IDs at a time"
                .to_owned(),
        };
        Error::new(ErrorKind::Pagination, message)
    }
}
