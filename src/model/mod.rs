//! The values that the API returns, and their JSON shapes.

mod enums;
mod members;
mod object;
mod organization;
mod paging;
mod permissions;
mod text;
mod timestamp;
mod user;
mod zone_user;

pub use enums::{Role, Status};
pub(crate) use members::Members;
pub(crate) use object::object;
pub use organization::Organization;
pub use paging::{PageInfo, Pagination};
pub use permissions::Permissions;
pub use timestamp::Timestamp;
pub use user::User;
pub use zone_user::{RoleAssignment, RoleScope, ZoneUser};
