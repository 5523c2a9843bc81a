//! Parses a reply's JSON, and explains it when that fails.

use std::borrow::Cow;
use std::io::{Cursor, Write};

use serde::de::{DeserializeOwned, Error as _};

use super::raw::Raw;
use super::{locate, memory, surrogates};
use crate::error::secrets::Secrets;
use crate::message::Reply;
use crate::{Error, ErrorKind};

/// serde_json's own limit.
const NESTING_LIMIT: usize = 128;

/// This is much longer than an excerpt, so that a secret in the excerpt is still complete when it
/// is searched for and hidden.
const MAX_PROBLEM_BYTES: usize = 64 * 1024;

/// A reply whose body is UTF-8.
pub(super) struct Json<'a> {
    pub(super) text: Cow<'a, str>,
    reply: &'a Reply,
    secrets: Secrets<'a>,
}

impl<'a> Json<'a> {
    /// Checks the encoding once, so that serde_json need not check each string.
    pub(super) fn new(reply: &'a Reply, secrets: Secrets<'a>) -> Result<Self, Error> {
        let json = Self { text: "".into(), reply, secrets };
        match std::str::from_utf8(without_bom(&reply.body)) {
            Ok(text) => Self { text: text.into(), ..json }.within_memory_limit(),
            Err(error) if error.error_len().is_none() && reply.may_be_cut => Err(cut_short()),
            Err(error) => Err(json.not_json("it is not UTF-8").with_source(error)),
        }
    }

    /// Checks the nesting and repairs lone surrogates. serde_json has its own nesting limit, but
    /// does not apply it to values that a type skips.
    pub(super) fn prepared(mut self) -> Result<Self, Error> {
        self.check_nesting()?;
        surrogates::repair(&mut self.text);
        Ok(self)
    }

    pub(super) fn parse<T: DeserializeOwned>(&self) -> Result<T, Error> {
        self.parse_part(&self.text, "")
    }

    /// Parses one value of the text. `path` says where that value is, for the error message.
    pub(super) fn parse_part<T: DeserializeOwned>(
        &self,
        part: &str,
        path: &str,
    ) -> Result<T, Error> {
        serde_json::from_str(part).map_err(|error| self.explain(&error, part, path))
    }

    /// Checks the syntax. An error quotes none of the body, which may contain a new token.
    pub(super) fn raw(&self) -> Result<Raw<'_>, Error> {
        Raw::new(&self.text).map_err(|error| {
            if self.is_cut_short(&error) { cut_short() } else { self.not_json(&error.to_string()) }
        })
    }

    fn within_memory_limit(self) -> Result<Self, Error> {
        let allowance = memory::allowance(self.reply.size_limit);
        if !memory::may_exceed(&self.text, allowance) {
            return Ok(self);
        }
        self.check_nesting()?;
        let mebibytes = allowance >> 20;
        Err(Error::over_size_limit(format!(
            "the reply has too many values, objects and arrays to read in {mebibytes} MiB"
        )))
    }

    pub(super) fn check_nesting(&self) -> Result<(), Error> {
        if !locate::nests_to(&self.text, NESTING_LIMIT) {
            return Ok(());
        }
        let message =
            format!("the reply's JSON reaches the nesting limit of {NESTING_LIMIT} levels");
        Err(Error::new(ErrorKind::TooLarge, message))
    }

    /// Whether the JSON ends early because the connection closed.
    fn is_cut_short(&self, error: &serde_json::Error) -> bool {
        error.is_eof() && self.reply.may_be_cut
    }

    #[cold]
    fn explain(&self, error: &serde_json::Error, part: &str, path: &str) -> Error {
        if self.is_cut_short(error) {
            return cut_short();
        }
        let path = locate::path_at(part, offset_of(error, part), path.to_owned());
        let full = start_of(error);
        let problem = full.rsplit_once(" at line ").map_or(&*full, |(problem, _)| problem);
        let missing =
            problem.strip_prefix("missing field `").and_then(|name| name.strip_suffix('`'));
        let detail = self.secrets.excerpt(&match (path.as_str(), missing) {
            ("", _) => problem.to_owned(),
            (_, Some(name)) => format!("{path}.{name}: {problem}"),
            (_, None) => format!("{path}: {problem}"),
        });
        // serde_json reports an out-of-range number as a syntax error, although the JSON is valid.
        let explained = if error.is_data() || Raw::new(part).is_ok() {
            Error::new(ErrorKind::Decode, format!("unexpected reply: {detail}"))
        } else {
            self.not_json(&detail)
        };
        // serde_json's own error may quote an entire string from the server.
        explained.with_source(serde_json::Error::custom(self.secrets.excerpt(&full)))
    }

    fn not_json(&self, detail: &str) -> Error {
        let header =
            |name: &str| self.reply.headers.get(name).map(|value| self.secrets.excerpt(value));
        let content_type = header("content-type").unwrap_or_else(|| "not given".to_owned());
        let encoding =
            header("content-encoding").map(|name| format!(", encoding {name}")).unwrap_or_default();
        let message =
            format!("the reply is not JSON (content type {content_type}{encoding}): {detail}");
        Error::new(ErrorKind::Decode, message).with_advice(
            "check the base URL, and that no captive portal or proxy answers instead of the API",
        )
    }
}

/// How many bytes of `text` the parser had read.
fn offset_of(error: &serde_json::Error, text: &str) -> usize {
    let lines_before = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    lines_before.map(str::len).sum::<usize>() + error.column()
}

/// The error may quote a string of many megabytes, so only its start is copied.
fn start_of(error: &serde_json::Error) -> String {
    let mut start = Cursor::new(vec![0; MAX_PROBLEM_BYTES].into_boxed_slice());
    let _ = write!(start, "{error}");
    String::from_utf8_lossy(&start.get_ref()[..start.position() as usize]).into_owned()
}

pub(super) fn without_bom(body: &[u8]) -> &[u8] {
    body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body)
}

fn cut_short() -> Error {
    Error::new(ErrorKind::Connection, "the connection closed before the reply was complete")
        .with_advice("check the network, and any proxy or firewall")
}
