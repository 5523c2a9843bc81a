//! Turns each subcommand's flags into its request.

use keycard_client::{Client, Expand, RoleSource, UsersRequest, ZoneExpand, ZoneUsersRequest};

use crate::advice::{Situation, Step};
use crate::args::values::Expansion;
use crate::args::{ListArgs, ZoneArgs};
use crate::failure::Failure;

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
    let organization = client.organization(&args.common.organization).send();
    let situation = Situation::new(Step::LookUp, &args.common.connection);
    let organization = organization.map_err(|error| Failure::of_client(&error, situation))?;
    let no_zone = || {
        Failure::Other(
            "the organization has no zone; this service may only support `keycard-users list`"
                .to_owned(),
        )
    };
    let zone_id = organization.zone_id().filter(|id| !id.is_empty()).ok_or_else(no_zone)?;

    let mut request = args.filters.apply(client.zone_users(zone_id));
    for sort in &args.sort {
        request = if sort.descending {
            request.sort_descending(sort.key)
        } else {
            request.sort(sort.key)
        };
    }
    if args.wants_group_roles() {
        request = request.role_source(RoleSource::All);
    } else if args.role_assignments {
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
    // The count cannot confirm the part of a list that follows a cursor.
    if args.common.is_resumed() {
        Ok(request.expand(ZoneExpand::TotalCount))
    } else {
        Ok(request.require_count())
    }
}
