//! The request, page and iterator types that all paginated lists share.
//!
//! Each type is generic over a [`Route`] and the type of its items. Most code uses the aliases at
//! the crate's root instead, such as [`UsersRequest`](crate::UsersRequest).

mod iter;
mod page;
mod request;
mod skipping;

use std::fmt::Debug;

pub use iter::{Iter, Pages};
pub use page::Page;
pub use request::Request;

pub use super::users::OrganizationRoute;
pub use super::zones::ZoneRoute;
use crate::Error;
use crate::message::query::{Cursors, Query, Window};
use crate::pager::Paging;

/// Lets code be generic over [`OrganizationRoute`] and [`ZoneRoute`]. Other crates cannot implement
/// this trait.
#[expect(private_bounds, reason = "this is the seal")]
pub trait Route: Sealed + Clone + Debug {}

pub(crate) trait Sealed {
    type Paging: Paging + Clone + Debug;

    const CURSORS: Cursors;

    /// Adds this route's defaults, once the caller has set every option.
    fn add_defaults(_query: &mut Query) {}

    /// Refuses a request that exceeds one of this route's own limits.
    fn check(_query: &Query, _window: &Window) -> Result<(), Error> {
        Ok(())
    }
}
