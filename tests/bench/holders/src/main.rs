//! Lists the holders of a role in a zone. The second argument is `all`, or `direct` for the server's
//! own filter.

#[expect(dead_code, reason = "this program has other arguments")]
#[path = "../../job.rs"]
mod job;

use std::env;

use keycard_client::{Client, Error, RoleSource};

fn main() -> Result<(), Error> {
    let arguments: Vec<String> = env::args().collect();
    let mut request = Client::from_env()?.zone_users(&arguments[1]).role("admin");
    if arguments[2] == "direct" {
        request = request.role_source(RoleSource::User);
    }
    let mut holders: usize = 0;
    for holder in request {
        holder?;
        holders += 1;
    }
    job::report(holders);
    Ok(())
}
