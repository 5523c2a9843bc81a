//! Picks fields out of JSON text, and leaves the rest unread.
//!
//! `serde_json::Value` is unsuitable here. It fails on a number such as `1e999`. If any crate in
//! the build enables `raw_value`, it can also parse a string as JSON, which the memory estimate
//! does not count.

use std::borrow::Cow;
use std::iter;

use serde::de::IgnoredAny;
use serde_json::Value;

use super::locate::{Token, tokens};
use crate::model::serial::Key;

/// The text of one well-formed value, with no space around it.
#[derive(Clone, Copy)]
pub(super) struct Raw<'a>(&'a str);

impl<'a> Raw<'a> {
    pub(super) const NULL: Self = Self("null");

    /// Checks the syntax. An error does not quote the text.
    pub(super) fn new(text: &'a str) -> serde_json::Result<Self> {
        serde_json::from_str::<IgnoredAny>(text)?;
        Ok(Self(text.trim()))
    }

    pub(super) fn text(self) -> &'a str {
        self.0
    }

    pub(super) fn is_null(self) -> bool {
        self.0 == "null"
    }

    pub(super) fn bool(self) -> Option<bool> {
        self.0.parse().ok()
    }

    /// Returns the text of the value if it is a number.
    pub(super) fn number(self) -> Option<&'a str> {
        self.0.starts_with(|c: char| c == '-' || c.is_ascii_digit()).then_some(self.0)
    }

    pub(super) fn string(self) -> Option<Cow<'a, str>> {
        if !self.0.starts_with('"') {
            return None;
        }
        let Key(string) = serde_json::from_str(self.0).ok()?;
        Some(string)
    }

    /// Returns the value without spaces between its parts. Its strings lose any needless escapes,
    /// which could disguise a secret.
    pub(super) fn compact(self) -> String {
        let mut compact = String::new();
        let mut start: usize = 0;
        for (_, end) in tokens(self.0.as_bytes()) {
            let part = Self(self.0[start..end].trim());
            match part.string() {
                Some(string) => compact += &Value::from(string).to_string(),
                None => compact.extend(part.0.split_whitespace()),
            }
            start = end;
        }
        compact + &self.0[start..]
    }

    /// The last field of this name, or null.
    pub(super) fn get(self, name: &str) -> Self {
        let mut found = Self::NULL;
        for (key, value) in self.fields() {
            if key == name {
                found = value;
            }
        }
        found
    }

    /// Yields the fields of an object, and nothing for any other value.
    pub(super) fn fields(self) -> impl Iterator<Item = (Cow<'a, str>, Self)> {
        let mut parts = self.parts('{');
        iter::from_fn(move || {
            let (key, value) = (parts.next()?, parts.next()?);
            Some((key.string().unwrap_or_default(), value))
        })
    }

    /// Yields the elements of an array, and nothing for any other value.
    pub(super) fn elements(self) -> impl Iterator<Item = Self> {
        self.parts('[')
    }

    /// Splits the value at its top-level commas and colons. Yields nothing unless the value starts
    /// with `opener`.
    fn parts(self, opener: char) -> impl Iterator<Item = Self> {
        let text = if self.0.starts_with(opener) { self.0 } else { "" };
        let mut tokens = tokens(text.as_bytes());
        let mut depth: usize = 0;
        let mut start = opener.len_utf8();
        iter::from_fn(move || {
            for (token, end) in tokens.by_ref() {
                let ends_part = match token {
                    Token::Punctuation(b'{' | b'[') => {
                        depth += 1;
                        false
                    }
                    Token::Punctuation(b'}' | b']') => {
                        depth -= 1;
                        depth == 0
                    }
                    Token::Punctuation(_) => depth == 1,
                    Token::String(_) => false,
                };
                if ends_part {
                    let part = text[start..end - 1].trim();
                    start = end;
                    return if part.is_empty() { None } else { Some(Self(part)) };
                }
            }
            None
        })
    }
}
