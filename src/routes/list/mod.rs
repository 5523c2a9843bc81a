//! What the list routes share: a request, its pages and its iterators.
//!
//! Each type takes a [`Route`] and the type of its items. Most code names them through the aliases
//! at the crate's root, such as [`UsersRequest`](crate::UsersRequest).

mod iter;
mod page;
mod request;

use std::fmt::Debug;

pub use iter::{Iter, Pages};
pub use page::Page;
pub use request::Request;

pub use super::users::OrganizationRoute;
pub use super::zones::ZoneRoute;
use crate::Error;
use crate::message::query::{Cursors, Query, Window};
use crate::pager::Paging;

/// [`OrganizationRoute`] or [`ZoneRoute`], for code that serves both. It is sealed.
#[expect(private_bounds, reason = "this is the seal")]
pub trait Route: Sealed + Clone + Debug {}

pub(crate) trait Sealed {
    type Paging: Paging + Clone + Debug;

    const CURSORS: Cursors;

    /// Refuses a request that exceeds one of this route's own limits.
    fn check(_query: &Query, _window: &Window) -> Result<(), Error> {
        Ok(())
    }
}
