//! Turns each subcommand's flags into its request.

use std::time::Instant;

use keycard_client::{Client, ErrorKind, Expand, UsersRequest, ZoneExpand, ZoneUsersRequest};

use crate::advice::{Situation, Step};
use crate::args::filters::Filters;
use crate::args::lists::distinct;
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
    check(client, &args.filters)?;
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

/// Has the library refuse a role that cannot exist, or too many values, before the lookup. The
/// deadline has passed, so this sends nothing.
fn check(client: &Client, filters: &Filters) -> Result<(), Failure> {
    let request = server_filters::apply(filters, client.zone_users("any"));
    let request = distinct(&filters.has_role).fold(request, ZoneUsersRequest::role);
    match request.deadline(Instant::now()).page() {
        Err(error) if error.kind() == ErrorKind::InvalidInput => {
            Err(Failure::Usage(error.summary().to_owned()))
        }
        _ => Ok(()),
    }
}
