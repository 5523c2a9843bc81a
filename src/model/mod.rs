//! The values that the API returns, and their JSON shapes.

mod credential;
pub(crate) mod email_address;
mod enums;
mod group;
mod organization;
mod paging;
mod permissions;
mod role_assignment;
mod role_name;
pub(crate) mod serial;
mod timestamp;
mod user;
mod zone_user;

pub use credential::Credential;
pub use email_address::EmailAddress;
pub use enums::{Role, Status};
pub use group::Group;
pub use organization::Organization;
pub use paging::{PageInfo, Pagination};
pub use permissions::Permissions;
pub use role_assignment::{RoleAssignment, RoleScope};
pub use role_name::RoleName;
pub use timestamp::Timestamp;
pub use user::User;
pub use zone_user::ZoneUser;
