//! Converts both pagination formats to one form.

use crate::decode::{Envelope, MoreFlags};
use crate::{PageInfo, Pagination};

/// What a page says about the rest of the list, in the walk's direction.
pub(crate) struct Link<'a> {
    pub(crate) more: bool,
    pub(crate) cursor: Option<&'a str>,
    /// The cursor's field in the reply.
    pub(crate) field: &'static str,
    /// Whether the list continues in the opposite direction.
    pub(crate) more_behind: bool,
    /// Whether the reply says in another field that more items follow, although `more` is false.
    pub(crate) end_is_contradicted: bool,
    /// The server's count of the complete list.
    pub(crate) count: Option<u64>,
}

pub(crate) trait Paging: Envelope {
    fn link(&self, flags: MoreFlags, backward: bool) -> Link<'_>;
}

impl Paging for PageInfo {
    fn link(&self, _: MoreFlags, backward: bool) -> Link<'_> {
        let (next, prev) = (self.has_next_page(), self.has_prev_page());
        let (more, more_behind, cursor, field) = match backward {
            false => (next, prev, self.end_cursor(), "page_info.end_cursor"),
            true => (prev, next, self.start_cursor(), "page_info.start_cursor"),
        };
        Link { more, cursor, field, more_behind, end_is_contradicted: false, count: None }
    }
}

impl Paging for Pagination {
    fn link(&self, flags: MoreFlags, backward: bool) -> Link<'_> {
        let (after, before) = (self.after_cursor(), self.before_cursor());
        let (cursor, behind, flag, field) = match backward {
            false => (after, before, flags.has_next_page, "pagination.after_cursor"),
            true => (before, after, flags.has_previous_page, "pagination.before_cursor"),
        };
        let (more, more_behind) = (cursor.is_some(), behind.is_some());
        let end_is_contradicted: bool = flag && !more;
        Link { more, cursor, field, more_behind, end_is_contradicted, count: self.total_count() }
    }
}
