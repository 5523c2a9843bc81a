//! Each check fails against a server that breaks its assumption, and the other checks do not.

use serde_json::{Value, json};

use super::service::{Change, Exchange, service};
use super::{Run, run};

#[track_caller]
fn on_users(change: Change, verdicts: &str, words: &[&str]) {
    let service = service(250, move |it| {
        if it.is_for_users() {
            change(it)
        }
    });
    // The zone's last check compares it with these users.
    let last = if verdicts == "dcccc" { 'c' } else { 'o' };
    run(&service.url).assert(&format!("{verdicts} oooo ooo{last}"), words);
}

/// Runs against a service whose zone alone is changed.
pub fn run_on_zone(users: usize, change: impl Fn(&mut Exchange) + Send + Sync + 'static) -> Run {
    let service = service(users, move |it| {
        if it.is_for_zone() {
            change(it)
        }
    });
    run(&service.url)
}

#[track_caller]
pub fn on_zone(change: Change, verdicts: &str, words: &[&str]) {
    run_on_zone(250, change).assert(&format!("ooooo {verdicts}"), words);
}

pub fn pagination_disabled(it: &mut Exchange) {
    it.query = vec![("limit".into(), "100".into())];
    it.body()["pagination"] = json!({ "total_count": 0 });
}

#[test]
fn the_older_route_is_retired_or_its_users_are_different() {
    on_users(|it| it.refuse(404, "not_found"), "dcccc", &["HTTP 404", "`not_found`", "will fail"]);
    on_users(|it| it.refuse(410, "gone"), "dcccc", &["HTTP 410", "request ID ", "no such route"]);
    on_users(|it| it.answer(200, json!([])), "dcccc", &["kind Decode", "will fail"]);
    on_users(
        |it| it.set("source", json!(1)),
        "doooo",
        &["unreadable source (", "UnreadableItem", "read_as"],
    );
    on_users(|it| it.set("status", json!("locked")), "doooo", &["`locked`", "may miss"]);
    let owner: Change = |it| {
        for user in it.users().iter_mut().filter(|user| user["id"] == "user-0000002") {
            user["role"] = json!("org_owner");
        }
        if it.has("role") {
            it.users().retain(|user| user["role"] != "org_owner");
        }
    };
    on_users(owner, "doooo", &["`org_owner`"]);
}

#[test]
fn a_new_field_is_named_and_is_no_failure() {
    let service = service(3, |it| {
        if it.path.ends_with("/users") {
            it.set("mfa_v2", json!(true))
        }
    });
    let done = run(&service.url);
    done.assert("ooooo oooo oooo", &[]);
    assert_eq!(done.out.matches("`extra` returns them: `mfa_v2`.").count(), 2, "{}", done.out);
}

#[test]
fn the_older_route_gives_wrong_pages() {
    let at_least_two: Change = |it| {
        if it.value("limit") == Some("1") && !it.has("before") {
            it.ignore("limit");
            it.query.push(("limit".into(), "2".into()));
        }
    };
    on_users(at_least_two, "odcoo", &["more users than its `limit`", "truncated"]);
    on_users(|it| it.ignore("limit"), "odcoo", &["more users than its `limit`"]);
    on_users(|it| it.ignore("after"), "odcoo", &["kind Pagination"]);
    let ends_early: Change = |it| {
        if it.has("after") {
            it.body()["page_info"]["has_next_page"] = json!(false);
        }
    };
    on_users(ends_early, "odooo", &["(2 against 3)"]);
}

#[test]
fn before_gives_other_users() {
    on_users(|it| it.ignore("before"), "oodoo", &["other users", "Do not list backward"]);
    on_users(
        |it| {
            if it.has("before") {
                it.users().reverse()
            }
        },
        "oodoo",
        &["another order"],
    );
    on_users(
        |it| {
            if it.has("before") {
                it.refuse(400, "bad")
            }
        },
        "oodoo",
        &["HTTP 400"],
    );
    on_users(|it| it.body()["page_info"]["has_prev_page"] = json!(false), "oodoo", &[]);
    on_users(|it| it.body()["page_info"]["start_cursor"] = Value::Null, "oodoo", &["start_cursor"]);
}

#[test]
fn role_gives_too_many_users_or_too_few() {
    on_users(|it| it.ignore("role"), "ooodo", &["kind Pagination", "List without `role`"]);
    on_users(
        |it| {
            if it.has("role") {
                it.set("role", json!("x"))
            }
        },
        "ooodo",
        &["another role"],
    );
    on_users(
        |it| {
            if it.has("role") {
                it.users().clear()
            }
        },
        "ooodo",
        &["left out a user"],
    );
}

#[test]
fn expand_has_another_spelling_or_no_effect() {
    on_users(|it| it.ignore("expand[]"), "ooood", &["had none. Plain `expand` adds them"]);
    let strict: Change = |it| {
        if it.has("expand[]") {
            it.refuse(400, "bad")
        }
    };
    on_users(strict, "ooood", &["HTTP 400", "Plain `expand` adds them"]);
    let neither: Change = |it| it.query.retain(|pair| !pair.0.starts_with("expand"));
    on_users(neither, "ooood", &["Plain `expand` fails too"]);
    on_users(|it| it.set("permissions", Value::Null), "ooood", &["only the page"]);
    on_users(|it| it.body()["permissions"] = Value::Null, "ooood", &["only the users"]);
}

#[test]
fn the_zone_is_missing_or_its_users_are_different() {
    for (change, words) in [
        ((|it| it.body()["zone_id"] = Value::Null) as Change, "no `zone_id`"),
        (|it| it.refuse(404, "not_found"), "HTTP 404"),
    ] {
        let service = service(250, move |it| {
            if it.path == "/organizations/acme" {
                change(it)
            }
        });
        run(&service.url).assert("ooooo dccc cccc", &[words, "recipes will fail"]);
    }
    on_zone(|it| it.refuse(404, "not_found"), "dccc cccc", &["HTTP 404", "recipes will fail"]);
    on_zone(
        |it| it.set("email_verified", json!("yes")),
        "dooo cooo",
        &["unreadable email_verified ("],
    );
    on_zone(|it| it.set("status", json!("locked")), "dooo oooo", &["`locked`"]);
}

#[test]
fn the_zone_gives_wrong_pages() {
    on_zone(
        |it| it.ignore("limit"),
        "odoo oocc",
        &["more users than its `limit`", "may fail or be truncated"],
    );
    on_zone(|it| it.ignore("after"), "odco oodc", &["kind Pagination"]);
    let ends_early: Change = |it| {
        if it.has("after") {
            it.body()["pagination"]["after_cursor"] = Value::Null
        }
    };
    on_zone(ends_early, "odoo oodc", &["(2 against 3)"]);
}

#[test]
fn a_zone_of_any_size_has_pagination_disabled() {
    for (users, verdicts) in
        [(1, "occoo oddc dcdc"), (5, "ooooo oddd dddc"), (250, "ooooo oddd dddc")]
    {
        let done = run_on_zone(users, pagination_disabled);
        done.assert(verdicts, &["a count of 0", "Ask Keycard to enable pagination"]);
        assert_eq!(done.out.contains("a page had 1 user."), users == 1, "{}", done.out);
        assert!(!done.out.contains(" 1 users") && !done.out.contains("again"), "{}", done.out);
    }
}

#[test]
fn a_count_of_0_that_was_not_requested_is_not_pagination_disabled() {
    let service = service(5, |it| {
        if it.is_for_zone() && it.count().is_null() {
            *it.count() = json!(0);
        }
    });
    run(&service.url).assert("ooooo oooo oooo", &[]);
}

#[test]
fn the_count_is_missing_or_is_no_total() {
    let cases: [(Change, &str); 6] = [
        (|it| *it.count() = Value::Null, "a page had no count"),
        (
            |it| {
                if it.has("after") {
                    *it.count() = Value::Null
                }
            },
            "a page had no count",
        ),
        (
            |it| {
                if it.has("after") {
                    *it.count() = json!(249)
                }
            },
            "counted [250, 249, 249]",
        ),
        (|it| *it.count() = json!(it.users().len()), "the count was 1, and a page had 100 users"),
        (|it| *it.count() = json!(0), "the count was 0"),
        (
            |it| {
                if it.value("expand[]") == Some("total_count") {
                    it.refuse(400, "bad")
                }
            },
            "HTTP 400",
        ),
    ];
    for (change, words) in cases {
        let service = service(250, move |it| {
            // A whole listing has a check of its own, and larger pages.
            if it.is_for_zone() && it.value("limit") == Some("1") {
                change(it);
            }
        });
        run(&service.url).assert("ooooo oodo oooo", &[words, "miss a truncated list"]);
    }
    let too_high = service(5, |it| {
        if it.is_for_zone() && *it.count() == 5 {
            *it.count() = json!(6);
        }
    });
    run(&too_high.url).assert("ooooo oodo oodc", &["the count was 6, and a page had 5 users"]);
}

#[test]
fn the_id_filter_gives_other_users_or_another_count() {
    let cases: [(Change, &str); 9] = [
        (|it| it.ignore("filter[id]"), "the filter was ignored"),
        (|it| it.users().extend(vec![json!({}); 50]), "the filter was ignored"),
        (|it| it.set("email", Value::Null), "a user has an unreadable"),
        (|it| it.users().truncate(1), "left out 20 of the 21 known"),
        (|it| it.users().clear(), "left out 21 of the 21 known"),
        (|it| it.refuse(404, "no_such_user"), "HTTP 404"),
        (|it| it.body()["pagination"]["after_cursor"] = json!("c"), "more users follow"),
        (|it| *it.count() = json!(250), "was 250"),
        (|it| *it.count() = Value::Null, "was missing"),
    ];
    for (change, words) in cases {
        let service = service(250, move |it| {
            if it.has("filter[id]") {
                change(it)
            }
        });
        run(&service.url).assert("ooooo oood oooo", &[words, "lookup by ID"]);
    }
}

#[test]
fn too_few_users_are_never_a_false_ok_or_a_false_differs() {
    for (users, verdicts) in [
        (0, "ccccc cccc cccc"),
        (1, "occoo occc ocoo"),
        (2, "ooooo oooc oooo"),
        (3, "ooooo oooo oooo"),
    ] {
        let done = run(&service(users, |_| {}).url);
        done.assert(verdicts, &[]);
        assert_eq!(done.conclusion().contains("could not run"), users < 3);
    }
    // This server ignores the entire query, so each `ok` but that of decoding would be false.
    for (users, verdicts) in
        [(0, "ccccc cccc ccdc"), (1, "occdd ocdc dcdc"), (2, "odcdd oddc dddc")]
    {
        run(&service(users, |it| it.query.clear()).url).assert(verdicts, &[]);
    }
    let ignores_before = service(2, |it| it.ignore("before"));
    run(&ignores_before.url).assert("oodoo oooc oooo", &[]);
}
