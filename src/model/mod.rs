//! The values that the API returns, and their JSON shapes.

mod enums;
mod organization;
mod paging;
mod permissions;
pub(crate) mod serial;
mod timestamp;
mod user;
mod zone_user;

pub use enums::{Role, Status};
pub use organization::Organization;
pub use paging::{PageInfo, Pagination};
pub use permissions::Permissions;
pub use timestamp::Timestamp;
pub use user::User;
pub use zone_user::{RoleAssignment, RoleScope, ZoneUser};
