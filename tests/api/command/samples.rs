//! The commands in the README and the manual print what those pages show, and survive faults.

use keycard_client::testing::Fault;
#[cfg(unix)]
use {crate::support::folder::shell, keycard_client::testing::FakeServer};

use crate::support::command::*;
use crate::support::folder::Folder;
use crate::support::samples::{assert_matches, blocks};
use crate::support::*;

const README: &str = include_str!("../../../README.md");
const COMMAND: &str = include_str!("../../../docs/command.md");
const ERRORS: &str = include_str!("../../../docs/errors.md");

/// The manual's one recipe that has these words.
#[cfg(unix)]
fn recipe(words: &str) -> &'static str {
    let mut recipes = blocks(COMMAND, "sh");
    recipes.retain(|recipe| recipe.contains(words));
    assert_eq!(recipes.len(), 1, "{words}");
    recipes[0]
}

/// Sets the variable that the manual gives as an example.
#[cfg(unix)]
fn with_leavers(recipe: &str) -> String {
    let (_, rest) = COMMAND.split_once("`LEAVERS=").unwrap();
    format!("LEAVERS={}\n{recipe}", rest.split('`').next().unwrap())
}

/// Runs the nightly export on a day of January 2027.
#[cfg(unix)]
fn export_on(day: u8, server: &FakeServer, folder: &Folder) -> Run {
    let clock = format!("date() {{ [ \"$1\" = +%F ] && echo 2027-01-{day:02}; }}\n");
    shell(&(clock + &recipe("date").replace(" --demo", "")), server, folder)
}

#[test]
fn the_readme_shows_the_demos_output() {
    let command = blocks(README, "sh")[0].lines().next().unwrap();
    let demo = run(&server(0), command.strip_prefix("cargo run --features cli -- ").unwrap());
    assert_matches(&demo.out, blocks(README, "text")[0]);
}

#[test]
fn the_first_runs_commands_work_and_its_404s_are_told_apart() {
    let server = server(3);
    let (_, rest) = ERRORS.split_once("## A 404 on the first run\n\n`keycard-users ").unwrap();
    let organizations = run(&server, rest.split('`').next().unwrap()).out;
    assert!(organizations.contains(r#""label":"acme""#));
    assert!(organizations.contains(r#""zone_id":"fake-zone""#));

    let (_, rest) = README.split_once("Next, run `keycard-users ").unwrap();
    let zone = &rest.split('`').next().unwrap().replace("ORG", "acme");
    let done = run(&server, zone);
    assert_eq!((done.code, numbers(&done.out)), (0, vec![1, 2, 3]));
    for users in [5, 250] {
        let unpaginated = crate::support::server(users);
        unpaginated.script([Fault::none(), Fault::paging_off()]);
        run(&unpaginated, zone).assert(1, &["has pagination disabled"]);
    }

    let quoted = ERRORS.split_once("the error says \"").unwrap().1.split('"').next().unwrap();
    for (served, words) in [quoted, "cannot list the zone's users"].into_iter().enumerate() {
        server.script(vec![Fault::none(); served].into_iter().chain([Fault::status(404)]));
        run(&server, zone).assert(1, &[words]);
    }
}

#[test]
fn the_manuals_other_lists_are_read_and_those_under_a_zone_ask_for_a_count() {
    let rows = COMMAND.lines().filter_map(|row| row.split_once("| `keycard-users items "));
    let lines: Vec<_> =
        rows.map(|(_, rest)| rest.trim_end_matches("` |").replace('\'', "")).collect();
    assert_eq!(lines.len(), 6);
    for line in lines {
        let mut uncounted = page_json(&["a"], None);
        uncounted["pagination"] = serde_json::json!({});
        let done = run(&scripted([ok(&uncounted)]), &format!("items {line}"));
        assert_eq!((done.code, done.out.lines().count()), (0, 1), "{line}");
        assert_eq!(done.err.contains("no usable count"), line.starts_with("zones/"), "{line}");
    }
}

#[test]
fn the_manual_quotes_real_messages() {
    let server = server(250);
    server.script([Fault::none(), Fault::paging_off()]);
    run(&server, "zone a").assert(1, &[blocks(ERRORS, "text")[0].trim_end()]);
    server.script([Fault::none(), Fault::none(), Fault::status(503)]);
    let resumable = blocks(COMMAND, "text").pop().unwrap();
    run(&server, "list a --max-retries 0").assert(1, &[resumable.trim_end()]);
}

#[test]
fn the_manuals_command_for_sessions_asks_for_nested_ones_and_the_count() {
    let (_, rest) = COMMAND.split_once("| `keycard-users items '").unwrap();
    let path = rest.split('\'').next().unwrap();
    let server = scripted([Fault::reply(200, r#"{"items":[],"pagination":{"total_count":1}}"#)]);
    Folder::new().run(&server, &format!("items {path}")).assert(1, &["the list is incomplete"]);
    assert_eq!(server.requests()[0].query("include_nested"), ["true"]);
}

#[test]
#[cfg(unix)]
fn each_recipe_prints_its_sample() {
    let (server, folder) = (server(0), Folder::new());
    let (recipes, samples) = (blocks(COMMAND, "sh"), blocks(COMMAND, "text"));
    assert_eq!(recipes.len(), 6);
    std::fs::write(folder.path("leavers.csv"), blocks(COMMAND, "csv")[1]).unwrap();
    for (recipe, sample) in recipes.iter().zip(samples) {
        let done = shell(&format!("exec 2>&1\n{}", with_leavers(recipe)), &server, &folder);
        let code = if sample.contains("--fail-if-found found") { 3 } else { 0 };
        assert_eq!(done.code, code, "{}", done.out);
        assert_matches(&done.out, sample);
    }
    assert!(server.requests().is_empty(), "a recipe needs more than the demo");
    assert_matches(
        &folder.read("admins.csv"),
        &format!("\u{feff}{}...", blocks(COMMAND, "csv")[0]),
    );
}

#[test]
#[cfg(unix)]
fn the_recipe_with_jq_prints_only_what_changed_and_fails_on_a_bad_export() {
    use keycard_client::ZoneExpand;
    use serde_json::{Value, json};

    let (made_up, folder) = (server(251), Folder::new());
    if shell("command -v jq", &made_up, &folder).code != 0 {
        return missing::lacks_program("jq");
    }
    let zone_with = |users: &[Value]| {
        let users: Vec<_> =
            users.iter().map(|it| serde_json::from_value(it.clone()).unwrap()).collect();
        FakeServer::with_users(&[], &users).unwrap()
    };
    std::fs::write(folder.path("compare.sh"), blocks(COMMAND, "bash")[0]).unwrap();
    let (_, rest) = COMMAND.split_once("`sh compare.sh ").unwrap();
    let compare = |day: u8| {
        let files = rest.split('`').next().unwrap().replace("-02.", &format!("-{day:02}."));
        shell(&format!("sh compare.sh {files}"), &made_up, &folder)
    };
    let request = zone(&made_up).expand(ZoneExpand::RoleAssignments);
    let mut users: Vec<Value> = request.read_as().fetch_all().unwrap();
    export_on(1, &zone_with(&users[..250]), &folder).assert(0, &[]);
    assert_eq!((compare(1).code, &*compare(1).out), (0, ""));

    let admin_role = |user: &Value| user["role_assignments"].as_array().unwrap().last().cloned();
    let [through_group, scoped] = [40, 60].map(|index| admin_role(&users[index]).unwrap());
    users[1]["status"] = json!("disabled");
    users[2]["role_assignments"].as_array_mut().unwrap().push(through_group);
    users[3]["role_assignments"][1] = scoped;
    users.remove(0);
    users.reverse();
    for user in &mut users {
        user["authenticated_at"] = json!("2027-01-01T00:00:00Z");
        user["updated_at"] = json!("2027-01-01T00:00:00Z");
        user["role_assignments"].as_array_mut().unwrap().reverse();
    }

    // The second night fails, and on the third the credentials see only one user.
    let changed = zone_with(&users);
    changed.script([Fault::none(), Fault::none(), Fault::end_early()]);
    export_on(2, &changed, &folder).assert(1, &["FAILED"]);
    assert!(compare(2).code != 0 && compare(2).out.is_empty());
    export_on(3, &server(1), &folder).assert(0, &[]);
    assert_eq!(compare(3).out.matches(r#""left""#).count(), 249);
    export_on(4, &changed, &folder).assert(0, &[]);
    assert_eq!((compare(4).code, &*compare(4).out), (0, blocks(COMMAND, "json")[0]));

    let whole = folder.read("users-2027-01-04.jsonl");
    for damaged in ["", &whole[..whole.len() / 2], &whole.replace("role_assignments", "other")] {
        std::fs::write(folder.path("users-2027-01-04.jsonl"), damaged).unwrap();
        assert!(compare(4).code != 0 && compare(4).out.is_empty());
    }
}

#[test]
#[cfg(unix)]
fn the_recipes_for_ci_pass_only_if_everyone_was_checked_and_has_no_access() {
    let (server, folder) = (server(0), Folder::new());
    for (leavers, code) in [
        ("ann@example.com\nemil.17@example.com", 0),
        ("ann@example.com\nAda <ADA.1@example.com>", 3),
        ("ada.1@exmaple.com", 1),
        ("ann@example.com\nann@home.example", 1),
        ("", 2),
    ] {
        let from_variable = format!("LEAVERS='{leavers}'\n{}", recipe("$LEAVERS"));
        shell(&from_variable, &server, &folder).assert(code, &[]);
        let rows: String = leavers.lines().map(|leaver| format!("Jo,{leaver}\n")).collect();
        std::fs::write(folder.path("leavers.csv"), format!("Name,Email\n{rows}")).unwrap();
        shell(recipe("leavers.csv --status"), &server, &folder).assert(code, &[]);
    }
    shell(recipe("$LEAVERS"), &server, &folder).assert(2, &["blank"]);
    std::fs::write(folder.path("leavers.csv"), "Name,Email\nAnn,ann@example.com\nBob Ray,")
        .unwrap();
    shell(recipe("leavers.csv --status"), &server, &folder).assert(1, &["line 3"]);
}

#[test]
#[cfg(unix)]
fn under_faults_each_recipe_gives_the_complete_result_or_fails_and_keeps_the_file() {
    let inputs = Folder::new();
    std::fs::write(inputs.path("leavers.csv"), blocks(COMMAND, "csv")[1]).unwrap();
    for recipe in blocks(COMMAND, "sh") {
        let recipe = with_leavers(recipe)
            .replace(" --demo", "")
            .replace("leavers.csv", &format!("'{}'", inputs.path("leavers.csv").display()))
            .replace("admins.csv", "users.csv")
            .replace("users-$(date +%F).jsonl", "users.csv");
        let (healthy, folder) = (server(250), Folder::new());
        let right = shell(&recipe, &healthy, &folder);
        let complete = (right.out, folder.read("users.csv"));

        for (position, request) in healthy.requests().iter().enumerate() {
            let mut faults = vec![Fault::status(403), Fault::repeat_users(5), Fault::cursor("")];
            if request.target().starts_with("/zones") {
                faults.extend([Fault::end_early(), Fault::paging_off()]);
                let is_strict = recipe.contains("--strict") || recipe.contains("--fail-if-found");
                if is_strict && request.query("after").is_empty() {
                    faults.push(counts::without_pagination(&server(250), request.target()));
                }
            }
            for fault in faults {
                let (server, folder) = (server(250), Folder::new());
                server.script(vec![Fault::none(); position].into_iter().chain([fault.clone()]));
                let done = shell(&recipe, &server, &folder);
                if done.code == right.code {
                    let result = (done.out, folder.read("users.csv"));
                    assert!(result == complete, "{recipe} at {position}: {fault:?}");
                } else {
                    done.assert(1, &["error: "]);
                    folder.assert_untouched();
                }
            }
        }
    }
}

#[test]
#[cfg(unix)]
fn a_file_passed_to_email_needs_one_column_and_fails_under_strict() {
    let (server, folder) = (server(3), Folder::new());
    let from_file = r#"keycard-users zone a --email "$(cat leavers.csv)""#;
    for (csv, flags, code) in [
        ("ann@example.com\r\nbo@example.com\r\n", "", 0),
        ("ann@example.com\r\nbo@example.com\r\n", " --strict", 1),
        ("Ann,ann@example.com\r\n", "", 2),
    ] {
        std::fs::write(folder.path("leavers.csv"), csv).unwrap();
        shell(&format!("{from_file}{flags}"), &server, &folder).assert(code, &[]);
    }
}

#[test]
#[cfg(unix)]
fn the_crontab_entry_runs_the_export_with_the_credentials_from_its_file() {
    let (server, folder) = (server(3), Folder::new());
    let script = recipe("date").replace(" --demo", "");
    std::fs::write(folder.path("export.sh"), script).unwrap();
    let job = blocks(COMMAND, "crontab")[0].splitn(6, ' ').last().unwrap();
    let variables = blocks(COMMAND, "shell")[0].replace("your-client-id", FakeServer::CLIENT_ID);
    let run_job = || shell(&job.replace("/srv/review", "."), &server, &folder);
    assert_ne!(run_job().code, 0, "keycard.env is missing");
    for (secret, code, users) in [("wrong", 1, 0), (FakeServer::CLIENT_SECRET, 0, 3)] {
        std::fs::write(folder.path("keycard.env"), variables.replace("your-secret", secret))
            .unwrap();
        run_job().assert(code, &[]);
        assert_eq!(
            numbers(&shell("cat users-2???-??-??.jsonl", &server, &folder).out).len(),
            users
        );
    }
}

#[test]
fn the_scheduled_export_outlasts_a_minute_of_rate_limit() {
    let (_, flag) = COMMAND.split_once("--max-retries ").unwrap();
    let retries: i32 = flag.split(' ').next().unwrap().parse().unwrap();
    // The pauses of docs/settings.md, each at its shortest.
    let pauses = (0..retries).map(|retry| (0.5 * 2_f64.powi(retry)).min(8.0) * 0.75);
    assert!(pauses.sum::<f64>() >= 60.0);
}

#[test]
#[cfg(unix)]
fn the_manuals_recipes_work() {
    let (server, folder) = (server(0), Folder::new());
    let shell = |script: &str| {
        assert!(script.contains(" --demo"), "{script}");
        shell(script, &server, &folder)
    };
    let read = |name| folder.read(name);

    shell(recipe("admins.csv")).assert(0, &["7 users"]);
    let admins = read("admins.csv");
    assert_eq!(numbers(&admins), [21, 41, 61, 121, 141, 221, 241]);
    assert!(admins.starts_with("\u{feff}id,"));
    assert!(admins.lines().skip(1).all(|line| line.contains("platform/admin")));
    assert_eq!(admins.matches("via fake-admins,").count(), 3);

    let sheet = "Name;Work Email\r\nAda Lee;Ada.1@Example.com\r\nAnn Roy;ann@example.com\r\n";
    std::fs::write(folder.path("leavers.csv"), sheet).unwrap();
    let leavers = shell(recipe("leavers.csv\n"));
    leavers.assert(0, &["1 of 2 addresses"]);
    assert_eq!(numbers(&leavers.out), [1]);

    shell(recipe("date")).assert(0, &[]);
    for flags in ["--after expired", "--request-id wrong"] {
        shell(&recipe("date").replace("zone acme", &format!("zone acme {flags}")))
            .assert(1, &["FAILED"]);
    }
    assert_eq!(numbers(&shell("cat users-*.jsonl # --demo").out).len(), 250);

    let others = shell(recipe("items"));
    assert_eq!((others.code, numbers(&others.out).len()), (0, 250));
}
