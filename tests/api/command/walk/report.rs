//! What the command says and does when the list is incomplete or slow to arrive.

use keycard_client::testing::{FakeServer, Fault};
use serde_json::{Value, json};

use crate::support::command::*;
use crate::support::*;

fn run_with(faults: impl IntoIterator<Item = Fault>, line: &str) -> Run {
    let server = server(250);
    server.script(line.starts_with("zone").then(Fault::none).into_iter().chain(faults));
    run(&server, line)
}

#[test]
fn zone_always_checks_the_count_and_prints_it_only_if_asked() {
    for flags in ["", " --keep-going", " --max 200", " --status active"] {
        let short = run_with([Fault::none(), Fault::end_early()], &format!("zone a{flags}"));
        short.assert(1, &["counts 250", "sent 200"]);
        run_with([Fault::paging_off()], &format!("zone a{flags}"))
            .assert(1, &["pagination disabled"]);
    }
    for flags in ["", " --max 150", " --status disabled", " --before zone+9/=="] {
        let honest = run_with([], &format!("zone a{flags}"));
        assert!(honest.code == 0 && !honest.err.contains("counts"), "{}", honest.err);
    }
}

#[test]
fn only_a_walk_from_start_to_end_fails_on_a_shortfall_or_warns_of_no_count() {
    let run_counting = |counts: &[u64], flags: &str| {
        let server = server(248);
        server.script([Fault::none()]);
        server.script(counts.iter().map(|count| Fault::total_count(*count)));
        run(&server, &format!("zone a{flags}"))
    };
    let short = run_counting(&[250, 251, 251], "");
    short.assert(1, &["error", "at least 250 users", "sent 248"]);
    assert_eq!(numbers(&short.out).len(), 248);
    run_counting(&[0, 0, 0], "").assert(0, &["warning", "no count"]);
    for flags in [" --after zone+9/==", " --before zone+240/==", " --max 210"] {
        for counts in [[250, 251, 251], [5000; 3], [0; 3]] {
            let partial = run_counting(&counts, flags);
            assert!(partial.code == 0 && !partial.err.contains("count"), "{}", partial.err);
        }
    }
    assert_eq!(run_counting(&[248, 249, 249], " --status disabled").err, "");
    assert!(!run(&server(0), "zone a").err.contains("count"));

    let server = server(3);
    let users = zone(&server).page().unwrap().into_items();
    server.script([Fault::none(), ok(&serde_json::json!({ "items": users, "pagination": {} }))]);
    run(&server, "zone a").assert(0, &["warning", "no count"]);
}

#[test]
fn keep_going_prints_every_readable_user_names_the_others_and_exits_1() {
    let faults =
        || [Fault::user_field(0, "id", "7"), Fault::user_field(49, "created_at", r#""\u001b[2J""#)];
    for route in ["list", "zone"] {
        let passed = run_with(faults(), &format!("{route} a --keep-going --format json"));
        passed.assert(1, &["the user 7: id", "\"user-0000150\": created_at", "2 users could not"]);
        assert_eq!(numbers(&passed.out), (2..=250).filter(|n| *n != 150).collect::<Vec<_>>());
        assert_eq!(serde_json::from_str::<Vec<Value>>(&passed.out).unwrap().len(), 248);
        assert!(!passed.err.contains('\u{1b}'));
    }
    let body = page_json(&["a"], None).to_string().replace("[{", "[null,[],{");
    let passed = run_with([Fault::reply(200, body)], "list a --keep-going --format jsonl");
    passed.assert(1, &["no ID: it is not an object", "2 users"]);
    assert_eq!(passed.out.lines().count(), 1);
}

#[test]
fn keep_going_skips_nothing_else() {
    for fault in [Fault::status(400), Fault::reply(200, "{}"), Fault::repeat_users(1)] {
        let failed = run_with([Fault::none(), fault], "list a --keep-going");
        assert_eq!((failed.code, numbers(&failed.out).len()), (1, 100));
    }
    let odd = || [Fault::user_field(0, "name", r#""\ud83d\u009b""#)];
    let [plain, kept] =
        ["", " --keep-going"].map(|flag| run_with(odd(), &format!("list a --format jsonl{flag}")));
    assert_eq!((kept.code, &kept.out), (0, &plain.out));
    assert!(kept.out.contains("\"name\":\"\u{fffd}\\u009b\""), "{}", kept.out);
}

#[test]
fn a_resume_is_advised_only_where_it_can_work() {
    for (fault, word, advised) in [
        (Fault::user_field(49, "source", "null"), "use --keep-going", false),
        (Fault::status(400), "400", false),
        (Fault::repeat_users(5), "shifted", false),
        (Fault::status(503), "503", true),
        (Fault::status(401), "401", true),
        (Fault::cut_short(), "connection", true),
    ] {
        let failed = run_with([Fault::none(), fault], "list a --max-retries 0");
        failed.assert(1, &[word, "incomplete after 100 users"]);
        assert_eq!(failed.err.contains("resume"), advised, "{}", failed.err);
    }
}

#[test]
fn stderr_never_shows_the_key() {
    let key = FakeServer::API_KEY;
    for (faults, line) in [
        ([Fault::cursor(key), Fault::status(503)], "list a --max-retries 0"),
        ([Fault::cursor(key), Fault::none()], "list a --max 100"),
        (
            [Fault::user_field(0, "created_at", format!("{key:?}")), Fault::none()],
            "list a --keep-going",
        ),
    ] {
        let err = run_with(faults, line).err;
        assert!(!err.is_empty() && !err.contains(key), "{err}");
    }
}

#[test]
fn stderr_never_shows_a_custom_headers_value() {
    for (faults, line) in [
        (
            [Fault::cursor("hunter2"), Fault::reply(503, "bad key hunter2")],
            "list a --max-retries 0",
        ),
        (
            [Fault::user_field(0, "created_at", r#""hunter2""#), Fault::none()],
            "list a --keep-going",
        ),
    ] {
        let server = scripted(faults);
        let done =
            finish(command(&server, line).env("KEYCARD_API_CUSTOM_HEADERS", "X-Key: hunter2"));
        done.assert(1, &[if line.contains("keep") { "created_at" } else { "[redacted]" }]);
        assert!(!done.err.contains("hunter2"), "{}", done.err);
    }
}

#[test]
fn keep_going_names_the_user_and_the_field_but_never_shows_a_token() {
    let token = "fake-token-1";
    let field = |name, value: Value| Fault::user_field(1, name, value.to_string());
    let only = |user: Value| {
        ok(&json!({ "items": [user], "page_info": page_json(&[], None)["page_info"] }))
    };
    for (fault, words) in [
        (field("created_at", json!(token)), "the user \"user-0000002\": created_at "),
        (
            field("permissions", json!({ token: { token: token } })),
            "\"user-0000002\": permissions ",
        ),
        (field("id", json!([token])), "a user with no ID: id "),
        (only(json!({ "note": token })), "a user with no ID: missing field `id`"),
        (only(json!(token)), "a user with no ID: it is not an object"),
    ] {
        let server = scripted([Fault::none(), fault]);
        let mut list = command(&server, "list a --keep-going");
        list.env("KEYCARD_API_CLIENT_ID", FakeServer::CLIENT_ID);
        let passed = finish(list.env("KEYCARD_API_CLIENT_SECRET", FakeServer::CLIENT_SECRET));
        passed.assert(1, &[words, "1 user could not be read"]);
        assert!(server.requests()[1].header("authorization").unwrap().ends_with(token));
        assert!(!passed.err.contains(token), "{}", passed.err);
    }
    let with_key = run_with([field("created_at", json!("last week"))], "list a --keep-going");
    with_key.assert(1, &["created_at has an unexpected value"]);
    assert!(!with_key.err.contains("last week"), "{}", with_key.err);
}

#[test]
fn verbose_says_why_it_waits_and_for_how_long() {
    let limited = || [Fault::status(429).header("Retry-After-Ms", "20")];
    run_with(limited(), "list a --verbose").assert(0, &["retrying in 0.02 s", "429", "250 users"]);
    assert_eq!(run_with(limited(), "list a").err, "");
}

#[test]
fn messages_name_flags_and_not_the_librarys_settings() {
    let wait = |seconds| [Fault::status(429).header("Retry-After", seconds)];
    let huge = [Fault::reply(200, "{}").header("Content-Length", "209715200")];
    for (failed, word) in [
        (
            run_with(wait("61"), "list a"),
            "60s; run again after that time, or raise --max-retry-after",
        ),
        (
            run_with(wait("1"), "list a --max-retry-after 0.5"),
            "500ms; run again after that time, or raise --max-retry-after",
        ),
        (run_with(huge, "list a"), "--page-size"),
        (run_with([Fault::status(404)], "list a"), "keycard-users zone"),
        (run_with([Fault::status(404)], "zone a"), "keycard-users list"),
    ] {
        failed.assert(1, &[word]);
        assert!(!failed.err.contains("max_") && !failed.err.contains("::"), "{}", failed.err);
    }
}

#[test]
fn keep_going_skips_a_number_that_is_out_of_range() {
    for route in ["list", "zone"] {
        let odd = [Fault::user_field(1, "email", "1e999")];
        let passed = run_with(odd, &format!("{route} a --keep-going"));
        passed.assert(1, &["user-0000002", "1 user could not be read"]);
        assert_eq!(numbers(&passed.out).len(), 249);
    }
}
