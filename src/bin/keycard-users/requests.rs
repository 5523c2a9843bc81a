//! Turns each subcommand's flags into its request.

use keycard_client::{Client, Expand, UsersRequest, ZoneExpand, ZoneUsersRequest};

use crate::advice::{Situation, Step};
use crate::args::values::Expansion;
use crate::args::{ListArgs, ZoneArgs};
use crate::failure::Failure;
use crate::server_filters;

pub fn list(client: &Client, args: &ListArgs) -> UsersRequest {
    let mut request = client.users(&args.common.organization);
    if let Some(role) = &args.role {
        request = request.role(role.clone());
    }
    if args.permissions {
        request = request.expand(Expand::Permissions);
    }
    request
}

/// Asks the server for the organization's zone.
pub fn zone(client: &Client, args: &ZoneArgs) -> Result<ZoneUsersRequest, Failure> {
    let situation = Situation::new(Step::LookUp, &args.common.connection);
    let zone = client.organization(&args.common.organization).zone_users();
    let zone = zone.map_err(|error| Failure::of_client(&error, situation))?;

    let mut request = server_filters::apply(&args.filters, zone);
    for sort in &args.sort {
        request = if sort.descending {
            request.sort_descending(sort.key)
        } else {
            request.sort(sort.key)
        };
    }
    if args.wants_roles() {
        request = request.expand(ZoneExpand::RoleAssignments);
    }
    for expansion in &args.expand {
        request = request.expand(match expansion {
            Expansion::Groups => ZoneExpand::Groups,
            Expansion::Sessions => ZoneExpand::SessionCount,
            Expansion::Grants => ZoneExpand::GrantCount,
            Expansion::Credentials => ZoneExpand::Credentials,
        });
    }
    if args.total_count {
        request = request.expand(ZoneExpand::TotalCount);
    }
    // `require_count` makes the library report a doubt, but no count can confirm part of a list.
    Ok(if args.no_count {
        request.without_count()
    } else if args.common.is_resumed() {
        request
    } else {
        request.require_count()
    })
}
