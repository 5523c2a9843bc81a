//! The ways in which replies can show that a list is incomplete, and the message for each.

use crate::{Error, ErrorKind, Reason};

pub(super) enum Flaw {
    NoCursor { field: &'static str },
    UnusableCursor { field: &'static str, refusal: Error },
    CursorLoop { field: &'static str, cursor: String },
    EmptyPages(u32),
    PaginationDisabled { sent: usize },
    IgnoredWithoutPagination(&'static str),
    NoCount,
    NoCountWithoutPagination,
    FewerThanCounted(Tally),
    MoreThanCounted(Tally),
    Repeat { id: String },
    FilterIgnored { filter: &'static str, id: String, found: String },
    NoRoles { id: String },
    NoAddress { id: String },
    NoGroups { id: String },
    IdFilterNeedsCursor,
}

/// How many items arrived, and the range of the pages' counts.
pub(super) struct Tally {
    pub(super) sent: u64,
    pub(super) lowest: u64,
    pub(super) highest: u64,
}

/// What a list holds, as far as the client knows.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Subject {
    Users,
    Items,
}

impl Flaw {
    /// Says what was seen and what to do. `quote` makes the server's text safe to show.
    pub(super) fn explain(
        &self,
        subject: Subject,
        sort: Option<&str>,
        quote: impl Fn(&str) -> String,
    ) -> Error {
        let order = sort.map(|sort| format!(", sorted by {},", quote(sort))).unwrap_or_default();
        let (verdict, seen) = (self.verdict(), self.evidence(subject, quote));
        let error = Error::new(ErrorKind::Pagination, format!("the list{order} {verdict}: {seen}"))
            .with_advice(self.advice(subject, sort.is_some()))
            .with_unconfirmed(self.is_doubt());
        match self {
            Self::PaginationDisabled { .. }
            | Self::IgnoredWithoutPagination(_)
            | Self::NoCountWithoutPagination => error.with_reason(Reason::PaginationDisabled),
            Self::NoCount | Self::MoreThanCounted(_) => error.with_reason(Reason::Unconfirmed),
            Self::FewerThanCounted(_) | Self::Repeat { .. } => {
                error.with_reason(Reason::Incomplete)
            }
            _ => error,
        }
    }

    /// Whether the list may well be right, and only lacks the count's confirmation.
    fn is_doubt(&self) -> bool {
        matches!(self, Self::NoCount | Self::NoCountWithoutPagination | Self::MoreThanCounted(_))
    }

    fn verdict(&self) -> &'static str {
        match self {
            Self::PaginationDisabled { .. } => "may be incomplete",
            Self::NoCount | Self::NoCountWithoutPagination => "cannot be checked",
            Self::MoreThanCounted(_) => "is not confirmed",
            Self::IgnoredWithoutPagination(_) | Self::FilterIgnored { .. } => {
                "is not the one that was requested"
            }
            Self::NoRoles { .. } => "cannot be filtered by role",
            Self::NoAddress { .. } => "cannot be filtered by address",
            Self::NoGroups { .. } => "cannot be filtered by group",
            Self::Repeat { .. } => "shifted while it was read",
            _ => "is incomplete",
        }
    }

    fn evidence(&self, subject: Subject, quote: impl Fn(&str) -> String) -> String {
        let (source, items) = match subject {
            Subject::Users => ("zone", "users"),
            Subject::Items => ("route", "items"),
        };
        let disabled =
            format!("this {source} has pagination disabled (no cursors, and a total_count of 0)");
        match self {
            Self::NoCursor { field } => {
                format!("more {items} follow, but the cursor {field} is missing")
            }
            Self::UnusableCursor { field, refusal } => {
                format!(
                    "more {items} follow, but {field} cannot be sent back: {}",
                    refusal.summary()
                )
            }
            Self::CursorLoop { field, cursor } => {
                format!("{field} leads back to \"{}\", which was already followed", quote(cursor))
            }
            Self::EmptyPages(pages) => format!("the server sent {pages} empty pages in a row"),
            Self::PaginationDisabled { sent } => {
                format!("{disabled}, so it returns only its first {sent} {items}")
            }
            Self::IgnoredWithoutPagination(what) => format!("{disabled}, so it ignores the {what}"),
            Self::NoCount => format!("the server gave no usable count of its {items}"),
            Self::NoCountWithoutPagination => {
                format!("{disabled}, so it gives no count of its {items}")
            }
            Self::FewerThanCounted(tally) | Self::MoreThanCounted(tally) => {
                let Tally { sent, lowest, highest } = tally;
                let counted: String = if lowest == highest {
                    lowest.to_string()
                } else {
                    format!("at most {highest} and at least {lowest}")
                };
                format!("the server counts {counted} {items}, but sent {sent}")
            }
            Self::Repeat { id } => {
                format!("the ID \"{}\" appeared twice, so others may have been missed", quote(id))
            }
            Self::FilterIgnored { filter, id, found } => {
                format!("the server ignored the {filter} filter: \"{}\" {found}", quote(id))
            }
            Self::NoRoles { id } => {
                format!(
                    "the server left out the roles of \"{}\", or they are unreadable",
                    quote(id)
                )
            }
            Self::NoAddress { id } => {
                format!("the server left out the address of \"{}\", or it is unreadable", quote(id))
            }
            Self::NoGroups { id } => {
                format!(
                    "the server left out the groups of \"{}\", or they are unreadable",
                    quote(id)
                )
            }
            Self::IdFilterNeedsCursor => {
                format!("more {items} follow, but the id filter cannot be used with a cursor")
            }
        }
    }

    /// The command prints this unless the list is `Incomplete`, so only that advice may name a method.
    fn advice(&self, subject: Subject, is_sorted: bool) -> &'static str {
        match self {
            Self::PaginationDisabled { .. } if subject == Subject::Users => {
                "ask Keycard to enable pagination, or list the organization's users instead"
            }
            Self::PaginationDisabled { .. } => "ask Keycard to enable pagination",
            Self::IgnoredWithoutPagination(_) => {
                "list without it, or ask Keycard to enable pagination"
            }
            Self::NoCount => {
                "ask Keycard why this route gives no count, or accept an unchecked list"
            }
            Self::NoCountWithoutPagination => {
                "ask Keycard to enable pagination, or accept an unchecked list"
            }
            Self::FilterIgnored { .. } => "list without that filter and apply it yourself",
            Self::NoRoles { .. } => "check that the credentials may read roles",
            Self::NoAddress { .. } => "check that the credentials may read addresses",
            Self::NoGroups { .. } => {
                "check that the credentials may read groups, and that this service has them"
            }
            Self::IdFilterNeedsCursor => "ask for fewer IDs at a time",
            // Users move in a sorted list, so another attempt would probably fail too.
            Self::FewerThanCounted(_) if is_sorted => {
                "list in the default order and sort afterwards; only if the count is always too high, use without_count"
            }
            Self::Repeat { .. } | Self::MoreThanCounted(_) if is_sorted => {
                "list in the default order and sort afterwards"
            }
            Self::FewerThanCounted(_) => {
                "list again from the start; only if the count is always too high, use without_count"
            }
            _ => "list again from the start, and tell Keycard if it happens again",
        }
    }
}
