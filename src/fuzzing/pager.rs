//! Arbitrary sequences of pages, through both routes' decoders and the pager.

use std::cell::RefCell;
use std::collections::HashSet;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::replies::read;
use crate::decode::{self, Decoder, Listed};
use crate::message::Head;
use crate::message::headers::Headers;
use crate::message::query::{Count, Cursors, Query, Window, key};
use crate::pager::{self, Contents, Items, Pages, Paging, Source, Subject};
use crate::{Error, ErrorKind, PageInfo, Pagination, Reason, User, ZoneUser};

/// The bits of the input's first byte pick the route, the direction, the start, a server's filter,
/// `read_as`, `role`, `without_count` and `require_count`. The second byte's two lowest bits add `email`
/// and `group`. Each three bytes after it are a page: see [`Page::new`].
pub fn pager(input: &[u8]) {
    let [mode, more_filters, script @ ..] = input else { return };
    let [zone, backward, resumed, filtered, untyped, by_role, without_count, requires_count] =
        [1, 2, 4, 8, 16, 32, 64, 128].map(|bit| mode & bit != 0);
    let pages = script.chunks_exact(3).take(500).enumerate();
    let script = Script {
        pages: pages.map(|(number, bytes)| Page::new(number, bytes, zone)).collect(),
        start: (backward || resumed).then(|| "A".to_owned()),
        zone,
        backward,
        filtered,
        by_role: zone && by_role,
        by_address: zone && more_filters & 1 != 0,
        by_group: zone && more_filters & 2 != 0,
        count: match (requires_count, without_count) {
            (true, _) if zone => Count::Required,
            (_, true) if zone => Count::Ignored,
            _ => Count::IfGiven,
        },
    };
    match (zone, untyped) {
        (false, false) => script.check::<PageInfo, User>(decode::page, ("role", "org_admin")),
        (false, true) => script.check::<PageInfo, Value>(decode::page_as, ("role", "org_admin")),
        (true, false) => script.check::<Pagination, ZoneUser>(decode::page, EXTERNAL),
        (true, true) => script.check::<Pagination, Value>(decode::page_as, EXTERNAL),
    }
}

const EXTERNAL: (&str, &str) = ("filter[external]", "true");

struct Page {
    ids: Vec<String>,
    more: bool,
    /// What `page_info` says, which on a zone may contradict a missing cursor.
    more_flag: bool,
    cursor: Option<String>,
    has_cursor_behind: bool,
    count: Option<u64>,
    matches_filter: bool,
    has_roles: bool,
    has_groups: bool,
}

impl Page {
    /// The first byte gives that many users, modulo 4, or 100 for `#`; `.` marks a last page. The
    /// second is the cursor, except that `-` is none, `_` an empty one, `+` one that only a zone
    /// may give and `*` one that fits in no request. The third is a count if it is a digit, a count
    /// of 96 and up from byte 128, and `o` a count of 0 with no cursor behind. `r` repeats the very
    /// first user, `O` does so under `o`, `f` fails the filter, `n` leaves out the roles, `g` the
    /// groups, and `m` makes a zone's `page_info` report more items.
    fn new(number: usize, bytes: &[u8], zone: bool) -> Self {
        let users = if bytes[0] == b'#' { 100 } else { bytes[0] % 4 };
        let mut ids: Vec<String> = (0..users).map(|user| format!("{number}.{user}")).collect();
        ids.extend(matches!(bytes[2], b'r' | b'O').then(|| "0.0".to_owned()));
        let cursor = match bytes[1] {
            b'-' => None,
            b'_' => Some(String::new()),
            b'+' => Some("x".repeat(256)),
            b'*' => Some("x".repeat(33_000)),
            other => Some(char::from(other).to_string()),
        };
        let digit = char::from(bytes[2]).to_digit(10).map(u64::from);
        let large = bytes[2].checked_sub(128).map(|above| 96 + u64::from(above));
        let looks_unpaginated = matches!(bytes[2], b'o' | b'O');
        let more: bool = if zone { !matches!(bytes[1], b'-' | b'_') } else { bytes[0] != b'.' };
        Self {
            more,
            more_flag: if zone { bytes[2] == b'm' } else { more },
            cursor,
            has_cursor_behind: !looks_unpaginated,
            count: digit.or(large).or(looks_unpaginated.then_some(0)).filter(|_| zone),
            matches_filter: bytes[2] != b'f' || ids.is_empty(),
            has_roles: bytes[2] != b'n' || ids.is_empty(),
            has_groups: bytes[2] != b'g' || ids.is_empty(),
            ids,
        }
    }

    /// Returns a body that is valid for both routes. The fields for the other direction say the
    /// opposite, to catch a mix-up.
    fn body(&self, backward: bool) -> String {
        let role = if self.matches_filter { "org_admin" } else { "org_member" };
        let group: &str = if self.matches_filter { "g1" } else { "g2" };
        let groups: Value =
            json!(self.has_groups.then(|| [json!({ "id": group, "identifier": "", "name": "" })]));
        let filtered_fields =
            format!(r#""role":"{role}","external":{},"groups":{groups}"#, self.matches_filter);
        let user = |id: &String| {
            let owner: &str = if is_holder(id) { "platform" } else { "customer" };
            let grant = format!(r#"[{{"role_owner_type":"{owner}",{ADMIN}}}]"#);
            let roles: &str = if self.has_roles { &grant } else { "null" };
            let email: &str = if is_ann(id) { " Ann@Example.com" } else { "joann@example.com" };
            let selected_fields = format!(r#""role_assignments":{roles},"email":"{email}""#);
            format!(r#"{{"id":"{id}",{selected_fields},{filtered_fields},{OTHER_FIELDS}}}"#)
        };
        let items: Vec<String> = self.ids.iter().map(user).collect();
        let ahead = (self.more_flag, json!(self.cursor));
        let behind = (!self.more_flag, json!(self.has_cursor_behind.then_some("behind")));
        let ((next, end), (prev, start)) = if backward { (behind, ahead) } else { (ahead, behind) };
        format!(
            r#"{{"items":[{}],"pagination":{{"after_cursor":{end},"before_cursor":{start},"total_count":{}}},
            "page_info":{{"has_next_page":{next},"end_cursor":{end},"has_prev_page":{prev},
            "has_previous_page":{prev},"start_cursor":{start}}}}}"#,
            items.join(","),
            json!(self.count),
        )
    }
}

/// Only a page's second user holds the platform's role, so many pages have no holder.
fn is_holder(id: &str) -> bool {
    id.ends_with(".1")
}

/// A page's third user has the address, and so does the second user of some pages.
fn is_ann(id: &str) -> bool {
    id.ends_with(".2") || id.ends_with("1.1") || id.ends_with("3.1")
}

const ADMIN: &str = r#""role_id":"","role_identifier":"admin","source":"group""#;

const OTHER_FIELDS: &str = r#""source":"","status":"","email_verified":true,
    "identifier":"","organization_id":"","zone_id":"",
    "created_at":"2020-01-01T00:00:00Z","updated_at":"2020-01-01T00:00:00Z""#;

struct Script {
    pages: Vec<Page>,
    start: Option<String>,
    zone: bool,
    backward: bool,
    filtered: bool,
    by_role: bool,
    by_address: bool,
    by_group: bool,
    count: Count,
}

#[derive(Debug, PartialEq)]
enum Ending {
    Error(ErrorKind),
    /// An error that the same pages would not cause without `require_count`.
    Doubt,
    /// An error after which a program may list again.
    Incomplete,
}

impl Ending {
    fn of(error: &Error) -> Self {
        match error.reason() {
            _ if error.is_unconfirmed() => Self::Doubt,
            Some(Reason::Incomplete) => Self::Incomplete,
            _ => Self::Error(error.kind()),
        }
    }
}

/// Answers the nth request with the nth page, and fails once it has none left.
struct Server<'a, P, U> {
    script: &'a Script,
    query: Query,
    decoder: Decoder<Listed<P, U>>,
    asked: RefCell<Vec<Option<String>>>,
}

impl<P: Paging, U> Source for &Server<'_, P, U> {
    type Paging = P;
    type Item = U;

    fn query(&self) -> &Query {
        &self.query
    }

    fn cursors(&self) -> Cursors {
        if self.script.zone { Cursors::Long } else { Cursors::Short }
    }

    fn subject(&self) -> Subject {
        Subject::Users
    }

    fn quote(&self, text: &str) -> String {
        text.to_owned()
    }

    fn fetch(&self, window: &Window) -> Result<(Contents<Self>, Head), Error> {
        let Script { pages, backward, .. } = self.script;
        let Window { after, before, .. } = window.clone();
        let (cursor, other) = if *backward { (before, after) } else { (after, before) };
        assert_eq!(other, None);
        let number = self.asked.borrow().len();
        self.asked.borrow_mut().push(cursor);

        let page = pages.get(number).ok_or_else(|| Error::new(ErrorKind::Connection, "no page"))?;
        let head = Head { status: 200, headers: Headers::default(), request_id: String::new() };
        Ok((read(page.body(*backward).as_bytes(), self.decoder).unwrap(), head))
    }
}

impl Script {
    fn check<P: Paging, U: DeserializeOwned + Serialize>(
        &self,
        decoder: Decoder<Listed<P, U>>,
        filter: (&str, &str),
    ) {
        let path: &str = if self.zone { "/zones/z/users" } else { "/organizations/o/users" };
        let mut query = Query::new(Ok(path.to_owned()));
        query.count = self.count;
        if self.by_role {
            query.selection.add_role("platform/admin").unwrap();
        }
        if self.by_address {
            query.selection.add_address("ANN@example.com ").unwrap();
        }
        if self.by_group {
            query.add_param(key::GROUP, "g1");
            query.needs_groups = true;
        }
        if self.filtered {
            query.add_param(filter.0, filter.1);
        }
        let server = Server { script: self, query, decoder, asked: RefCell::default() };
        let start = self.start.clone();
        let (after, before) = if self.backward { (None, start) } else { (start, None) };
        let window = Window { after, before, page_size: None };
        if self.by_role || self.by_address {
            let page = pager::page(&server, window.clone());
            let found = page.map(|(body, _)| body.items.iter().map(id_of).collect());
            assert_eq!(found.map_err(|error| Ending::of(&error)), self.first_matches());
            server.asked.take();
        }

        let mut walk = Items::new(Pages::new(&server, window));
        let mut results: Vec<Result<U, Error>> = walk.by_ref().collect();
        assert!(walk.next().is_none());
        let last: Option<&Error> = results.last().and_then(|last| last.as_ref().err());
        let error: Option<Ending> = last.map(Ending::of);
        results.truncate(results.len() - usize::from(error.is_some()));
        let found = results.into_iter().map(|user| id_of(&user.unwrap()));

        let asked = server.asked.borrow();
        if self.count == Count::Required && self.start.is_some() {
            let refusal: Ending = Ending::Error(ErrorKind::InvalidInput);
            assert_eq!((error, found.len(), asked.len()), (Some(refusal), 0, 0));
            return;
        }
        // Each request follows the page before it, and none is made twice.
        let given = [&self.start].into_iter().chain(self.pages.iter().map(|page| &page.cursor));
        assert!(asked.iter().eq(given.take(asked.len())));
        assert_eq!(asked.iter().collect::<HashSet<_>>().len(), asked.len());
        assert_eq!(walk.resume_cursor(), asked[asked.len() - 1].as_deref());

        let (pages_yielded, expected_error) = self.outcome(&self.pages);
        assert_eq!(error, expected_error);
        let expected = self.pages[..pages_yielded].iter().flat_map(|page| {
            let mut ids: Vec<String> = self.matches_in(page);
            if self.backward {
                ids.reverse();
            }
            ids
        });
        assert_eq!(found.collect::<Vec<String>>(), expected.collect::<Vec<String>>());
    }

    fn matches_in(&self, page: &Page) -> Vec<String> {
        let mut ids: Vec<String> = page.ids.clone();
        ids.retain(|id| (!self.by_role || is_holder(id)) && (!self.by_address || is_ann(id)));
        ids
    }

    /// What `page()` should give with a client's filter. It may find nobody only if the whole
    /// listing succeeds.
    fn first_matches(&self) -> Result<Vec<String>, Ending> {
        if self.count == Count::Required && self.start.is_some() {
            return Err(Ending::Error(ErrorKind::InvalidInput));
        }
        let has_match = |page: &Page| !self.matches_in(page).is_empty();
        let Some(last) = self.pages.iter().position(has_match) else {
            return self.outcome(&self.pages).1.map_or(Ok(Vec::new()), Err);
        };
        let read: &[Page] = &self.pages[..=last];
        match self.outcome(read) {
            (yielded, None) => Ok(self.matches_in(&read[yielded - 1])),
            // The list goes on after the match.
            (_, Some(Ending::Error(ErrorKind::Connection))) => {
                let lacks_count =
                    self.count == Count::Required && usable_counts(read, 1).is_empty();
                if lacks_count { Err(Ending::Doubt) } else { Ok(self.matches_in(&read[last])) }
            }
            (_, Some(ending)) => Err(ending),
        }
    }

    /// Applies the rules of docs/errors.md to all the pages at once. Returns how many pages should
    /// be yielded, and the error that should follow.
    fn outcome(&self, pages: &[Page]) -> (usize, Option<Ending>) {
        let wrong_list = Some(Ending::Error(ErrorKind::Pagination));
        let is_filtered: bool = self.filtered || self.by_group;
        let mut cursors: HashSet<&Option<String>> = HashSet::from([&self.start]);
        let mut users: HashSet<&String> = HashSet::new();
        for (number, page) in pages.iter().enumerate() {
            let repeats: bool = page.ids.iter().any(|id| users.contains(id));
            let pagination_is_disabled = (number == 0 || repeats || page.ids.len() > 100)
                && page.count == Some(0)
                && !(page.ids.is_empty() || page.more || page.has_cursor_behind);
            let has_cursor: bool = number > 0 || self.start.is_some();
            let is_wrong = (page.more && page.cursor.is_some() && !cursors.insert(&page.cursor))
                || (pagination_is_disabled && (is_filtered || has_cursor))
                || (is_filtered && !page.matches_filter)
                || (self.by_group && !page.has_groups)
                || (self.by_role && !page.has_roles);
            if is_wrong {
                return (number, wrong_list);
            }
            if repeats {
                return (number, Some(Ending::Incomplete));
            }
            users.extend(&page.ids);
            let longest_cursor = if self.zone { 256 } else { 255 };
            let cannot_go_on = match page.more {
                true => {
                    !(1..=longest_cursor).contains(&page.cursor.as_ref().map_or(0, String::len))
                }
                false => page.more_flag || (pagination_is_disabled && page.ids.len() == 100),
            };
            if cannot_go_on {
                return (number + 1, wrong_list);
            }
            if !page.more {
                return (number + 1, self.ending_by_count(&pages[..=number], users.len()));
            }
        }
        (pages.len(), Some(Ending::Error(ErrorKind::Connection)))
    }

    fn ending_by_count(&self, pages: &[Page], users: usize) -> Option<Ending> {
        if self.start.is_some() || self.count == Count::Ignored {
            None
        } else if is_truncated(pages, users) {
            Some(Ending::Incomplete)
        } else {
            (self.count == Count::Required && !is_confirmed(pages, users)).then_some(Ending::Doubt)
        }
    }
}

fn id_of(user: &impl Serialize) -> String {
    json!(user)["id"].as_str().unwrap().to_owned()
}

/// The count rule, for a walk of these pages that brought this many different users. Either no
/// count is met, or one is missed by more than its tenth.
fn is_truncated(pages: &[Page], users: usize) -> bool {
    let (users, counts) = (users as u64, usable_counts(pages, users));
    (!counts.is_empty() && counts.iter().all(|count| users < *count))
        || counts.iter().any(|count| 10 * count > 10 * users + count + 9)
}

/// The further rule of `require_count`. Allowing each count its tenth, some page counts enough.
fn is_confirmed(pages: &[Page], users: usize) -> bool {
    usable_counts(pages, users).iter().any(|count| 10 * users as u64 <= 11 * count + 9)
}

fn usable_counts(pages: &[Page], users: usize) -> Vec<u64> {
    pages.iter().filter_map(|page| page.count).filter(|count| *count != 0 || users == 0).collect()
}
