//! Seeded random walks and names. A failure prints its seed.

use fastrand::Rng;
use keycard_client::testing::Fault;
use keycard_client::{Role, UsersRequest};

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
