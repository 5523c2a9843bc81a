//! Seeded random walks and names. A failure prints its seed.

use fastrand::Rng;
use keycard_client::testing::Fault;
use keycard_client::{ErrorKind, Role, SortKey, UsersRequest, ZoneExpand};
use serde_json::Value;

use crate::support::*;

/// A fault after which the same request succeeds.
pub fn passing_fault(rng: &mut Rng) -> Fault {
    match rng.u8(..7) {
        0 => Fault::disconnect(),
        1 => Fault::cut_short(),
        2 => Fault::close_after_reply(),
        3 => Fault::status(429).header("Retry-After-Ms", "1"),
        4 => Fault::reply(504, "<html>").header("Content-Type", "text/html"),
        5 => Fault::raw("HTTP/1.1 200 OK\r\n\r\n{\"items\":["),
        _ => Fault::status(503),
    }
}

fn any_fault(rng: &mut Rng) -> Fault {
    match rng.u8(..12) {
        0 => Fault::status(400),
        1 => Fault::status(401),
        2 => Fault::reply(200, r#"{"items":[]}"#),
        3..7 => passing_fault(rng),
        _ => Fault::none(),
    }
}

/// Walks to the end, resuming after each error, and gives up after `max_errors` of them.
pub fn walk_with_resumes(
    mut request: UsersRequest,
    backward: bool,
    max_errors: usize,
) -> Vec<String> {
    let mut found = Vec::new();
    for _ in 0..=max_errors {
        let mut users = request.clone().iter();
        let (ids, error) = walk(&mut users);
        found.extend(ids);
        request = match (error, users.resume_cursor()) {
            (None, _) => return found,
            (_, Some(cursor)) if backward => request.before(cursor),
            (_, Some(cursor)) => request.after(cursor),
            (_, None) => request,
        };
    }
    panic!("more than {max_errors} errors");
}

#[test]
fn a_walk_with_its_resumes_gives_exactly_the_expected_users() {
    for seed in 0..200 {
        println!("seed {seed}");
        let rng = &mut Rng::with_seed(seed);
        let count = rng.usize(..=300);
        let server = server(count);
        let faults = rng.usize(..30);
        server.script((0..faults).map(|_| any_fault(rng)));

        let builder = if rng.bool() { server.client_builder() } else { service_account(&server) };
        let client = builder.max_retries(rng.u32(..3)).build().unwrap();
        let largest_page = if rng.bool() { 10 } else { 100 };
        let mut request = client.users("acme").page_size(rng.u32(1..=largest_page));
        let mut expected: Vec<usize> = (1..=count).collect();

        let backward = count > 0 && rng.bool();
        if backward || (count > 0 && rng.bool()) {
            let start = rng.usize(1..=count);
            let cursor = format!("users+{}/==", start - 1);
            request = if backward { request.before(cursor) } else { request.after(cursor) };
            expected =
                if backward { (1..start).rev().collect() } else { expected.split_off(start) };
        }
        let roles = [(Role::Admin, &[1][..]), (Role::Viewer, &[0, 5])];
        if let Some((role, last_digits)) = roles.get(rng.usize(..4)) {
            request = request.role(role.clone());
            expected.retain(|number| last_digits.contains(&(number % 10)));
        }
        assert_eq!(walk_with_resumes(request, backward, faults), ids(expected));
    }
}

/// What a correct server may do to one request.
fn harmless(rng: &mut Rng) -> Fault {
    match rng.u8(..8) {
        0 => passing_fault(rng),
        1 => Fault::user_field(rng.usize(..3), "name", r#"["Ada \ud83d",{"a":null}]"#),
        2 => Fault::user_field(rng.usize(..3), "created_at", r#""2025-03-04T05:06:07+0000""#),
        _ => Fault::none(),
    }
}

/// Walks one route, with random options and these faults. `make_fault` is told whether a count
/// will check the walk. Gives whether there was an error.
fn exact_or_error(seed: u64, make_fault: fn(&mut Rng, bool) -> Fault) -> bool {
    println!("seed {seed}");
    let rng = &mut Rng::with_seed(seed);
    let count = rng.usize(1..=220);
    let server = server(count);
    let client = server.client_builder().max_retries(20).build().unwrap();
    let (on_zone, filtered, untyped, size) = (rng.bool(), rng.bool(), rng.bool(), rng.u32(5..=100));
    let start = rng.usize(1..=count);
    let cursor = format!("{}+{}/==", if on_zone { "zone" } else { "users" }, start - 1);
    let (after, before, mut expected): (_, _, Vec<usize>) = match rng.u8(..4) {
        0 => (Some(cursor), None, (start + 1..=count).collect()),
        1 => (None, Some(cursor), (1..start).rev().collect()),
        _ => (None, None, (1..=count).collect()),
    };
    expected.retain(|n| !filtered || if on_zone { n % 3 == 0 } else { n % 10 == 1 });
    let counted = on_zone && after.is_none() && before.is_none();
    server.script((0..rng.usize(..8)).map(|_| make_fault(rng, counted)));

    macro_rules! run {
        ($request:expr) => {{
            let request = after.iter().fold($request.page_size(size), |r, cursor| r.after(cursor));
            let request = before.iter().fold(request, |r, cursor| r.before(cursor));
            if untyped { outcome(request.read_as::<Value>()) } else { outcome(request) }
        }};
    }
    let zone = client.zone_users("fake-zone").expand(ZoneExpand::TotalCount);
    let (found, error) = match (on_zone, filtered) {
        (true, true) => run!(zone.external(true).sort(SortKey::CreatedAt)),
        (true, false) => run!(zone),
        (false, true) => run!(client.users("acme").role(Role::Admin)),
        (false, false) => run!(client.users("acme")),
    };
    let expected = ids(expected);
    match &error {
        None => assert_eq!(found, expected),
        Some(error) => {
            assert!(matches!(error.kind(), ErrorKind::Pagination | ErrorKind::Decode), "{error}");
            assert!(expected.starts_with(&found), "{found:?}");
        }
    }
    error.is_some()
}

#[test]
fn a_correct_server_never_causes_an_error() {
    assert_eq!((0..200).find(|seed| exact_or_error(*seed, |rng, _| harmless(rng))), None);
}

#[test]
fn a_faulty_server_gives_the_exact_list_or_an_error() {
    let fault = |rng: &mut Rng, counted: bool| match rng.u8(..10) {
        0 => Fault::paging_off(),
        1 => Fault::ignore_filters(),
        2 => Fault::user_field(rng.usize(..3), "created_at", "null"),
        // Without a count, an early end looks like the end, and on a resumed walk's first page a
        // repeat looks like new users.
        3 if counted => Fault::end_early(),
        4 if counted => Fault::cursor(""),
        5 if counted => Fault::repeat_users(rng.usize(1..10)),
        _ => harmless(rng),
    };
    let errors = (0..400).filter(|seed| exact_or_error(*seed, fault)).count();
    assert!((50..350).contains(&errors), "{errors}");
}

fn any_text(rng: &mut Rng) -> String {
    let longest = if rng.bool() { 4 } else { 255 };
    let chars = (0..rng.usize(1..=longest)).map(|_| match rng.u8(..3) {
        0 => rng.char(..),
        1 => rng.char(..='\u{7f}'),
        _ => rng.choice(*b"%+&=/?#. 2e").unwrap().into(),
    });
    chars.collect()
}

#[test]
fn any_organization_and_any_cursor_arrive_unchanged() {
    let server = server(0);
    let client = server.client();
    for seed in 0..300 {
        println!("seed {seed}");
        let rng = &mut Rng::with_seed(seed);
        let [organization, ours, theirs] = [(); 3].map(|()| any_text(rng));
        if [".", ".."].contains(&&*organization) || ours == theirs {
            continue;
        }
        server.script([page(&[], Some(&theirs)), page(&[], None)]);
        whole(client.users(&organization).after(&ours));
        for (request, cursor) in server.requests().iter().rev().zip([theirs, ours]) {
            assert_eq!(request.query("after"), [cursor]);
            let path: Vec<_> = request.target().split(['/', '?']).collect();
            assert_eq!((path.len(), path[3]), (5, "users"));
            let name = percent_encoding::percent_decode_str(path[2]).decode_utf8().unwrap();
            assert_eq!(name, organization);
        }
    }
}
