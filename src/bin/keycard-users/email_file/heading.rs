//! Recognizes the heading of a column of addresses, and decides whether a message may quote one.

use crate::messages::short_excerpt;
use crate::spelling::trim;

/// These words do not suggest that the address is a private one, or someone else's.
const NEUTRAL_WORDS: [&str; 10] = [
    "work", "primary", "business", "employee", "user", "contact", "public", "address", "adresse",
    "required",
];

/// Follows a message that may have called a column by its number.
pub const FLAG_TAKES_HEADING: &str = "the flag takes the column's heading, and not its number";

/// Whether this is a heading that needs no `--email-column`.
pub fn is_usual(heading: &str) -> bool {
    if heading.contains('@') || !may_be_in_usual(heading) {
        return false;
    }
    let mut name: String = heading.to_lowercase();
    name.retain(char::is_alphanumeric);
    if name == "userprincipalname" {
        return true;
    }
    for word in NEUTRAL_WORDS {
        name = name.replace(word, "");
    }
    name == "email" || name == "mail"
}

/// Rules out most cells and lines without copying them.
pub fn may_be_in_usual(text: &str) -> bool {
    let has =
        |word: &[u8]| text.as_bytes().windows(word.len()).any(|it| it.eq_ignore_ascii_case(word));
    has(b"mail") || has(b"principal")
}

/// Returns a test for a name, which ignores letter case and extra spaces. It is prepared once, because
/// a header's cells may have any amount of padding.
pub fn name_test(name: &str) -> impl Fn(&str) -> bool + use<> {
    let name: Vec<char> = folded(name).collect();
    move |cell: &str| {
        // Comparing the first letter alone saves a quarter of the time to find a header far down.
        let initial: Option<char> = bare(cell).chars().next().and_then(|c| c.to_lowercase().next());
        initial == name.first().copied() && folded(cell).eq(name.iter().copied())
    }
}

/// Yields a name in lower case, with one space after each word. A header may have a line break in it.
fn folded(name: &str) -> impl Iterator<Item = char> {
    let spaced = bare(name).split_whitespace().flat_map(|word| word.chars().chain([' ']));
    spaced.flat_map(char::to_lowercase)
}

/// The parser keeps a cell's quotes if they follow a space, or a second file's byte order mark.
fn bare(name: &str) -> &str {
    trim(trim(name).trim_matches('"'))
}

/// What messages call a column that the user has not named. Any row may be a person's, so only a
/// usual heading is quoted.
pub fn name_or_number(heading: &str, index: usize) -> String {
    if is_usual(heading) { quoted(heading) } else { format!("number {}", index + 1) }
}

pub fn quoted(name: &str) -> String {
    format!("'{}'", short_excerpt(trim(name)))
}
