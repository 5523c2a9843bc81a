//! Each fact follows the server, and none changes the status.

use serde_json::{Value, json};

use super::run;
use super::service::{Change, service};

#[test]
fn each_fact_has_every_answer() {
    let ignores_case: Change = |it| {
        for (_, value) in it.query.iter_mut().filter(|pair| pair.0 == "filter[email]") {
            *value = value.to_lowercase();
        }
    };
    let with_admin: Change = |it| {
        if it.value("role_source") == Some("all") {
            let role = json!([{ "role_owner_type": "platform", "role_identifier": "admin" }]);
            it.set("role_assignments", role);
        }
    };
    let cases: [(usize, Change, &str); 12] = [
        (0, |_| {}, "No,"),
        (0, ignores_case, "Yes."),
        (0, |it| it.ignore("filter[email]"), "Cannot tell: the filter returned other users"),
        (
            0,
            |it| {
                if it.has("filter[email]") {
                    it.users().clear()
                }
            },
            "Cannot tell: the filter did",
        ),
        (
            0,
            |it| {
                if it.has("filter[email]") {
                    it.refuse(403, "no")
                }
            },
            "Cannot tell. The request",
        ),
        (1, |_| {}, "Not on the first page"),
        (1, with_admin, "Yes."),
        (1, |it| it.set("role_assignments", Value::Null), "Cannot tell"),
        (
            1,
            |it| {
                if it.has("role_source") {
                    it.refuse(400, "bad")
                }
            },
            "Cannot tell",
        ),
        (2, |_| {}, "Yes."),
        (2, |it| it.set("authenticated_at", json!("last week")), "Not always"),
        (2, |it| it.set("authenticated_at", Value::Null), "Cannot tell"),
    ];
    for (fact, change, answer) in cases {
        let done = run(&service(5, move |it| {
            if it.is_for_zone() {
                change(it)
            }
        })
        .url);
        done.assert("ooooo oooo", &[]);
        assert!(done.facts()[fact].contains(&format!("? {answer}")), "{answer}: {}", done.out);
    }
}
