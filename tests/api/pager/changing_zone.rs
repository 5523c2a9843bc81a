//! Seeded walks of a zone whose users join, leave and change their sort key between pages.

use std::collections::{BTreeSet, HashSet};
use std::io::{BufReader, Write};
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use keycard_client::ErrorKind;
use serde_json::{Value, json};

use crate::support::relay::{listen, read_message};
use crate::support::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Counting {
    EveryPage,
    FirstPage,
    Never,
}

struct Directory {
    rng: Rng,
    /// Each user's sort key and ID.
    users: BTreeSet<(u32, u32)>,
    /// Who has been there from the start.
    stayed: HashSet<u32>,
    page_size: usize,
    /// Whether a cursor is a position, and not a sort key.
    by_offset: bool,
    counting: Counting,
    /// The page after which the server wrongly says that the list has ended.
    ends_after: usize,
    sent: Vec<u32>,
    counts: Vec<Option<usize>>,
}

impl Directory {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let page_size = rng.usize(30..=100);
        let size = rng.u32(3..9) * page_size as u32 + rng.u32(..30);
        Self {
            users: (0..size).map(|id| (rng.u32(..), id)).collect(),
            stayed: (0..size).collect(),
            page_size,
            by_offset: rng.bool(),
            counting: [Counting::EveryPage, Counting::FirstPage, Counting::Never][rng.usize(..3)],
            ends_after: if rng.u8(..6) == 0 { 2 } else { usize::MAX },
            sent: Vec::new(),
            counts: Vec::new(),
            rng,
        }
    }

    /// Up to two changes for each page of 30 to 100 users.
    fn change(&mut self) {
        for _ in 0..self.rng.u8(..3) {
            let someone = *self.users.iter().nth(self.rng.usize(..self.users.len())).unwrap();
            match self.rng.u8(..5) {
                0 | 1 => assert!(self.users.insert((self.rng.u32(..), self.rng.u32(10_000..)))),
                2 | 3 => {
                    self.users.remove(&someone);
                    self.stayed.remove(&someone.1);
                }
                _ => {
                    self.users.remove(&someone);
                    self.users.insert((self.rng.u32(..), someone.1));
                }
            }
        }
    }

    fn page(&mut self, after: Option<usize>) -> Value {
        let start = match after {
            None => 0,
            Some(cursor) => {
                self.change();
                let passed = self.users.iter().filter(|user| user.0 as usize <= cursor).count();
                if self.by_offset { cursor } else { passed }
            }
        };
        let page: Vec<_> = self.users.iter().skip(start).take(self.page_size).copied().collect();
        let counts = self.counting == Counting::EveryPage
            || (self.counting == Counting::FirstPage && after.is_none());
        let count = counts.then_some(self.users.len());
        self.counts.push(count);
        self.sent.extend(page.iter().map(|user| user.1));

        let end = start + page.len();
        let cursor = (end < self.users.len() && self.counts.len() < self.ends_after)
            .then(|| if self.by_offset { end } else { page[page.len() - 1].0 as usize });
        json!({
            "items": page.iter().map(|user| json!({ "id": user.1.to_string() })).collect::<Vec<_>>(),
            "pagination": { "after_cursor": cursor.map(|at| at.to_string()), "total_count": count },
        })
    }
}

#[test]
fn a_list_that_moves_fails_on_a_repeat_a_large_loss_or_fewer_users_than_the_lowest_count() {
    let shared = Arc::new(Mutex::new(Directory::new(0)));
    let directory = Arc::clone(&shared);
    let address = listen(move |_, mut stream| {
        let mut requests = BufReader::new(stream.try_clone()?);
        loop {
            let request = read_message(&mut requests)?;
            let after = request.split_once("after=").map(|(_, rest)| rest.split('&').next());
            let body = directory.lock().unwrap().page(after.map(|at| at.unwrap().parse().unwrap()));
            let body = body.to_string();
            let reply = format!("HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n{body}", body.len());
            stream.write_all(reply.as_bytes())?;
        }
    });
    let client = builder_for(&format!("http://{address}")).build().unwrap();

    let (mut repeats, mut right, mut stopped, mut far_short) = (0, 0, 0, 0);
    for seed in 0..600 {
        println!("seed {seed}");
        *shared.lock().unwrap() = Directory::new(seed);
        let request = client.zone_users("z").read_as::<Value>();
        let (found, error) = outcome(request);
        assert!(error.iter().all(|error| error.kind() == ErrorKind::Pagination), "{error:?}");

        let Directory { sent, stayed, counts, counting, .. } = &*shared.lock().unwrap();
        let came: HashSet<u32> = sent.iter().copied().collect();
        assert_eq!(found.iter().collect::<HashSet<_>>().len(), found.len());
        if came.len() < sent.len() {
            repeats += 1;
            assert!(error.is_some());
        } else if came.is_superset(stayed) {
            right += 1;
            // Someone who joins behind the cursor is counted, but cannot arrive.
            let is_short = counts.iter().flatten().min().is_some_and(|count| came.len() < *count);
            stopped += usize::from(is_short);
            assert_eq!(error.is_some(), is_short, "{error:?}");
        } else if came.len() * 100 < stayed.len() * 85 && *counting != Counting::Never {
            far_short += 1;
            assert!(error.is_some());
        }
        if error.is_none() {
            assert_eq!(found, sent.iter().map(u32::to_string).collect::<Vec<_>>());
        }
    }
    println!(
        "{repeats} with a repeat, {right} right, {stopped} of them stopped, {far_short} far short"
    );
    assert!(repeats > 50 && right - stopped > 50 && stopped > 10 && far_short > 20);
}
