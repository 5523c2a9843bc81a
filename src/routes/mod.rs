//! The public request builders, pages and iterators of each route.

mod get;
pub mod list;
mod users;
mod zones;

pub use get::GetRequest;
pub use users::{Expand, UsersIter, UsersPage, UsersPages, UsersRequest};
pub use zones::{
    SortKey, ZoneExpand, ZoneUsersIter, ZoneUsersPage, ZoneUsersPages, ZoneUsersRequest,
};
