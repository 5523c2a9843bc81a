//! Turns a caller's arguments into a path and a query string, or refuses them.

use super::path::check_length;
use super::selection::Selection;
use crate::Error;

pub(crate) const MAX_PAGE_SIZE: u32 = 100;
const MAX_TARGET_BYTES: usize = 32 * 1024;

/// The query keys that the pagination checks look at.
pub(crate) mod key {
    pub(crate) const ROLE: &str = "role";
    pub(crate) const SORT: &str = "sort";
    pub(crate) const ID: &str = "filter[id]";
    pub(crate) const EMAIL: &str = "filter[email]";
    pub(crate) const IDENTIFIER: &str = "filter[identifier]";
    pub(crate) const ISSUER: &str = "filter[issuer]";
    pub(crate) const SUBJECT: &str = "filter[subject]";
    pub(crate) const GROUP: &str = "filter[groups]";
    pub(crate) const EXTERNAL: &str = "filter[external]";
    pub(crate) const DIRECT_ROLE: &str = "filter[role]";
    pub(crate) const ROLE_SOURCE: &str = "role_source";
}

/// A path and its parameters. Setters cannot fail, so the first invalid argument is stored and then
/// reported by [`Self::target`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Query {
    path: String,
    params: Vec<(String, String)>,
    refusal: Option<Error>,
    pub(crate) count: Count,
    /// These filters are not sent.
    pub(crate) selection: Selection,
    /// Whether each user must come with groups, by which the server's filter is verified.
    pub(crate) needs_groups: bool,
}

/// How a listing is checked against the server's count.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Count {
    #[default]
    IfGiven,
    Required,
    Ignored,
}

/// How long a route's cursors may be.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cursors {
    /// Up to 255 characters.
    Short,
    /// As long as fits in a request.
    Long,
}

/// The cursors and the page size, which select one page of a list.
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
        self.keep_refusal(Error::invalid_input(message));
    }

    pub(crate) fn keep_refusal(&mut self, refusal: Error) {
        self.refusal.get_or_insert(refusal);
    }

    pub(crate) fn set_count(&mut self, count: Count) {
        if self.count != Count::IfGiven && self.count != count {
            self.refuse("require_count and without_count contradict each other: call only one");
        }
        self.count = count;
    }

    /// Returns what follows `/zones/{zone_id}/` in the path.
    pub(crate) fn route_in_zone(&self) -> Option<&str> {
        let (_, route) = self.path.strip_prefix("/zones/")?.split_once('/')?;
        Some(route)
    }

    pub(crate) fn lists_zone_users(&self) -> bool {
        self.route_in_zone() == Some("users")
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
        // This many parameters cannot fit in a request, so it will be refused anyway. Skipping the
        // rest keeps the search for duplicates from taking quadratic time.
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

    /// The path and the query string to send.
    pub(crate) fn target(&self, window: &Window, cursors: Cursors) -> Result<String, Error> {
        if let Some(refusal) = &self.refusal {
            return Err(refusal.clone());
        }

        let mut pairs = form_urlencoded::Serializer::new(String::new());
        for (key, cursor) in [("after", &window.after), ("before", &window.before)] {
            if let Some(cursor) = cursor {
                if cursors == Cursors::Short {
                    check_length(format_args!("the `{key}` cursor"), cursor)?;
                } else if cursor.is_empty() {
                    return Err(Error::invalid_input(format!(
                        "the `{key}` cursor must not be empty"
                    )));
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
                "the path and query must be at most {MAX_TARGET_BYTES} bytes: give fewer or shorter values"
            )));
        }
        Ok(target)
    }
}
