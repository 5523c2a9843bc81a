//! Reads one page under a size limit, as `User`s, `Value`s or `RawValue`s. It reports 0 if the reply
//! was refused for its size, and else 1.

#[path = "../../job.rs"]
#[expect(dead_code, reason = "its arguments are other ones")]
mod job;

use std::env;

use keycard_client::{ClientBuilder, ErrorKind};
use serde_json::Value;
use serde_json::value::RawValue;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let limit: u64 = env::args().nth(1).ok_or("give a limit")?.parse()?;
    let request = ClientBuilder::from_env().max_reply_size(limit).build()?.users("acme");
    let error = match env::args().nth(2).as_deref() {
        Some("Value") => request.read_as::<Value>().page().err(),
        Some("RawValue") => request.read_as::<Box<RawValue>>().page().err(),
        _ => request.page().err(),
    };
    match error {
        Some(error) if error.kind() == ErrorKind::TooLarge => job::report(0),
        Some(error) if error.kind() != ErrorKind::Decode => return Err(error.into()),
        _ => job::report(1),
    }
    Ok(())
}
