//! Arbitrary replies, through the decoders and the retry decision.

use std::error::Error as _;
use std::fmt::Debug;

use serde::de::DeserializeOwned;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::decode::{self, Body, Envelope};
use crate::error::quote::Secrets;
use crate::message::headers::Headers;
use crate::message::reply::Reply;
use crate::session::retry;
use crate::{Error, Organization, PageInfo, Pagination, User, ZoneUser};

/// The dictionary has it too.
const SECRET: &str = "s3cr3t-key";

/// The input is the body of a page of an organization's users.
pub fn users_page(body: &[u8]) {
    if let Some((read, plain)) = round_trip::<Body<PageInfo, User>>(body) {
        assert_same(&read, &plain, "page_info", &["has_next_page", "has_prev_page", "end_cursor"]);
    }
}

/// The input is the body of a page of a zone's users, or of an organization.
pub fn zone_page(body: &[u8]) {
    round_trip::<Organization>(body);
    if let Some((read, plain)) = round_trip::<Body<Pagination, ZoneUser>>(body) {
        assert_same(&read, &plain, "pagination", &["after_cursor", "before_cursor"]);
    }
}

/// The input is a reply to a token request: a status, header lines, an empty line and a body.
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
    };

    match decode::reply(&reply, Secrets(&[SECRET]), decode::grant) {
        Ok(grant) => {
            assert!((200..300).contains(&status) && !grant.token.is_empty());
            assert!(grant.token.bytes().all(|byte| byte.is_ascii_graphic()));
        }
        Err(error) => {
            assert_printable(&error);
            assert_eq!(error.status(), Some(status));
            let policy = retry::Policy::default();
            for retries_made in [0, 1, 2, u32::MAX] {
                match policy.decide(error.clone(), retries_made, input.len() as u8) {
                    Ok(pause) => {
                        assert!(error.is_retryable() && retries_made < policy.max_retries);
                        assert!(pause <= policy.max_retry_after);
                        assert!(error.retry_after().is_none_or(|asked| asked == pause));
                    }
                    Err(error) => assert_printable(&error),
                }
            }
        }
    }
}

pub(super) fn read<T: DeserializeOwned>(body: &[u8]) -> Result<T, Error> {
    let reply =
        Reply { status: 200, headers: Headers::default(), body: body.to_vec(), may_be_cut: false };
    decode::reply(&reply, Secrets(&[SECRET]), decode::ours)
}

impl<P: Envelope + Serialize, T: Serialize> Serialize for Body<P, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        json!({ "items": self.items, P::KEY: self.paging, "permissions": self.permissions })
            .serialize(serializer)
    }
}

/// If the body decodes: what we made of it, and what serde_json alone makes of it.
fn round_trip<T>(body: &[u8]) -> Option<(Value, Value)>
where
    T: DeserializeOwned + Serialize + PartialEq + Debug,
{
    let value: T = read(body).inspect_err(assert_printable).ok()?;
    assert_eq!(read::<T>(&serde_json::to_vec(&value).unwrap()).unwrap(), value);
    let plain = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body);
    Some((serde_json::to_value(value).unwrap(), serde_json::from_slice(plain).unwrap()))
}

/// No user is lost or misread, and neither is the way to the next page.
fn assert_same(read: &Value, plain: &Value, paging: &str, links: &[&str]) {
    let users = read["items"].as_array().unwrap();
    assert_eq!(users.len(), plain["items"].as_array().map_or(0, Vec::len));
    for (index, user) in users.iter().enumerate() {
        // A role assignment may have had fields that we do not know.
        let fields = user.as_object().unwrap().iter().filter(|(key, _)| *key != "role_assignments");
        fields.for_each(|(key, value)| assert_eq!(*value, plain["items"][index][key]));
    }
    links.iter().for_each(|link| assert_eq!(read[paging][link], plain[paging][link]));
}

fn assert_printable(error: &Error) {
    let source = error.source().map(ToString::to_string);
    for text in [Some(error.to_string()), error.code().map(str::to_owned), source].iter().flatten()
    {
        assert!(text.chars().count() < 800, "{text}");
        assert!(!text.contains(char::is_control) && !text.contains(SECRET), "{text:?}");
    }
}
