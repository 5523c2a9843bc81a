//! `fetch_all`, `skip`, `step_by` and `nth` all show the error that ends a listing.

use std::fmt::Debug;

use fastrand::Rng;
use keycard_client::list::{Request, Route};
use keycard_client::testing::{FakeServer, Fault};
use keycard_client::{Error, ErrorKind};
use serde_json::Value;

use crate::support::*;

/// A server of 250 users that refuses the request for this page, counted from 0.
fn failing_at(page: usize) -> FakeServer {
    let server = server(250);
    server.script(vec![Fault::none(); page].into_iter().chain([Fault::status(403)]));
    server
}

#[track_caller]
fn assert_refused<T>(items: impl IntoIterator<Item = Result<T, Error>>) {
    let error = items.into_iter().collect::<Result<Vec<T>, Error>>().err();
    assert_eq!(error.and_then(|error| error.status()), Some(403));
}

#[test]
fn a_refused_first_page_is_not_an_empty_list() {
    let users = |server: &FakeServer| server.client().users("acme").iter();
    for skipped in [1, 2, 20] {
        assert_refused(users(&failing_at(0)).skip(skipped).take(20));
        assert_refused(zone(&failing_at(0)).require_count().iter().skip(skipped).take(20));
        assert_refused(users(&failing_at(0)).skip(skipped).step_by(3));
        assert_refused(users(&failing_at(0)).step_by(3).nth(skipped));
    }
    assert_refused(users(&failing_at(0)).step_by(3).skip(1));
    assert_refused(failing_at(0).client().list::<Value>("/organizations").iter().skip(1));
}

#[test]
fn a_refused_second_page_is_not_a_short_list() {
    let users = |server: &FakeServer| server.client().users("acme");
    assert_refused(users(&failing_at(1)).iter().step_by(7));
    assert_refused(users(&failing_at(1)).iter().nth(150));
    assert_refused(users(&failing_at(1)).iter().nth(usize::MAX));
    assert_refused(users(&failing_at(1)).pages().skip(2));
    assert_refused(zone(&failing_at(1)).pages().step_by(2));
}

#[test]
fn a_truncated_list_shows_when_its_last_page_is_skipped() {
    let server = server(250);
    server.script([Fault::end_early()]);
    let rest = zone(&server).require_count().iter().skip(120).collect::<Result<Vec<_>, _>>();
    assert_eq!(rest.unwrap_err().kind(), ErrorKind::Pagination);
}

#[test]
fn the_error_shows_twice_after_nth_and_once_in_a_plain_loop() {
    let server = failing_at(1);
    let mut users = server.client().users("acme").iter();
    assert!(users.nth(150).unwrap().is_err());
    let cursor = users.resume_cursor().unwrap().to_owned();
    assert!(users.nth(9).unwrap().is_err());
    assert!(users.nth(9).is_none() && users.next().is_none());
    assert_eq!(whole(server.client().users("acme").after(cursor)), ids(101..=250));

    let server = failing_at(1);
    let mut users = server.client().users("acme").iter();
    assert_eq!(users.by_ref().filter(Result::is_err).count(), 1);
    assert!(users.nth(1).is_none());
}

#[derive(Clone, Copy, Debug)]
enum Adapter {
    Skip(usize),
    StepBy(usize),
}

/// Reads what a chain of up to two adapters yields. They are not boxed, because a box would hide
/// the `fold` and `try_fold` with which each one skips.
fn read<T>(items: impl Iterator<Item = T>, chain: &[Adapter], reader: usize) -> Vec<T> {
    fn last<T>(items: impl Iterator<Item = T>, chain: &[Adapter], reader: usize) -> Vec<T> {
        match chain.first() {
            Some(&Adapter::Skip(n)) => consume(items.skip(n), reader),
            Some(&Adapter::StepBy(n)) => consume(items.step_by(n), reader),
            None => consume(items, reader),
        }
    }
    match chain {
        [Adapter::Skip(n), rest @ ..] => last(items.skip(*n), rest, reader),
        [Adapter::StepBy(n), rest @ ..] => last(items.step_by(*n), rest, reader),
        [] => consume(items, reader),
    }
}

/// Readers 0 to 2 use `next`, `fold` and `try_fold`. Each higher one calls `nth` until the end.
fn consume<T>(mut items: impl Iterator<Item = T>, reader: usize) -> Vec<T> {
    let mut seen = Vec::new();
    match reader {
        0 => seen.extend(std::iter::from_fn(|| items.next())),
        1 => items.for_each(|item| seen.push(item)),
        2 => assert!(items.all(|item| {
            seen.push(item);
            true
        })),
        _ => seen.extend(std::iter::from_fn(|| items.nth(reader - 3))),
    }
    seen
}

#[test]
fn a_chain_yields_what_it_would_from_a_vector_and_then_the_error() {
    let server = server(23);
    let request = server.client().users("acme").page_size(5);
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let adapter = |rng: &mut Rng| match rng.bool() {
            true => Adapter::Skip(rng.usize(..12)),
            false => Adapter::StepBy(rng.usize(1..8)),
        };
        let chain: Vec<Adapter> = (0..rng.usize(..=2)).map(|_| adapter(&mut rng)).collect();
        let (reader, by_page) = (rng.usize(..8), rng.bool());
        // There are five pages, so 5 means that none fails.
        let failing_page = rng.usize(..=5);
        let case = format!("seed {seed}: {chain:?}, reader {reader}, page {failing_page}");

        // Here the adapters discard two items in a row, which is the limit that the manual gives.
        let discards_twice = matches!(chain[..], [Adapter::StepBy(_), Adapter::Skip(2..)]);
        if discards_twice && failing_page == 0 && matches!(reader, 1 | 2) {
            continue;
        }
        if failing_page < 5 {
            server
                .script(vec![Fault::none(); failing_page].into_iter().chain([Fault::status(403)]));
        }

        let arrived = ids(1..=23.min(5 * failing_page));
        let (found, expected): (Vec<Result<String, Error>>, Vec<String>) = if by_page {
            let pages = read(request.clone().pages(), &chain, reader).into_iter();
            let firsts = pages.map(|page| Ok(page?.items()[0].id().to_owned()));
            (firsts.collect(), read(arrived.into_iter().step_by(5), &chain, reader))
        } else {
            let users = read(request.clone().iter(), &chain, reader).into_iter();
            let ids = users.map(|user| Ok(user?.id().to_owned()));
            (ids.collect(), read(arrived.into_iter(), &chain, reader))
        };
        let (items, errors) = found.split_at(expected.len());
        assert!(items.iter().map(|id| id.as_ref().unwrap()).eq(&expected), "{case}");
        assert!(errors.iter().all(Result::is_err), "{case}");
        let shown = if failing_page < 5 { 1..=2 } else { 0..=0 };
        assert!(shown.contains(&errors.len()), "{case}: {errors:?}");
    }
}

#[track_caller]
fn assert_all_or_the_error<R: Route, T: Debug + PartialEq>(
    server: &FakeServer,
    request: Request<R, T>,
) {
    let one_by_one: Vec<T> = request.clone().iter().map(Result::unwrap).collect();
    assert_eq!(one_by_one.len(), 250);
    assert_eq!(request.clone().fetch_all().unwrap(), one_by_one);
    for (page, fault, kind) in [
        (0, Fault::status(403), ErrorKind::Auth),
        (2, Fault::status(403), ErrorKind::Auth),
        (1, Fault::repeat_users(1), ErrorKind::Pagination),
    ] {
        let sent = server.requests().len();
        server.script(vec![Fault::none(); page].into_iter().chain([fault]));
        assert_eq!(request.clone().fetch_all().unwrap_err().kind(), kind);
        assert_eq!(server.requests().len(), sent + page + 1);
    }
}

#[test]
fn on_every_route_and_for_any_type() {
    let server = server(250);
    let client = server.client();
    assert_all_or_the_error(&server, client.users("acme"));
    assert_all_or_the_error(&server, client.users("acme").read_as::<Value>());
    assert_all_or_the_error(&server, zone(&server).require_count());
    assert_all_or_the_error(&server, zone(&server).read_as::<Value>());
    assert_all_or_the_error(&server, client.list::<Value>("/organizations/acme/users"));
    assert_all_or_the_error(&server, client.zone_list::<Value>("/zones/fake-zone/users"));
}

#[test]
fn it_makes_no_check_of_its_own_and_misses_none_after_the_last_page() {
    assert!(zone(&server(0)).fetch_all().unwrap().is_empty());
    let server = server(250);
    server.script([Fault::end_early(), Fault::end_early()]);
    assert_eq!(zone(&server).without_count().fetch_all().unwrap().len(), 100);
    let error = zone(&server).require_count().fetch_all().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Pagination);
}
