//! Each fact follows the server, and none changes the status.

use serde_json::{Value, json};

use super::assumptions::run_on_zone;
use super::service::{Change, Exchange, number_of, service};
use super::{Run, run};

fn with_zone(users: usize, change: impl Fn(&mut Exchange) + Send + Sync + 'static) -> Run {
    let done = run_on_zone(users, change);
    done.assert("ooooo oooo oooo", &[]);
    done
}

fn has_other_case(it: &Exchange) -> bool {
    it.value("filter[email]").is_some_and(|address| address.starts_with('A'))
}

#[test]
fn each_fact_has_every_answer() {
    let ignores_case: Change = |it| {
        for (_, value) in it.query.iter_mut().filter(|pair| pair.0 == "filter[email]") {
            *value = value.to_lowercase();
        }
    };
    let falls_back_on_everyone: Change = |it| {
        if has_other_case(it) {
            it.ignore("filter[email]")
        }
    };
    let refuses_capitals: Change = |it| {
        if has_other_case(it) {
            it.refuse(403, "no")
        }
    };
    let search_ignores_case: Change = |it| {
        for (_, value) in it.query.iter_mut().filter(|pair| pair.0 == "query[email]") {
            *value = value.to_lowercase();
        }
    };
    let search_finds_nobody: Change = |it| {
        if it.has("query[email]") {
            it.users().clear()
        }
    };
    let cases: [(usize, Change, &str); 14] = [
        (0, |_| {}, "No,"),
        (0, ignores_case, "Yes."),
        (0, falls_back_on_everyone, "Cannot tell. But the filter was ignored"),
        (0, refuses_capitals, "Cannot tell. The request"),
        (1, |_| {}, "None, among 5 users."),
        (2, |_| {}, "Yes."),
        (2, |it| it.ignore("role_source"), "No, so nothing shows that `role_source=all` works."),
        (3, |_| {}, "Yes."),
        (3, |it| it.set("authenticated_at", json!("last week")), "Not always"),
        (3, |it| it.set("authenticated_at", Value::Null), "Cannot tell"),
        (4, |_| {}, "No."),
        (4, search_ignores_case, "Yes."),
        (4, |it| it.ignore("query[email]"), "Cannot tell: the search returned other users"),
        (4, search_finds_nobody, "Cannot tell: the search missed"),
    ];
    for (fact, change, answer) in cases {
        let done = with_zone(5, change);
        assert!(done.facts()[fact].contains(&format!("? {answer}")), "{answer}: {}", done.out);
    }
}

pub fn grant(owner: &str, name: &str, scope: Value) -> Value {
    json!({
        "role_id": "r", "role_identifier": name, "role_owner_type": owner, "source": "user",
        "scope": scope,
    })
}

#[test]
fn the_platforms_roles_are_named_from_the_whole_listing_and_no_customers() {
    for admin in ["org-owner", "admin"] {
        let done = with_zone(250, move |it| {
            let scope = json!({ "id": "z", "type": "zone" });
            if it.has("role_source") {
                it.set("role_assignments", json!([]));
            }
            for user in it.users().iter_mut().filter(|user| number_of(user) == 200) {
                user["role_assignments"] = json!([
                    grant("platform", admin, scope.clone()),
                    grant("platform", admin, Value::Null),
                    grant("platform", "viewer", scope.clone()),
                    grant("customer", "admin", Value::Null),
                    grant("customer", "merger", Value::Null),
                ]);
            }
        });
        let answer = format!("? Without a scope: `{admin}`. Only with a scope: `viewer`.");
        assert!(done.facts()[1].ends_with(&answer), "{}", done.out);
        assert_eq!(done.conclusion().contains("check that name"), admin != "admin");
    }
}

#[test]
fn without_roles_their_facts_are_unknown() {
    let refuses = service(5, |it| {
        if it.has("role_source") {
            it.refuse(400, "bad")
        }
    });
    let done = run(&refuses.url);
    assert_eq!(done.out.matches("? Cannot tell: no user came with roles.").count(), 2);
}
