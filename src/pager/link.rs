//! Puts each route's paging fields in the same terms.

use crate::decode::Envelope;
use crate::{PageInfo, Pagination};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

/// What a page says of the rest of the list, in the walk's direction.
pub(crate) struct Link<'a> {
    pub(crate) more: bool,
    pub(crate) cursor: Option<&'a str>,
    /// The cursor's field in the reply.
    pub(crate) field: &'static str,
    /// Whether the list goes on in the other direction.
    pub(crate) more_behind: bool,
    /// The server's count of the whole list.
    pub(crate) count: Option<u64>,
}

pub(crate) trait Paging: Envelope {
    fn link(&self, direction: Direction) -> Link<'_>;
}

impl Paging for PageInfo {
    fn link(&self, direction: Direction) -> Link<'_> {
        let (more, cursor, field) = match direction {
            Direction::Forward => (self.has_next_page(), self.end_cursor(), "page_info.end_cursor"),
            Direction::Backward => {
                (self.has_prev_page(), self.start_cursor(), "page_info.start_cursor")
            }
        };
        let more_behind = match direction {
            Direction::Forward => self.has_prev_page(),
            Direction::Backward => self.has_next_page(),
        };
        Link { more, cursor, field, more_behind, count: None }
    }
}

impl Paging for Pagination {
    fn link(&self, direction: Direction) -> Link<'_> {
        let (after, before) = (self.after_cursor(), self.before_cursor());
        let (cursor, field, behind) = match direction {
            Direction::Forward => (after, "pagination.after_cursor", before),
            Direction::Backward => (before, "pagination.before_cursor", after),
        };
        let (more, more_behind) = (cursor.is_some(), behind.is_some());
        Link { more, cursor, field, more_behind, count: self.total_count() }
    }
}
