//! Turns a caller's name or path into a path under the base URL, or refuses it.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::Error;

const MAX_NAME_CHARS: usize = 255;

/// Everything but RFC 3986's unreserved characters.
const SEGMENT: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// Checks the length that the API allows for cursors and for names in paths.
pub(super) fn check_length(what: impl std::fmt::Display, text: &str) -> Result<(), Error> {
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

/// Accepts a caller's path only if no server could resolve it to something outside the base URL.
pub(crate) fn path_under_base(path: &str) -> Result<String, Error> {
    let in_path = |byte: u8| byte.is_ascii_alphanumeric() || b"-._~!$&'()*+,;=:@/%".contains(&byte);
    let is_escape = |rest: &str| matches!(rest.as_bytes(), [a, b, ..] if a.is_ascii_hexdigit() && b.is_ascii_hexdigit());
    let decoded = percent_decode_str(path).decode_utf8_lossy();

    let rule = if !path.starts_with('/') || path.starts_with("//") {
        "start with one `/`; it is joined to the base URL"
    } else if path.contains(['?', '#']) {
        let error = Error::invalid_input("path must have no `?` or `#`");
        return Err(error.with_advice("add a query with query_param"));
    } else if !path.bytes().all(in_path) || !path.split('%').skip(1).all(is_escape) {
        "be percent-encoded"
    } else if decoded.split(['/', '\\', ';']).any(|part| matches!(part, "." | "..")) {
        "have no `.` or `..` segment"
    } else {
        return Ok(path.to_owned());
    };
    Err(Error::invalid_input(format!("path must {rule}")))
}
