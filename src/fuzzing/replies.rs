//! Arbitrary replies, through the decoders and the retry decision.

use std::error::Error as _;
use std::fmt::Debug;

use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::{Value, json};

use crate::decode::{self, Checkable, Decoder, Envelope};
use crate::error::secrets::Secrets;
use crate::message::Reply;
use crate::message::headers::Headers;
use crate::session::retry;
use crate::{Error, Organization, PageInfo, Pagination, User, ZoneUser};

/// `fuzz/dictionary` contains this value too.
const SECRET: &str = "s3cr3t-key";

/// A token that the client has never seen. The dictionary contains it too.
const NEW_TOKEN: &str = "eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJhIn0.dG9rZW4";

/// The input is the body of a page of an organization's users.
pub fn users_page(body: &[u8]) {
    check_page::<PageInfo, User>(body, &["has_next_page", "has_prev_page", "end_cursor"]);
}

/// The input is the body of a page of a zone's users, or of an organization.
pub fn zone_page(body: &[u8]) {
    if let Ok(organization) = read::<Organization>(body, decode::any) {
        assert_round_trip(&organization);
    }
    check_page::<Pagination, ZoneUser>(body, &["after_cursor", "before_cursor", "total_count"]);
}

/// The input is a reply to any request: a status, header lines, an empty line and a body.
pub fn error_reply(input: &[u8]) {
    let head_len = input.windows(2).position(|pair| pair == b"\n\n").unwrap_or(input.len());
    let head = String::from_utf8_lossy(&input[..head_len]);
    let mut lines = head.lines();
    let status: u16 = lines.next().and_then(|line| line.parse().ok()).unwrap_or(429);
    let headers = lines.filter_map(|line| line.split_once(": "));
    let reply = Reply {
        status,
        headers: headers.map(|(name, value)| (name.to_owned(), value.to_owned())).collect(),
        body: input.get(head_len + 2..).unwrap_or_default().to_vec(),
        may_be_cut: input.len() % 2 == 0,
        size_limit: 0,
    };

    if let Err(error) = decode::reply(&reply, Secrets(&[SECRET]), decode::any::<IgnoredAny>) {
        check_error(&error, status, input.len() as u8);
    }
    match decode::token_reply(&reply, Secrets(&[SECRET])) {
        Ok(grant) => {
            assert!((200..300).contains(&status) && !grant.token.is_empty());
            assert!(grant.token.bytes().all(|byte| byte.is_ascii_graphic()));
        }
        Err(error) => {
            check_error(&error, status, input.len() as u8);
            // An error names a redirect's target, and the type of a body that is not JSON.
            let is_quoted: bool =
                !head.contains(NEW_TOKEN) && error.to_string().contains(NEW_TOKEN);
            let names_a_token: bool = String::from_utf8_lossy(&reply.body).contains("access_token");
            assert!(!(is_quoted && (reply.is_success() || names_a_token)), "{error}");
        }
    }
}

fn check_error(error: &Error, status: u16, jitter: u8) {
    assert_printable(error);
    assert_eq!(error.status(), Some(status));
    let policy = retry::Policy::default();
    for retries_made in [0, 1, 2, u32::MAX] {
        match policy.decide(error.clone(), retries_made, jitter) {
            Ok(pause) => {
                assert!(error.is_retryable() && retries_made < policy.max_retries);
                assert!(pause <= policy.max_retry_after);
                assert!(!pause.is_zero());
                let asked = error.retry_after().filter(|asked| !asked.is_zero());
                assert!(asked.is_none_or(|asked| asked == pause));
            }
            Err(error) => assert_printable(&error),
        }
    }
}

pub(super) fn read<T>(body: &[u8], decoder: Decoder<T>) -> Result<T, Error> {
    let reply = Reply {
        status: 200,
        headers: Headers::default(),
        body: body.to_vec(),
        may_be_cut: false,
        size_limit: 0,
    };
    decode::reply(&reply, Secrets(&[SECRET]), decoder).inspect_err(assert_printable)
}

/// Checks that no user, field or cursor is lost or misread.
fn check_page<P, T>(body: &[u8], links: &[&str])
where
    P: Envelope + Serialize + PartialEq + Debug,
    T: DeserializeOwned + Checkable + Serialize + PartialEq + Debug,
{
    let (quick, repaired) = (read(body, decode::page::<P, T>), read(body, decode::page_as::<P, T>));
    let untyped = read(body, decode::page_as::<P, IgnoredAny>);
    assert_eq!(quick.as_ref().ok().map(|read| &read.0), repaired.as_ref().ok().map(|read| &read.0));
    let Ok((page, checked)) = quick else { return };
    assert!(
        untyped
            .unwrap()
            .1
            .iter()
            .map(|fields| &fields.id)
            .eq(checked.iter().map(|fields| &fields.id))
    );
    page.items.iter().for_each(assert_round_trip);

    // serde_json's `Value` gives these keys a meaning of its own.
    let text = String::from_utf8_lossy(body);
    if text.contains("private::") {
        return;
    }
    let repaired = without_lone_surrogates(text.trim_start_matches('\u{feff}'));
    let plain: Value = match serde_json::from_str(&repaired) {
        // In a field of the page that we skip.
        Err(error) if error.to_string().starts_with("number out of range") => return,
        plain => plain.unwrap(),
    };
    assert_eq!(page.items.len(), plain["items"].as_array().map_or(0, Vec::len));
    for (index, user) in page.items.iter().enumerate() {
        assert_eq!(without_nulls(json!(user)), without_nulls(plain["items"][index].clone()));
    }
    links.iter().for_each(|link| assert_eq!(json!(page.paging)[link], plain[P::KEY][link]));
}

fn assert_round_trip<T: DeserializeOwned + Serialize + PartialEq + Debug>(value: &T) {
    assert_eq!(serde_json::from_slice::<T>(&serde_json::to_vec(value).unwrap()).unwrap(), *value);
}

/// A known field that is null is written as absent.
fn without_nulls(value: Value) -> Value {
    match value {
        Value::Array(items) => items.into_iter().map(without_nulls).collect(),
        Value::Object(fields) => {
            let stated = fields.into_iter().filter(|(_, value)| !value.is_null());
            stated.map(|(name, value)| (name, without_nulls(value))).collect()
        }
        scalar => scalar,
    }
}

/// Replaces lone surrogates by using the standard library, independently of the client's code.
fn without_lone_surrogates(mut json: &str) -> String {
    let mut repaired = String::new();
    while let Some(first) = json.chars().next() {
        let mut units: Vec<u16> = Vec::new();
        while let Some(escape) = json.strip_prefix(r"\u") {
            units.push(u16::from_str_radix(&escape[..4], 16).unwrap());
            json = &escape[4..];
        }
        if units.is_empty() {
            let (plain, rest) = json.split_at(if first == '\\' { 2 } else { first.len_utf8() });
            repaired.push_str(plain);
            json = rest;
        }
        let whole = String::from_utf16_lossy(&units);
        repaired.extend(whole.encode_utf16().map(|unit| format!(r"\u{unit:04x}")));
    }
    repaired
}

fn assert_printable(error: &Error) {
    let source = error.source().map(ToString::to_string);
    for text in [Some(error.to_string()), error.code().map(str::to_owned), source].iter().flatten()
    {
        assert!(text.chars().count() < 800, "{text}");
        assert!(!text.contains(char::is_control) && !text.contains(SECRET), "{text:?}");
    }
}
