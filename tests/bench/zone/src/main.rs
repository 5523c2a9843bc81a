//! keycard-client on the zone route, with its default settings.

#[expect(dead_code, reason = "this program has other arguments")]
#[path = "../../job.rs"]
mod job;
#[path = "../../zone_job.rs"]
mod zone_job;

use std::hint::black_box;

use keycard_client::{Client, Error, RoleSource, ZoneUsersRequest};
use zone_job::{Filter, ROLE};

fn main() -> Result<(), Error> {
    let (zone_id, filter) = zone_job::arguments();
    let zone: ZoneUsersRequest = Client::from_env()?.zone_users(zone_id);
    let request = match filter {
        Filter::None => zone,
        Filter::Role => zone.role(ROLE),
        Filter::DirectRole => zone.role(ROLE).role_source(RoleSource::User),
        Filter::Addresses(file) => zone.any_of(file.lines(), ZoneUsersRequest::email),
    };
    let mut users: usize = 0;
    for user in request {
        black_box(user?);
        users += 1;
    }
    job::report(users);
    Ok(())
}
