//! `keycard-users`, run as a user would run it.

use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

use keycard_client::testing::Fault;
use serde_json::{Value, json};

use crate::support::command::*;
use crate::support::folder::Folder;
use crate::support::*;

fn page_of(emails: &[&str]) -> Fault {
    let mut body = page_json(&vec!["u"; emails.len()], None);
    for (index, email) in emails.iter().enumerate() {
        body["items"][index]["email"] = json!(email);
    }
    ok(&body)
}

#[test]
fn the_demo_says_so_and_ignores_the_environment() {
    let server = server(3);
    for route in ["list", "zone"] {
        let mut demo = command(&server, &format!("{route} any/name --demo"));
        let run = finish(demo.env("KEYCARD_API_CLIENT_ID", "half an account"));
        assert_eq!((run.code, numbers(&run.out)), (0, (1..=250).collect()));
        assert!(run.err.contains("made-up") && run.err.contains("250 users in 3 pages"));
    }
    assert!(server.requests().is_empty());
}

#[test]
fn json_and_json_lines_hold_what_the_library_gives() {
    for count in [1, 250] {
        let server = server(count);
        let users = server.client().users("acme").iter().map(|user| json!(user.unwrap()));
        let expected: Vec<Value> = users.collect();
        let array = run(&server, "list acme --format json");
        assert_eq!(serde_json::from_str::<Vec<Value>>(&array.out).unwrap(), expected);
        let lines = run(&server, "list acme --format jsonl");
        let parsed = lines.out.lines().map(|line| serde_json::from_str(line).unwrap());
        assert_eq!(parsed.collect::<Vec<Value>>(), expected);
        assert_eq!((array.code, lines.code), (0, 0));
        assert_eq!(array.err + &lines.err, "");
    }
    assert_eq!(run(&server(1), "list acme --role viewer --format json").out, "[]\n");
}

#[test]
fn csv_has_a_header_even_for_no_users() {
    let header = "id,role,status,created_at,updated_at,source,email\n";
    assert_eq!(run(&server(1), "list acme --role viewer --format csv").out, header);
    let row = "user-0000001,org_admin,active,2024-01-02T09:30:00.000Z,2024-01-05T09:30:00.000Z,\
               https://id.example.com,ada.1@example.com\n";
    assert_eq!(run(&server(1), "list acme --format csv").out, [header, row].concat());
}

#[test]
fn the_table_is_aligned_across_pages() {
    let out = run(&server(250), "list acme").out;
    let column = out.find("STATUS").unwrap();
    for line in out.lines().skip(1) {
        assert!(["active ", "disabled "].iter().any(|word| line[column..].starts_with(word)));
    }
    assert_eq!(out.lines().count(), 251);
}

#[test]
fn the_servers_text_stays_text() {
    let nasty = "a\u{1b}[2J\u{9b}\u{7f}\u{202e}\n\",b";
    for format in ["table", "json", "jsonl", "csv"] {
        let server = scripted([page_of(&[nasty])]);
        let out = run(&server, &format!("list acme --format {format}")).out;
        assert!(!out.contains(|c: char| c == '\u{202e}' || c.is_control() && c != '\n'), "{out:?}");
        match format {
            "jsonl" => assert_eq!(serde_json::from_str::<Value>(&out).unwrap()["email"], nasty),
            "json" => assert_eq!(serde_json::from_str::<Value>(&out).unwrap()[0]["email"], nasty),
            _ => assert_eq!(out.lines().count(), 2, "{out}"),
        }
    }
}

#[test]
fn a_csv_cell_is_never_a_formula() {
    let server = scripted([page_of(&["=1+1", "+1", "-1", "@SUM(A1)", " =1", "a=1"])]);
    let out = run(&server, "list acme --format csv").out;
    let cells: Vec<_> = out.lines().skip(1).map(|line| line.rsplit(',').next().unwrap()).collect();
    assert_eq!(cells, ["'=1+1", "'+1", "'-1", "'@SUM(A1)", "' =1", "a=1"]);
}

#[test]
fn a_failure_part_way_keeps_the_output_and_gives_the_flag_that_resumes() {
    for format in ["table", "json", "jsonl", "csv"] {
        let server = server(250);
        server.script([Fault::none(), Fault::none(), Fault::status(500)]);
        let failed = run(&server, &format!("list acme --max-retries 0 --format {format}"));
        assert_eq!((failed.code, numbers(&failed.out)), (1, (1..=200).collect()));
        assert!(serde_json::from_str::<Value>(&failed.out).is_err());
        assert!(failed.err.contains("HTTP 500"), "{}", failed.err);
        assert!(failed.err.ends_with("resume with: --after 'users+199/=='\n"), "{}", failed.err);
    }
    let rest = run(&server(250), "list acme --after users+199/==");
    assert_eq!(numbers(&rest.out), (201..=250).collect::<Vec<_>>());
}

#[test]
fn a_backward_walk_resumes_backward() {
    let server = server(10);
    server.script([Fault::none(), Fault::status(500)]);
    let failed = run(&server, "list acme --max-retries 0 --page-size 2 --before users+9/==");
    assert_eq!((failed.code, numbers(&failed.out)), (1, vec![9, 8]));
    assert!(failed.err.ends_with("--before 'users+7/=='\n"), "{}", failed.err);
}

#[test]
#[cfg(unix)]
fn each_shell_reads_the_resume_flag_back_as_the_cursor() {
    for cursor in ["$(echo RAN) `a` *; (b) {c,d} ~ # é", "--help"] {
        let server = scripted([page(&["a"], Some(cursor)), Fault::status(500)]);
        let err = run(&server, "list acme --max-retries 0").err;
        let word = err.split_once("--after ").unwrap().1;
        for shell in ["sh", "bash", "zsh", "fish"] {
            let script = format!("printf %s {word}");
            match std::process::Command::new(shell).args(["-c", &script]).output() {
                Ok(echoed) => assert_eq!(echoed.stdout, cursor.as_bytes(), "{shell}"),
                Err(_) => crate::support::missing::lacks_program(shell),
            }
        }
    }
}

#[test]
fn a_cursor_that_shells_would_quote_differently_gets_no_hint() {
    for cursor in [r"a\'; echo RAN; #", "RAN's", "RAN\"", r"RAN\", "RAN\n", "RAN’", "RAN\u{202e}"]
    {
        let server = scripted([page(&["a"], Some(cursor)), Fault::status(500)]);
        let failed = run(&server, "list acme --max-retries 0");
        failed.assert(1, &["starts over"]);
        assert!(!failed.err.contains("RAN") && !failed.err.contains("--after"), "{}", failed.err);
    }
}

#[test]
fn a_csv_has_no_formula_even_if_it_is_split_at_semicolons() {
    let texts = ["x;=1+1;", "x; +1", "x,;\"=1\"", ";;@a;\t-1", "Sales;EMEA"];
    let out = run(&scripted([page_of(&texts)]), "list acme --format csv").out;
    let groups = json!([{ "id": "g", "identifier": "g", "name": "x;=1+1;" }, { "id": "g", "identifier": "g", "name": "=2" }]);
    let server = scripted([Fault::none(), Fault::user_field(0, "groups", groups.to_string())]);
    let out = out + &run(&server, "zone acme --expand groups --format csv").out;
    let mut reader = csv::ReaderBuilder::new();
    let reader = reader.delimiter(b';').flexible(true).from_reader(out.as_bytes());
    for row in reader.into_records() {
        let is_formula = |cell: &str| cell.trim().starts_with(['=', '+', '-', '@']);
        assert!(!row.unwrap().iter().any(is_formula), "{out}");
    }
    assert!(out.contains(",x;'=1+1;\n") && out.contains(",Sales;EMEA\n"), "{out}");
}

#[test]
fn a_failure_at_the_start_prints_nothing() {
    for format in ["table", "json", "csv"] {
        let server = scripted([Fault::status(404)]);
        let failed = run(&server, &format!("list acme --format {format}"));
        assert_eq!((failed.code, failed.out.as_str()), (1, ""));
        assert!(failed.err.contains("keycard-users zone"), "{}", failed.err);
    }
    let failed = finish(command(&server(3), "list acme").env_remove("KEYCARD_API_API_KEY"));
    assert!(failed.code == 1 && failed.err.contains("KEYCARD_API_API_KEY"), "{}", failed.err);
}

#[test]
fn max_stops_the_fetching_and_says_that_the_list_goes_on() {
    let server = server(250);
    let cut = run(&server, "list acme --max 150");
    assert_eq!((cut.code, numbers(&cut.out).len(), server.requests().len()), (0, 150, 2));
    assert!(cut.err.contains("before the end") && cut.err.contains("last 50"), "{}", cut.err);
    assert_eq!(run(&server, "list acme --max 250").err, "");
}

#[test]
fn output_streams_and_a_closed_pipe_stops_the_fetching_quietly() {
    for format in ["table", "json", "jsonl", "csv"] {
        let server = server(1_000_000);
        let mut command = command(&server, &format!("list acme --format {format}"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().take(3).count(), 3);
        let mut err = String::new();
        child.stderr.take().unwrap().read_to_string(&mut err).unwrap();
        assert_eq!((child.wait().unwrap().code(), err.as_str()), (Some(141), ""));
        assert!(server.requests().len() < 200);
    }
}

#[test]
fn flags_reach_the_request() {
    let server = server(30);
    for role in ["admin", "ORG_ADMIN", "org-admin"] {
        assert_eq!(numbers(&run(&server, &format!("list a --role {role}")).out), [1, 11, 21]);
    }
    let line = format!(
        "list a --permissions --page-size 50 --request-id {REQUEST_ID} --base-url {}",
        server.url()
    );
    let out = finish(command(&server, &line).env("KEYCARD_API_BASE_URL", "http://127.0.0.1:1")).out;
    assert!(out.contains("users:list"), "{out}");
    let request = server.requests().pop().unwrap();
    assert_eq!(request.target(), "/organizations/a/users?limit=50&expand%5B%5D=permissions");
    assert_eq!(request.header("x-client-request-id"), Some(REQUEST_ID));

    server.script([Fault::stall()]);
    assert!(run(&server, "list a --timeout 0.1 --max-retries 0").err.contains("timed out"));
}

#[test]
fn zone_makes_both_calls_with_its_filters() {
    let server = server(40);
    let found = run(&server, "zone acme --search ada. --sort -created_at --total-count");
    assert_eq!(numbers(&found.out), [37, 25, 13, 1]);
    assert!(found.err.contains("4 matching users"), "{}", found.err);
    let requests = server.requests();
    assert_eq!((requests.len(), requests[0].target()), (2, "/organizations/acme"));

    assert_eq!(numbers(&run(&server, "zone a --role fake-operator").out), [1, 11, 21, 31]);
    let dara = "zone a --format csv --email dara.4@example.com";
    assert!(run(&server, &format!("{dara} --group-roles")).out.contains("fake-auditor"));
}

#[test]
fn an_organization_without_a_zone_is_a_failure() {
    let server = server(3);
    let mut organization = json!(server.client().organization("acme").send().unwrap());
    organization["zone_id"] = Value::Null;
    server.script([ok(&organization)]);
    let failed = run(&server, "zone acme");
    assert!(failed.code == 1 && failed.err.contains("no zone"), "{}", failed.err);
    assert_eq!(server.requests().len(), 2);
}

#[test]
fn wrong_usage_exits_2_and_sends_nothing() {
    let server = server(3);
    for (line, words) in [
        ("list acme --role amdin", "admin, member or viewer"),
        ("list acme --page-size 101", "1..=100"),
        ("list acme --after a --before b", "--before"),
        ("list acme --timeout NaN", "seconds"),
        ("list acme --request-id 42", "UUID"),
        ("list acme --api-key k", "--api-key"),
        ("list ..", "organization"),
        ("zone acme --sort name", "created_at, email"),
        ("zone acme --expand roles", "groups, sessions, grants, credentials"),
        ("zone acme --external yes", "true, false"),
        ("zone acme --id a --after b", "--after"),
        ("zone acme --group=", "empty"),
        (&format!("zone acme --id {}", ids(0..101).join(" --id ")), "at most 100"),
        ("zone acme --role-assignments", "--role-assignments"),
        ("zone acme --status gone", "active or disabled"),
        ("list acme --bom", "--format csv"),
        ("list acme --max-retry-after=-1", "seconds"),
        ("completions dos", "bash"),
    ] {
        let refused = run(&server, line);
        assert_eq!((refused.code, refused.out.as_str()), (2, ""), "{line}");
        assert!(refused.err.contains(words), "{}", refused.err);
    }
    assert!(server.requests().is_empty());
}

#[test]
fn help_has_examples_and_names_the_variables() {
    for line in ["--help", "list --help", "zone --help"] {
        let out = run(&server(0), line).out;
        assert!(out.contains("Examples:") && out.contains("KEYCARD_API_CLIENT_SECRET"), "{out}");
    }
}

#[test]
fn each_example_in_the_help_that_uses_the_demo_finds_users() {
    let (server, folder) = (server(0), Folder::new());
    let help = run(&server, "--help").out;
    let examples = help.lines().filter_map(|line| line.strip_prefix("  keycard-users "));
    let demos: Vec<_> = examples.filter(|line| line.contains("--demo")).collect();
    assert!(demos.iter().any(|line| line.contains("--has-role")), "{help}");
    for line in demos {
        folder.run(&server, &format!("{line} --strict")).assert(0, &[" users in 3 pages"]);
    }
}

#[test]
fn the_short_help_fits_two_screens_under_headings_and_zone_comes_first() {
    let server = server(0);
    let out = finish(command(&server, "zone -h").env("COLUMNS", "80")).out;
    assert!(out.lines().count() <= 56 && !out.contains("Examples:"), "{out}");
    let headings: Vec<_> = out.lines().filter_map(|line| line.strip_suffix(':')).collect();
    let expected =
        ["Arguments", "Options", "Filters", "Output", "Checks", "Pagination", "Connection"];
    assert_eq!(headings, expected);
    let top = run(&server, "-h").out;
    assert!(top.find("  zone ").unwrap() < top.find("  list ").unwrap(), "{top}");
}
