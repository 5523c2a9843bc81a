//! The public request builders, pages and iterators of each route.

mod get;
pub mod list;
mod users;
mod zone_defaults;
mod zone_options;
mod zones;

pub use get::GetRequest;
pub use users::{Expand, UsersIter, UsersPage, UsersPages, UsersRequest};
pub use zone_options::{RoleSource, SortKey, ZoneExpand};
pub use zones::{ZoneUsersIter, ZoneUsersPage, ZoneUsersPages, ZoneUsersRequest};
