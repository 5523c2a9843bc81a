//! The checks of what the recipes need: roles, lookups, a whole listing, and a zone that has everyone.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use serde_json::{Value, json};

use super::assumptions::on_zone;
use super::run;
use super::service::{Change, Exchange, number_of, service};

#[test]
fn roles_or_expansions_are_refused_missing_or_unreadable() {
    let refuses = |applies: fn(&Exchange) -> bool, words: &[&str]| {
        let service = service(250, move |it| {
            if applies(it) {
                it.refuse(400, "bad")
            }
        });
        run(&service.url).assert("ooooo oooo dooo", words);
    };
    refuses(|it| it.has("role_source"), &["HTTP 400", "`--has-role`"]);
    refuses(|it| it.has("role_source") && it.expands("total_count"), &["HTTP 400"]);
    refuses(|it| it.expands("groups"), &["HTTP 400"]);
    refuses(|it| it.expands("session_count"), &["HTTP 400"]);
    refuses(|it| it.expands("grant_count"), &["HTTP 400"]);
    refuses(|it| it.expands("credentials"), &["HTTP 400"]);

    // User 200 is not on the first page.
    for (number, field, value, words) in [
        (1, "role_assignments", grant_without_source(), "unreadable role_assignments ("),
        (200, "role_assignments", grant_without_source(), "unreadable role_assignments."),
        (200, "role_assignments", Value::Null, "a user came without `role_assignments`"),
        (2, "groups", json!(["staff"]), "unreadable groups"),
        (2, "session_count", json!("2"), "unreadable session_count"),
        (2, "credentials", json!([{}]), "unreadable credentials"),
    ] {
        let service = service(250, move |it| {
            if it.has("role_source") {
                for user in it.users().iter_mut().filter(|user| number_of(user) == number) {
                    user[field] = value.clone();
                }
            }
        });
        run(&service.url).assert("ooooo oooo dooo", &[words]);
    }
    on_zone(|it| it.set("role_assignments", Value::Null), "oooo dooo", &["no user came with"]);
}

fn grant_without_source() -> Value {
    json!([{ "role_id": "r", "role_identifier": "admin", "role_owner_type": "platform" }])
}

#[test]
fn an_expansion_that_never_came_is_a_remark() {
    let service = service(3, |it| it.query.retain(|pair| pair.1 != "groups"));
    let done = run(&service.url);
    done.assert("ooooo oooo oooo", &[]);
    let remark =
        ". No user came with `groups`. `group` and `--group` fail on a user who has no `groups`.";
    assert!(done.assumptions()[9].ends_with(remark), "{}", done.out);
}

#[test]
fn the_email_filter_is_ignored_refused_or_finds_nobody() {
    let cases: [(Change, &str); 6] = [
        (|it| *it.count() = json!(250), "counted more users than it found"),
        (|it| it.ignore("filter[email]"), "the filter was ignored"),
        (|it| it.query.push(("filter[email]".into(), "bo.2@example.com".into())), "was ignored"),
        (|it| it.users().push(json!({ "id": "no-address" })), "other users"),
        (|it| it.users().clear(), "missed a user's exact address"),
        (|it| it.refuse(400, "bad"), "HTTP 400"),
    ];
    for (change, words) in cases {
        let service = service(250, move |it| {
            if it.has("filter[email]") {
                change(it)
            }
        });
        let done = run(&service.url);
        done.assert("ooooo oooo odoo", &[words, "`exact_email`"]);
        assert!(done.facts()[0].contains("? Cannot tell"), "{}", done.out);
    }
}

#[test]
fn a_cursor_loses_users_after_the_first_few_pages() {
    for users in [7, 12, 250, 800] {
        let service = service(users, |it| {
            if it.is_for_zone() && it.has("after") {
                let starts_late = it.users().first().is_some_and(|user| number_of(user) > 3);
                it.users().drain(..usize::from(starts_late));
            }
        });
        let done = run(&service.url);
        done.assert("ooooo oooo oodc", &[&format!(" came, and the count was {users}. ")]);
        assert!(!done.conclusion().contains("again"), "{}", done.out);
    }
}

#[test]
fn a_whole_listing_repeats_a_user_ends_early_or_goes_past_its_count() {
    let cases: [(Change, &str, bool); 5] = [
        (|it| it.users()[0]["id"] = json!("user-0000001"), "a user came twice", true),
        (|it| it.users().retain(|user| number_of(user) != 200), "249 users came", true),
        (|it| it.body()["pagination"]["after_cursor"] = Value::Null, "32 users came", false),
        (|it| *it.count() = Value::Null, "it had no count", false),
        (|it| *it.count() = json!(200), "250 users came, and the count was 200", false),
    ];
    for (change, words, suggests_a_second_run) in cases {
        let service = service(250, move |it| {
            if it.has("role_source") && it.expands("total_count") {
                change(it)
            }
        });
        let done = run(&service.url);
        done.assert("ooooo oooo oodc", &[words, "recipes and `--strict` will fail"]);
        assert_eq!(done.conclusion().contains("again"), suggests_a_second_run, "{}", done.out);
    }
    let undercounts: Change = |it| {
        if *it.count() == 250 {
            *it.count() = json!(150)
        }
    };
    on_zone(undercounts, "oooo oodc", &["went on past its count of 150"]);
}

#[test]
fn a_full_last_page_may_be_followed_by_an_empty_one() {
    for users in [8, 16, 240] {
        let service = service(users, |it| {
            if it.is_for_zone() && it.value("after") == Some("end") {
                it.ignore("after");
                it.users().clear();
                it.body()["pagination"]["after_cursor"] = Value::Null;
            } else if it.is_for_zone() && !it.has("filter[id]") {
                let is_full = it.users().len().to_string() == it.value("limit").unwrap();
                let cursor = &mut it.body()["pagination"]["after_cursor"];
                if is_full && cursor.is_null() {
                    *cursor = json!("end");
                }
            }
        });
        run(&service.url).assert("ooooo oooo oooo", &[]);
    }
}

#[test]
fn the_zone_has_only_some_of_the_organizations_users() {
    let strangers = |is_stranger: fn(usize) -> bool| {
        let service = service(250, move |it| {
            if it.is_for_users() {
                for user in it.users().iter_mut().filter(|user| is_stranger(number_of(user))) {
                    user["id"] = json!(format!("other-{}", number_of(user)));
                    user["email"] = json!("other@example.com");
                }
            }
        });
        run(&service.url)
    };
    let quarter = strangers(|number| number % 4 != 0);
    quarter.assert("ooooo oooo oood", &["lacks 188 of the 250 users", "may miss people"]);
    assert!(!quarter.conclusion().contains("again"), "{}", quarter.out);
    let one = strangers(|number| number == 100);
    one.assert("ooooo oooo oood", &["lacks 1 of the 250 users"]);
    assert!(one.conclusion().contains("joined or left"), "{}", one.out);

    let empty: Change = |it| {
        it.answer(200, json!({ "items": [], "pagination": { "total_count": 0 } }));
    };
    on_zone(empty, "cccc cccd", &["lacks 250 of the 250 users"]);
}

#[test]
fn other_ids_are_a_remark_if_the_addresses_match() {
    let other_ids: Change = |it| {
        if it.is_for_users() {
            for user in it.users() {
                user["id"] = json!(format!("other-{}", number_of(user)));
                user["email"] = json!(user["email"].as_str().map(str::to_uppercase));
            }
        }
    };
    let done = run(&service(12, other_ids).url);
    done.assert("ooooo oooo oooo", &[]);
    assert!(done.assumptions()[12].contains("The IDs differ for 12 users"), "{}", done.out);
    // User 25 has no address on the older route.
    let words = ["lacks 1 of the 30 users", "1 had only an ID to compare", "differ for 29 users"];
    run(&service(30, other_ids).url).assert("ooooo oooo oood", &words);
}

#[test]
fn the_lookup_by_id_is_as_large_as_the_mirrors() {
    static MOST: AtomicUsize = AtomicUsize::new(0);
    let reads_ten: Change = |it| {
        MOST.fetch_max(it.query.iter().filter(|pair| pair.0 == "filter[id]").count(), SeqCst);
        if it.has("filter[id]") {
            it.query.truncate(10);
        }
    };
    on_zone(reads_ten, "oood oooo", &["it left out "]);
    let recipe = include_str!("../../../docs/recipes.md");
    assert!(recipe.contains(&format!("IDS_AT_ONCE: usize = {};", MOST.load(SeqCst) - 2)));
}
