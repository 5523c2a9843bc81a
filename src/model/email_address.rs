//! An address that a caller asks for, and the rule for what is one.

use std::fmt;
use std::str::{Chars, FromStr};

use crate::Error;
use crate::spelling::{folded, plain};

/// One email address, in the form in which two spellings of it are equal.
///
/// [`email`](crate::ZoneUsersRequest::email) parses its argument as this type. Parse one yourself to
/// check your input before you have a client, or to compare addresses from the older route or from
/// invitations.
///
/// ```
/// use keycard_client::EmailAddress;
///
/// let pasted: EmailAddress = " Sean.O’Neil@Example.com\n".parse()?;
/// assert_eq!(pasted, "sean.o'neil@example.com".parse()?);
/// assert_eq!(pasted.to_string(), "sean.o'neil@example.com");
/// assert!("Sean <sean@example.com>".parse::<EmailAddress>().is_err());
/// # Ok::<(), keycard_client::Error>(())
/// ```
///
/// Parsing ignores letter case, surrounding whitespace, invisible characters, curly apostrophes,
/// typographic hyphens and a leading `'`. The result is for comparing, so send mail to the original.
///
/// The text must be one bare address, because anything else would look like a person who has no
/// account. A name, brackets, quotes around it, `mailto:`, a separator or a second address is an
/// [`InvalidInput`](crate::ErrorKind::InvalidInput) error, which does not quote the text. An odd
/// but real address passes, such as `r&d=x@localhost`, `"a b"@example.com` or `ann@[192.0.2.1]`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EmailAddress(Box<str>);

impl EmailAddress {
    pub(crate) fn into_text(self) -> Box<str> {
        self.0
    }
}

impl FromStr for EmailAddress {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let address: String = comparable(text);
        match check(&address) {
            Ok(()) => Ok(Self(address.into())),
            Err(problem) => Err(Error::invalid_input(format!("email {problem}"))
                .with_advice("give one bare address, such as ann@example.com")),
        }
    }
}

impl AsRef<str> for EmailAddress {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for EmailAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

/// A leading `'` is dropped, because a CSV file may have one in front of a cell.
pub(crate) fn comparable(text: &str) -> String {
    let cleaned: &str =
        if text.is_ascii() { text } else { &text.chars().filter_map(plain).collect::<String>() };
    folded(cleaned.trim().trim_start_matches('\''))
}

/// What is wrong with a text, in words that follow "email".
type Problem = &'static str;

const STRAY_QUOTE: Problem = "has a stray quote";
const CONTROL: Problem = "has a line break, a tab or another control character";

fn check(address: &str) -> Result<(), Problem> {
    match address.bytes().rposition(|byte| byte == b'@') {
        None if address.is_empty() => Err("must not be empty"),
        None => Err("has no `@`"),
        Some(0) => Err("has nothing before its `@`"),
        Some(at) => check_local_part(&address[..at]).and(check_domain(&address[at + 1..])),
    }
}

/// Nearly every address has only these and dots. They are tested for first, because a program
/// may parse the address of every account.
fn is_ordinary(c: char) -> bool {
    matches!(c, 'a'..='z' | '0'..='9' | '-' | '_')
}

/// A part between dots may be in quotes. It may also be empty, as some mobile carriers allowed.
fn check_local_part(local: &str) -> Result<(), Problem> {
    if local.bytes().all(|byte| is_ordinary(byte.into()) || byte == b'.') {
        return Ok(());
    }
    let mut chars: Chars<'_> = local.chars();
    let mut previous: char = '.';
    while let Some(c) = chars.next() {
        match (previous, c) {
            ('.', '"') => skip_quoted(&mut chars)?,
            ('"', '.') => {}
            ('"', _) => return Err(STRAY_QUOTE),
            _ => check_unquoted(c)?,
        }
        previous = c;
    }
    Ok(())
}

/// Reads up to and including the closing quote.
fn skip_quoted(chars: &mut Chars<'_>) -> Result<(), Problem> {
    let mut is_escaped: bool = false;
    for c in chars {
        if c.is_control() {
            return Err(CONTROL);
        }
        if c == '"' && !is_escaped {
            return Ok(());
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    Err(STRAY_QUOTE)
}

fn check_domain(domain: &str) -> Result<(), Problem> {
    const NO_DOMAIN: Problem = "has an incomplete domain, or a stray dot";

    if let Some(ip) = domain.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        let is_in_ip = |c: char| c.is_ascii_alphanumeric() || matches!(c, '.' | ':');
        return if !ip.is_empty() && ip.chars().all(is_in_ip) { Ok(()) } else { Err(NO_DOMAIN) };
    }
    let mut is_after_dot: bool = true;
    for c in domain.chars() {
        // The second is the dot of a Chinese or Japanese domain.
        let is_dot: bool = matches!(c, '.' | '。');
        if is_dot && is_after_dot {
            return Err(NO_DOMAIN);
        }
        if !is_dot && !is_ordinary(c) {
            check_unquoted(c)?;
            if c.is_ascii() {
                return Err("has punctuation after its `@` that no domain has");
            }
        }
        is_after_dot = is_dot;
    }
    if is_after_dot { Err(NO_DOMAIN) } else { Ok(()) }
}

/// Refuses what surrounds or separates addresses, including the wide forms of a Chinese or Japanese
/// keyboard. Any other character passes, because an address may be in any script.
fn check_unquoted(c: char) -> Result<(), Problem> {
    Err(match c {
        '@' | '＠' => "has more than one `@`",
        ',' | ';' | '，' | '；' | '、' | '\\' | '•' => "has a separator, such as a comma",
        ':' | '：' => "has a colon, as in `mailto:`",
        '"' | '“' | '”' | '„' | '«' | '»' => STRAY_QUOTE,
        '<' | '>' | '(' | ')' | '[' | ']' | '＜' | '＞' | '（' | '）' | '\u{3008}'..='\u{3011}' => {
            "has a bracket"
        }
        '…' => "has an ellipsis",
        char::REPLACEMENT_CHARACTER => "has a character that was not decoded",
        _ if c.is_control() => CONTROL,
        _ if c.is_whitespace() => "has a space, as after a name",
        _ => return Ok(()),
    })
}
