//! Runs the manual's instructions for Cargo in Cargo itself, with nothing replaced but a path.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use keycard_client::ZoneUser;
use keycard_client::testing::{FakeServer, Fault};
use serde_json::{Value, json};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
const README: &str = include_str!("../../../README.md");
const PAGE: &str = include_str!("../../../docs/build-scripts.md");

pub fn check() {
    the_first_run_prints_its_sample();
    the_build_script_runs_again_only_when_it_should();
    the_zone_route_gives_the_active_unscoped_admins();
    println!("the instructions for Cargo ... ok");
}

fn blocks(page: &'static str, language: &str) -> Vec<&'static str> {
    let fenced = page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    fenced.filter(|block| block.0.starts_with(language)).map(|block| block.1).collect()
}

fn shell(script: &str, folder: &Path, server: &FakeServer) -> Output {
    let mut shell = Command::new("sh");
    shell.args(["-c", script]).current_dir(folder).env("KEYCARD_API_BASE_URL", server.url());
    shell.env("KEYCARD_API_CLIENT_ID", FakeServer::CLIENT_ID);
    shell.env("KEYCARD_API_CLIENT_SECRET", FakeServer::CLIENT_SECRET);
    shell.output().unwrap()
}

#[track_caller]
fn printed(output: Output) -> String {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn the_first_run_prints_its_sample() {
    let script = blocks(README, "sh").into_iter().find(|block| block.contains("--example live"));
    let script: String = script
        .unwrap()
        .replace("your-client-id", FakeServer::CLIENT_ID)
        .replace("your-secret", FakeServer::CLIENT_SECRET);
    let output: String = printed(shell(&script, ROOT.as_ref(), &FakeServer::start(250).unwrap()));
    for part in blocks(README, "text")[1].split("...\n") {
        assert!(output.contains(part), "no {part:?} in:\n{output}");
    }
}

/// Makes a program that prints `ADMINS`. Its folder is always the same, so that Cargo can cache it.
fn project(build_script: &str) -> PathBuf {
    let folder: PathBuf = Path::new(env!("OUT_DIR")).join("project");
    let package: &str = "[workspace]\n[package]\nname = \"admins\"\nedition = \"2024\"\n";
    let dependency: String = blocks(PAGE, "toml")[0].replace("../keycard-client", ROOT);
    let include: &str = PAGE.split('`').find(|code| code.starts_with("include!")).unwrap();
    let main: String = format!("{include} fn main() {{ print!(\"{{}}\", ADMINS.join(\" \")) }}");
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("Cargo.toml"), format!("{package}{dependency}")).unwrap();
    fs::write(folder.join("Cargo.lock"), include_str!("../Cargo.lock")).unwrap();
    fs::write(folder.join("build.rs"), format!("#![deny(warnings)]\n{build_script}")).unwrap();
    fs::write(folder.join("src/main.rs"), main).unwrap();
    folder
}

fn the_build_script_runs_again_only_when_it_should() {
    let folder: PathBuf = project(blocks(PAGE, "rust")[0]);
    let server: FakeServer = FakeServer::start(12).unwrap();
    let run = |variable: &str| shell(&format!("{variable} cargo run --offline"), &folder, &server);

    // A fetch takes two requests, of which one is for the token.
    for (variable, requests) in
        [("", 2), ("", 2), ("KEYCARD_API_CLIENT_SECRET=new", 2), ("ADMINS_AS_OF=1", 4), ("", 6)]
    {
        assert_eq!(printed(run(variable)), "user-0000001 user-0000011");
        assert_eq!(server.requests().len(), requests, "{variable}");
    }
    // The server does not know this account, so only the first account's admins could let it pass.
    let refused: Output = run("KEYCARD_API_CLIENT_ID=other");
    assert!(String::from_utf8_lossy(&refused.stderr).contains("invalid_client"));
    assert!(!refused.status.success());

    for id in ["a", "b"] {
        fs::write(folder.join("admins.txt"), id).unwrap();
        assert_eq!(printed(run("ADMINS_FILE=admins.txt")), id);
    }
    // Cargo misses a file that is older than the last build.
    printed(shell(
        "echo c >old && touch -t 202001010000 old && mv old admins.txt",
        &folder,
        &server,
    ));
    assert_eq!(printed(run("ADMINS_FILE=admins.txt")), "b");
    assert_eq!(printed(run("ADMINS_FILE=admins.txt ADMINS_AS_OF=2")), "c");

    assert_both_builds_give("user-0000001 user-0000011", &folder, &server);
}

/// Makes the offline file as the page says, in a shell that still names the previous one.
fn assert_both_builds_give(admins: &str, folder: &Path, server: &FakeServer) {
    assert_eq!(printed(shell("cargo run --offline", folder, server)), admins);

    fs::write(folder.join("admins.txt"), "stale").unwrap();
    let steps: &str = blocks(PAGE, "sh").pop().unwrap();
    let steps: String = format!("export CARGO_NET_OFFLINE=true ADMINS_FILE=admins.txt\n{steps}");
    server.script([Fault::status(403)]);
    assert!(!shell(&steps, folder, server).status.success());
    assert_eq!(fs::read_to_string(folder.join("admins.txt")).unwrap(), "stale");

    printed(shell(&steps, folder, server));
    let requests: usize = server.requests().len();
    assert_eq!(
        printed(shell("ADMINS_FILE=admins.txt cargo run --offline", folder, server)),
        admins
    );
    assert_eq!(server.requests().len(), requests);
}

fn the_zone_route_gives_the_active_unscoped_admins() {
    let [recipe, replacement] = blocks(PAGE, "rust")[..] else { panic!("expected two blocks") };
    let (kept, _) = recipe.split_once("fn fetch_admins").unwrap();
    let folder: PathBuf = project(&format!("{kept}{replacement}"));

    let user = |id: &str, status: &str, owner: &str, source: &str, scope: Value| -> ZoneUser {
        let time: &str = "2020-01-01T00:00:00Z";
        let user: Value = json!({
            "id": id, "identifier": id, "email": "", "email_verified": true, "status": status,
            "organization_id": "o", "zone_id": "z", "created_at": time, "updated_at": time,
            "role_assignments": [{
                "role_id": "r", "role_identifier": "admin", "role_owner_type": owner,
                "source": source, "scope": scope,
            }],
        });
        serde_json::from_value(user).unwrap()
    };
    let users: [ZoneUser; 5] = [
        user("direct", "active", "platform", "user", Value::Null),
        user("by-group", "active", "platform", "group", Value::Null),
        user("disabled", "disabled", "platform", "user", Value::Null),
        user("namesake", "active", "customer", "user", Value::Null),
        user("manager", "active", "platform", "user", json!({ "id": "z2", "type": "zone" })),
    ];
    let server: FakeServer = FakeServer::with_users(&[], &users).unwrap();
    assert_both_builds_give("by-group direct", &folder, &server);
}
