//! Arbitrary sequences of pages, through both routes' decoders and the pager.

use std::cell::RefCell;
use std::collections::HashSet;
use std::marker::PhantomData;

use serde::de::DeserializeOwned;

use super::replies::read;
use crate::message::headers::Headers;
use crate::message::query::Window;
use crate::message::reply::Head;
use crate::pager::{Fetched, Items, Pages, Paging, Source};
use crate::{Error, ErrorKind, PageInfo, Pagination, User, ZoneUser};

/// The input's first byte picks the route, the direction and the start. Each pair of bytes after
/// it is a page: see [`Page::new`].
pub fn pager(input: &[u8]) {
    let Some((mode, script)) = input.split_first() else { return };
    let (zone, backward) = (mode & 1 != 0, mode & 2 != 0);
    let start = (backward || mode & 4 != 0).then(|| "A".to_owned());
    let pages = script.chunks_exact(2).map(|pair| Page::new(pair[0], pair[1], zone)).collect();
    let script = Script { pages, backward, asked: RefCell::default() };
    if zone {
        script.check::<Pagination, _>(start, ZoneUser::id);
    } else {
        script.check::<PageInfo, _>(start, User::id);
    }
}

struct Page {
    users: u8,
    more: bool,
    cursor: Option<String>,
}

impl Page {
    /// A digit gives that many users, modulo 4, and `.` marks a last page. The second byte is the
    /// cursor, except that `-` is none, `_` an empty one and `+` one that is too long.
    fn new(shape: u8, cursor: u8, zone: bool) -> Self {
        let cursor = match cursor {
            b'-' => None,
            b'_' => Some(String::new()),
            b'+' => Some("x".repeat(256)),
            other => Some(char::from(other).to_string()),
        };
        Self { users: shape % 4, more: if zone { cursor.is_some() } else { shape != b'.' }, cursor }
    }

    fn ids(&self, number: usize) -> Vec<String> {
        (0..self.users).map(|user| format!("{number}.{user}")).collect()
    }

    /// Fits both routes. The fields of the other direction say the opposite, to catch a mix-up.
    fn body(&self, number: usize, backward: bool) -> String {
        let user = |id: &String| format!(r#"{{"id":"{id}",{OTHER_FIELDS}}}"#);
        let items: Vec<String> = self.ids(number).iter().map(user).collect();
        let ahead = (self.more, serde_json::to_string(&self.cursor).unwrap());
        let behind = (!self.more, r#""behind""#.to_owned());
        let ((next, end), (prev, start)) = if backward { (behind, ahead) } else { (ahead, behind) };
        format!(
            r#"{{"items":[{}],"pagination":{{"after_cursor":{end},"before_cursor":{start}}},
            "page_info":{{"has_next_page":{next},"end_cursor":{end},"has_prev_page":{prev},"start_cursor":{start}}}}}"#,
            items.join(",")
        )
    }
}

const OTHER_FIELDS: &str = r#""role":"","source":"","status":"","email":"","email_verified":true,
    "identifier":"","organization_id":"","zone_id":"",
    "created_at":"2020-01-01T00:00:00Z","updated_at":"2020-01-01T00:00:00Z""#;

/// Answers the nth request with the nth page, and fails once it has none left.
struct Script {
    pages: Vec<Page>,
    backward: bool,
    asked: RefCell<Vec<Option<String>>>,
}

impl<P: Paging, U: DeserializeOwned> Source for (&Script, PhantomData<(P, U)>) {
    type Paging = P;
    type Item = U;

    fn fetch(&self, window: &Window) -> Result<Fetched<Self>, Error> {
        let Script { pages, backward, asked } = self.0;
        let Window { after, before, .. } = window.clone();
        let (cursor, other) = if *backward { (before, after) } else { (after, before) };
        assert_eq!(other, None);
        let number = asked.borrow().len();
        asked.borrow_mut().push(cursor);

        let page = pages.get(number).ok_or_else(|| Error::new(ErrorKind::Connection, "no page"))?;
        let head = Head { status: 200, headers: Headers::default(), request_id: String::new() };
        Ok((read(page.body(number, *backward).as_bytes()).unwrap(), head))
    }
}

impl Script {
    fn check<P: Paging, U: DeserializeOwned>(&self, start: Option<String>, id: fn(&U) -> &str) {
        let (after, before) =
            if self.backward { (None, start.clone()) } else { (start.clone(), None) };
        let window = Window { after, before, page_size: None };
        let mut walk = Items::new(Pages::new((self, PhantomData::<(P, U)>), window));
        let mut results: Vec<Result<U, Error>> = walk.by_ref().collect();
        assert!(walk.next().is_none());
        let error = results.last().and_then(|last| Some(last.as_ref().err()?.kind()));
        results.truncate(results.len() - usize::from(error.is_some()));
        let found: Vec<&str> = results.iter().map(|user| id(user.as_ref().unwrap())).collect();

        // Each request follows the page before it, and none is made twice.
        let asked = self.asked.borrow();
        let given = [&start].into_iter().chain(self.pages.iter().map(|page| &page.cursor));
        assert!(asked.iter().eq(given.take(asked.len())));
        assert_eq!(asked.iter().collect::<HashSet<_>>().len(), asked.len());
        assert!(self.pages[..asked.len() - 1].iter().all(|page| page.more));
        assert_eq!(walk.resume_cursor(), asked[asked.len() - 1].as_deref());

        // Only a last page ends a walk without an error, and only a page that loops is held back.
        let (expected_error, pages_yielded) = match self.pages.get(asked.len() - 1) {
            None => (Some(ErrorKind::Connection), asked.len() - 1),
            Some(Page { more: false, .. }) => (None, asked.len()),
            Some(Page { cursor: Some(cursor), .. }) if cursor.chars().count() == 1 => {
                assert!(asked.contains(&Some(cursor.clone())));
                (Some(ErrorKind::Pagination), asked.len() - 1)
            }
            Some(_) => (Some(ErrorKind::Pagination), asked.len()),
        };
        assert_eq!(error, expected_error);
        let expected = self.pages[..pages_yielded].iter().enumerate().flat_map(|(number, page)| {
            let mut ids = page.ids(number);
            if self.backward {
                ids.reverse();
            }
            ids
        });
        assert_eq!(found, expected.collect::<Vec<String>>());
    }
}
