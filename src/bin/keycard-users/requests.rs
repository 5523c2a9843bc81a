//! Turns each subcommand's flags into its request.

use keycard_client::{
    Client, Error, ErrorKind, Expand, Reason, UsersRequest, ZoneExpand, ZoneUsersRequest,
};

use crate::advice::{Situation, Step};
use crate::args::values::Expansion;
use crate::args::{ListArgs, ZoneArgs};
use crate::failure::Failure;
use crate::matching::Addresses;
use crate::pasted::spellings;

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

    let situation = Situation { step: Step::ListZone, ..situation };
    let request = by_address(client.zone_users(zone_id), args.filters.addresses());
    let mut request = args.filters.apply(request.map_err(|it| Failure::of_client(&it, situation))?);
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

/// Returns a request that gives everyone who has one of the addresses. The server's filter may miss
/// an account that has other capitals, so it is used only if it finds them all.
fn by_address(zone: ZoneUsersRequest, mut addresses: Addresses) -> Result<ZoneUsersRequest, Error> {
    if addresses.is_empty() {
        return Ok(zone);
    }
    let spelled = addresses.typed.iter().flat_map(|address| spellings(address));
    let filtered: ZoneUsersRequest = zone.clone().any_of(spelled, ZoneUsersRequest::email);
    for user in filtered.clone().without_count() {
        match user {
            Ok(user) => _ = addresses.find(user.email()),
            // The listing has no limit on the number of addresses, and can skip an unreadable user.
            Err(error) if error.kind() == ErrorKind::InvalidInput => break,
            Err(error) if error.reason() == Some(Reason::UnreadableItem) => break,
            Err(error) => return Err(error),
        }
    }
    Ok(if addresses.not_found().next().is_none() { filtered } else { zone })
}
