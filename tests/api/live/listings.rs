//! Both routes are listed beyond their first page, and the conclusion says how much was seen.

use keycard_client::testing::Fault;
use serde_json::{Value, json};

use super::assumptions::{pagination_disabled, run_on_zone};
use super::conclusion::assert_concludes;
use super::run;
use super::service::{Change, Exchange, number_of, service};
use crate::support::server;

/// Makes the route of this request end after its first `users`.
fn end_after(users: usize, it: &mut Exchange) {
    let is_at_end = it.users().last().is_some_and(|user| number_of(user) >= users);
    it.users().retain(|user| number_of(user) <= users);
    if it.is_for_zone() && it.count().as_u64() > Some(users as u64) {
        *it.count() = json!(users);
    }
    if is_at_end && it.is_for_zone() {
        it.body()["pagination"]["after_cursor"] = Value::Null;
    } else if is_at_end {
        it.body()["page_info"]["has_next_page"] = json!(false);
    }
}

fn change_user_200(it: &mut Exchange, change: impl Fn(&mut Value)) {
    it.users().iter_mut().filter(|user| number_of(user) == 200).for_each(change);
}

#[test]
fn a_zone_that_has_only_the_first_members_differs() {
    let with_zone_of = |users| {
        let service = service(2000, move |it| {
            if it.is_for_zone() {
                end_after(users, it)
            }
        });
        run(&service.url)
    };
    let done = with_zone_of(120);
    done.assert("ooooo oooo oood", &["lacks 680 of the 800 users"]);
    let said = ["zone route gave 120 users.", "the first 800 users.", "rely on its completeness"];
    assert_concludes(&done, &said, &["for an audit"]);

    let done = with_zone_of(800);
    assert!(done.assumptions()[12].ends_with("only the first 800 of them."), "{}", done.out);
}

#[test]
fn a_zone_may_have_more_users_and_the_conclusion_gives_both_numbers() {
    let service = service(250, |it| {
        if it.is_for_users() {
            end_after(100, it)
        }
    });
    let done = run(&service.url);
    done.assert("ooooo oooo oooo", &[]);
    assert_concludes(&done, &["zone route gave 250 users. The older route gave 100 users."], &[]);
}

#[test]
fn a_listing_that_was_cut_off_says_so_and_gives_the_count() {
    let done = run(server(2000).url());
    done.assert("ooooo oooo oocc", &[]);
    assert_concludes(&done, &["the first 800 users, and its count was 2000."], &[]);
    assert_eq!(done.conclusion().matches("the first 800").count(), 2);
}

#[test]
fn a_user_after_the_first_page_is_decoded_on_either_route() {
    type Edit = fn(&mut Value);
    let cases: [(bool, Edit, &str); 7] = [
        (false, |user| user["source"] = Value::Null, "unreadable source."),
        (false, |user| user["updated_at"] = json!("today"), "unreadable updated_at."),
        (false, |user| drop(user.as_object_mut().unwrap().remove("source")), "unreadable source."),
        (false, |user| user["status"] = json!("locked"), "`locked`"),
        (true, |user| user["email"] = Value::Null, "unreadable email."),
        (true, |user| user["zone_id"] = json!(1), "unreadable zone_id."),
        (true, |user| drop(user.as_object_mut().unwrap().remove("email")), "unreadable email."),
    ];
    for (is_zone, edit, words) in cases {
        let service = service(250, move |it| {
            if it.path.ends_with("/users") && it.is_for_zone() == is_zone {
                change_user_200(it, edit)
            }
        });
        let done = run(&service.url);
        done.assert(if is_zone { "ooooo dooo cooo" } else { "doooo oooo oooo" }, &[words]);
        let route = if is_zone { "zone" } else { "older" };
        let said = format!("On the {route} route, do not rely on reading its users.");
        assert_concludes(&done, &[&said], &[&format!("{route} route works"), "rely on roles"]);
    }
}

#[test]
fn a_number_that_plain_json_cannot_hold_is_reported_under_decoding_too() {
    let server = server(250);
    // The token, the organization and the first page come before.
    server.script(vec![Fault::none(); 3]);
    server.script([Fault::user_field(5, "source", "1e999")]);
    run(server.url()).assert("ddooo oooo oooo", &["unreadable source."]);
}

#[test]
fn the_older_route_may_go_wrong_after_its_first_page() {
    let cases: [(Change, &str); 2] = [
        (|it| it.users()[0]["id"] = json!("user-0000001"), "a user came twice"),
        (|it| it.refuse(400, "expired"), "HTTP 400"),
    ];
    for (change, words) in cases {
        let service = service(250, move |it| {
            if it.is_for_users() && it.has("after") && it.value("limit") == Some("100") {
                change(it)
            }
        });
        let done = run(&service.url);
        done.assert("odooo oooo oooo", &[words]);
        let said = ["gave 100 users before its listing failed", "do not rely on its pagination"];
        assert_concludes(&done, &said, &["older route works"]);
    }
}

#[test]
fn a_zone_user_without_a_status_is_a_remark() {
    let done = run_on_zone(250, |it| change_user_200(it, |user| user["status"] = Value::Null));
    done.assert("ooooo oooo oooo", &[]);
    assert!(done.assumptions()[5].ends_with("which the build script needs."), "{}", done.out);
}

#[test]
fn users_have_come_even_if_no_check_is_ok() {
    let service = service(250, |it| {
        if it.is_for_users() {
            it.refuse(404, "not_found")
        } else if it.is_for_zone() {
            pagination_disabled(it);
            it.set("status", json!("locked"));
        }
    });
    let done = run(&service.url);
    done.assert("dcccc dddd dddc", &[]);
    let said =
        ["The zone route gave 100 users", "do not rely on reading its users, its pagination"];
    assert_concludes(&done, &said, &["Nothing was checked", "works"]);
}

#[test]
fn without_users_it_names_the_commands_that_show_the_servers_message() {
    let service = service(250, |it| {
        if it.value("limit").is_some_and(|limit| limit.parse::<u32>().unwrap() > 50) {
            it.refuse(400, "too_many")
        }
    });
    let done = run(&service.url);
    done.assert("dcccc dccc cccc", &["HTTP 400"]);
    let said = ["run `keycard-users zone ORG`.", "run `keycard-users list ORG`."];
    assert_concludes(&done, &said, &["Admin", "access"]);
}
