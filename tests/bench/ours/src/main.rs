//! keycard-client, with its default settings.

#[path = "../../job.rs"]
mod job;

use std::hint::black_box;

use keycard_client::{Client, Error, Expand};

fn main() -> Result<(), Error> {
    let (organization, permissions) = job::arguments();
    let mut request = Client::from_env()?.users(organization);
    if permissions {
        request = request.expand(Expand::Permissions);
    }
    let mut users = 0;
    for user in request {
        let user = user?;
        black_box((&user, user.id(), user.email()));
        users += 1;
    }
    job::report(users);
    Ok(())
}
