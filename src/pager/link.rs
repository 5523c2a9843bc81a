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
        Link { more, cursor, field }
    }
}

impl Paging for Pagination {
    fn link(&self, direction: Direction) -> Link<'_> {
        let (cursor, field) = match direction {
            Direction::Forward => (self.after_cursor(), "pagination.after_cursor"),
            Direction::Backward => (self.before_cursor(), "pagination.before_cursor"),
        };
        Link { more: cursor.is_some(), cursor, field }
    }
}
