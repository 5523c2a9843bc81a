//! Turns a caller's arguments into a path and a query string, or refuses them. Pure.

use std::time::{Duration, Instant};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::Error;
use crate::message::headers::Headers;

pub(crate) const MAX_PAGE_SIZE: u32 = 100;
const MAX_NAME_CHARS: usize = 255;
const MAX_TARGET_BYTES: usize = 32 * 1024;

/// Everything but RFC 3986's unreserved characters.
const SEGMENT: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// The query keys that the checks on a list read back.
pub(crate) mod key {
    pub(crate) const ROLE: &str = "role";
    pub(crate) const SORT: &str = "sort";
    pub(crate) const ID: &str = "filter[id]";
    pub(crate) const EMAIL: &str = "filter[email]";
    pub(crate) const IDENTIFIER: &str = "filter[identifier]";
    pub(crate) const EXTERNAL: &str = "filter[external]";
}

/// A request being built. Setters cannot fail, so the first refusal waits here for [`Self::target`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Query {
    path: String,
    params: Vec<(String, String)>,
    pub(crate) headers: Headers,
    pub(crate) timeout: Option<Duration>,
    pub(crate) deadline: Option<Instant>,
    /// Whether the route gives its cursors no greatest length.
    pub(crate) takes_long_cursors: bool,
    refusal: Option<Error>,
}

/// The part of a list to ask for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Window {
    pub(crate) after: Option<String>,
    pub(crate) before: Option<String>,
    pub(crate) page_size: Option<u32>,
}

impl Window {
    pub(crate) fn is_backward(&self) -> bool {
        self.before.is_some()
    }

    pub(crate) fn cursor(&self) -> Option<&str> {
        self.before.as_deref().or(self.after.as_deref())
    }

    /// The window at another cursor, in the same direction.
    pub(crate) fn moved_to(&self, cursor: &str) -> Self {
        let cursor = Some(cursor.to_owned());
        let (after, before) = if self.is_backward() { (None, cursor) } else { (cursor, None) };
        Self { after, before, page_size: self.page_size }
    }
}

impl Query {
    pub(crate) fn new(path: Result<String, Error>) -> Self {
        match path {
            Ok(path) => Self { path, ..Self::default() },
            Err(refusal) => Self { refusal: Some(refusal), ..Self::default() },
        }
    }

    pub(crate) fn refuse(&mut self, message: impl Into<String>) {
        self.refusal.get_or_insert_with(|| Error::invalid_input(message));
    }

    pub(crate) fn keys(&self) -> impl Iterator<Item = &str> {
        self.params.iter().map(|param| param.0.as_str())
    }

    pub(crate) fn values(&self, key: &str) -> impl Iterator<Item = &str> {
        self.params.iter().filter(move |param| param.0 == key).map(|param| param.1.as_str())
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.values(key).next().is_some()
    }

    pub(crate) fn add_param(&mut self, key: &str, value: &str) {
        if key.is_empty() {
            self.refuse("a query parameter's key must not be empty");
        }
        self.params.push((key.to_owned(), value.to_owned()));
    }

    /// Adds one of a set of values for `key`. An empty one is most likely an unset variable.
    pub(crate) fn add_choice(&mut self, argument: &str, key: &str, value: &str) {
        if value.is_empty() {
            self.refuse(format!("{argument} must not be empty"));
        }
        // So many cannot fit in a target, and searching them all for each new one would hang.
        let is_too_long = self.params.len() > MAX_TARGET_BYTES / "k=v&".len();
        if !is_too_long && !self.values(key).any(|given| given == value) {
            self.add_param(key, value);
        }
    }

    /// Sets a key that takes one value. Dropping an earlier one would change the list unnoticed.
    pub(crate) fn add_single(&mut self, argument: &str, key: &str, value: &str) {
        if self.values(key).any(|given| given != value) {
            self.refuse(format!("{argument} can be given once: make one request for each value"));
        }
        self.add_choice(argument, key, value);
    }

    /// Adds to the comma-separated list under `key`.
    pub(crate) fn add_to_list(&mut self, key: &str, value: &str) {
        match self.params.iter_mut().find(|param| param.0 == key) {
            Some((_, list)) => list.extend([",", value]),
            None => self.add_param(key, value),
        }
    }

    pub(crate) fn set_header(&mut self, name: &str, value: &str) {
        if let Err(refusal) = self.headers.set_checked(name, value) {
            self.refusal.get_or_insert(refusal);
        }
    }

    /// The path and the query string to send.
    pub(crate) fn target(&self, window: &Window) -> Result<String, Error> {
        if let Some(refusal) = &self.refusal {
            return Err(refusal.clone());
        }
        self.timeout.map(check_timeout).transpose()?;

        let mut pairs = form_urlencoded::Serializer::new(String::new());
        for (key, cursor) in [("after", &window.after), ("before", &window.before)] {
            if let Some(cursor) = cursor {
                if cursor.is_empty() || !self.takes_long_cursors {
                    check_length(format_args!("the `{key}` cursor"), cursor)?;
                }
                pairs.append_pair(key, cursor);
            }
        }
        if let Some(size) = window.page_size {
            if !(1..=MAX_PAGE_SIZE).contains(&size) {
                return Err(Error::invalid_input(format!(
                    "page_size must be 1 to {MAX_PAGE_SIZE}, not {size}"
                )));
            }
            pairs.append_pair("limit", &size.to_string());
        }
        let pairs = pairs.extend_pairs(&self.params).finish();

        let target = [self.path.as_str(), if pairs.is_empty() { "" } else { "?" }, &pairs].concat();
        if target.len() > MAX_TARGET_BYTES {
            return Err(Error::invalid_input(format!(
                "the path and query must be at most {MAX_TARGET_BYTES} bytes, so fewer or shorter values"
            )));
        }
        Ok(target)
    }
}

pub(crate) fn check_timeout(timeout: Duration) -> Result<(), Error> {
    if timeout.is_zero() {
        return Err(Error::invalid_input("timeout must be more than zero"));
    }
    Ok(())
}

/// The API's range for cursors and for names in paths.
fn check_length(what: impl std::fmt::Display, text: &str) -> Result<(), Error> {
    match text.chars().count() {
        1..=MAX_NAME_CHARS => Ok(()),
        count => Err(Error::invalid_input(format!(
            "{what} must be 1 to {MAX_NAME_CHARS} characters, not {count}"
        ))),
    }
}

/// `name`, encoded as exactly one path segment.
pub(crate) fn segment(argument: &str, name: &str) -> Result<String, Error> {
    check_length(argument, name)?;
    // Encoding does not help here: servers decode `%2E` and then resolve it.
    if matches!(name, "." | "..") {
        return Err(Error::invalid_input(format!("{argument} must not be `.` or `..`")));
    }
    Ok(utf8_percent_encode(name, SEGMENT).collect())
}

/// A caller's own path, if it stays under the base however a server reads it.
pub(crate) fn path_under_base(path: &str) -> Result<String, Error> {
    let in_path = |byte: u8| byte.is_ascii_alphanumeric() || b"-._~!$&'()*+,;=:@/%".contains(&byte);
    let is_escape = |rest: &str| matches!(rest.as_bytes(), [a, b, ..] if a.is_ascii_hexdigit() && b.is_ascii_hexdigit());
    let decoded = percent_decode_str(path).decode_utf8_lossy();

    let rule = if !path.starts_with('/') || path.starts_with("//") {
        "start with one `/`; it is joined to the base URL"
    } else if path.contains(['?', '#']) {
        "have no `?` or `#`; add a query with query_param"
    } else if !path.bytes().all(in_path) || !path.split('%').skip(1).all(is_escape) {
        "be percent-encoded"
    } else if decoded.split(['/', '\\', ';']).any(|part| matches!(part, "." | "..")) {
        "have no `.` or `..` segment"
    } else {
        return Ok(path.to_owned());
    };
    Err(Error::invalid_input(format!("path must {rule}")))
}
