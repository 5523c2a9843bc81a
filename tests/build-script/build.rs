//! Generates a constant of an organization's active admins. `docs/build-scripts.md` has the same
//! recipe for the real service.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use keycard_client::testing::FakeServer;
use keycard_client::{Role, Status};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=ADMINS_AS_OF");

    let server = FakeServer::start(250)?;
    let mut admins: Vec<String> = Vec::new();
    for user in server.client().users("acme").role(Role::Admin).page_size(10).fetch_all()? {
        if user.role() == Role::Admin && user.status() == Status::Active {
            admins.push(user.id().to_owned());
        }
    }
    admins.sort();

    // `{:?}` escapes the server's text, so that it cannot become code.
    let code = format!("pub const ADMINS: &[&str] = &{admins:?};\n");
    fs::write(Path::new(&env::var("OUT_DIR")?).join("admins.rs"), code)?;
    Ok(())
}
