//! Reads email addresses as they are pasted from a mail program, a spreadsheet or a CSV file.
//!
//! A misread address matches nobody, which looks as if the person has left. So only the name before
//! `<address>` is dropped, and anything else that is not an address is refused.

use keycard_client::EmailAddress;

use crate::spelling::{folded, trim};

/// The separators of a Chinese or Japanese keyboard, each with its ASCII form.
const WIDE_SEPARATORS: [(char, &str); 3] = [('，', ","), ('、', ","), ('；', ";")];

#[derive(Clone)]
pub struct Pasted {
    pub address: EmailAddress,
    /// The spelling that a message quotes.
    pub typed: String,
}

/// The first piece of the text that is neither an address nor the name before one.
pub struct NotAnAddress {
    pub piece: String,
    /// Whether the text would be readable if its commas belonged to names.
    pub may_be_part_of_name: bool,
}

pub fn read(text: &str) -> Result<Vec<Pasted>, NotAnAddress> {
    let mut found: Vec<Pasted> = Vec::new();
    read_each(text, &mut |pasted| found.push(pasted))?;
    Ok(found)
}

/// Like [`read`], but it keeps nothing, because a file's only line can have a million addresses.
pub fn is_readable(text: &str) -> bool {
    read_each(text, &mut drop).is_ok()
}

type Found<'a> = &'a mut dyn FnMut(Pasted);

fn read_each(text: &str, found: Found<'_>) -> Result<(), NotAnAddress> {
    let text: &str = if text.is_ascii() { text } else { &with_ascii_punctuation(text) };
    let lines: Vec<&str> = text.lines().flat_map(|line| line.split('\r')).collect();
    let read_lines = |names_have_commas: bool, found: Found<'_>| {
        lines.iter().try_for_each(|line| read_line(line, names_have_commas, found))
    };
    // Outlook separates people with semicolons, and leaves `Lee, Ann` unquoted.
    let names_have_commas = lines.iter().any(|line| is_split_by_semicolon(line));
    read_lines(names_have_commas, found).map_err(|piece| NotAnAddress {
        piece,
        may_be_part_of_name: read_lines(true, &mut drop).is_ok(),
    })
}

fn with_ascii_punctuation(text: &str) -> String {
    let mut text: String = text.replace(['“', '”'], "\"");
    // Mail programs leave these unquoted in a name, so they need not separate anything.
    for (wide, ascii) in WIDE_SEPARATORS {
        if text.contains(wide) && touches_an_address(wide, &text) {
            text = text.replace(wide, ascii);
        }
    }
    text
}

fn touches_an_address(mark: char, text: &str) -> bool {
    // A split inside quotes would otherwise make one word of a name's end and its address.
    let text: String = text.replace('"', "");
    let is_edge = |word: Option<&str>| word.is_some_and(|word| word.contains(['@', '>']));
    let mut pairs = text.split(mark).zip(text.split(mark).skip(1));
    pairs.any(|(before, after)| is_edge(Words(before).last()) || is_edge(Words(after).next()))
}

/// A semicolon in quotes separates nothing, unless a CSV file has put the whole line in quotes.
fn is_split_by_semicolon(line: &str) -> bool {
    let mut words = Words(line);
    match (words.next(), words.next()) {
        (Some(word), None) if word.starts_with('"') => {
            cell(word).is_some_and(|cell| is_split_by_semicolon(&cell))
        }
        _ => line.contains(';') && Words(line).any(|word| word == ";"),
    }
}

fn read_line(line: &str, names_have_commas: bool, found: Found<'_>) -> Result<(), String> {
    let mut rest = Words(line);
    // The words since the last address, which are a name if `<address>` follows.
    let mut name: Vec<&str> = Vec::new();
    while let Some(word) = rest.next() {
        if let Some((pasted, after)) = bracketed_address(word, rest.clone()) {
            if let Some(broken) = name.first().filter(|first| is_other_address(first, &pasted)) {
                return Err((*broken).to_owned());
            }
            name.clear();
            found(pasted);
            rest = after;
            continue;
        }
        let addresses = match word {
            "," if names_have_commas && name.last().is_some_and(|last| !last.contains('@')) => {
                continue;
            }
            "," | ";" | ">" | "\t" => Some(Vec::new()),
            // The quoted end of a name may itself look like an address, as in `To: "a@x" <a@x>`.
            _ if !name.is_empty()
                && word.starts_with('"')
                && starts_with_bracketed_address(rest.clone()) =>
            {
                None
            }
            _ if is_address_with_wide_stop(word) => {
                name.push(word);
                break;
            }
            _ => addresses_in(word, names_have_commas),
        };
        match addresses {
            None => name.push(word),
            Some(addresses) if name.is_empty() => addresses.into_iter().for_each(&mut *found),
            Some(_) => break,
        }
    }
    if name.is_empty() { Ok(()) } else { Err(name.join(" ")) }
}

/// Whether the first word of a name is someone else's broken address, as in `ann@example.com. Bo`.
fn is_other_address(word: &str, own: &Pasted) -> bool {
    let has_domain: bool = word.split_once('@').is_some_and(|(_, domain)| domain.contains('.'));
    has_domain && !word.starts_with(['"', '@']) && !folded(word).contains(&folded(&own.typed))
}

/// Such a word must be refused, or it could pass for the start of the next person's name.
fn is_address_with_wide_stop(word: &str) -> bool {
    let has_address = |word: &str| addresses_in(word, false).is_some_and(|found| !found.is_empty());
    word.contains('。') && !has_address(word) && has_address(&word.replace('。', ""))
}

/// If `word` is `<` and an address follows, returns that and the words after it.
fn bracketed_address<'a>(word: &str, mut rest: Words<'a>) -> Option<(Pasted, Words<'a>)> {
    if word == "<" { Some((address(rest.next()?)?, rest)) } else { None }
}

fn starts_with_bracketed_address(mut words: Words<'_>) -> bool {
    words.next().is_some_and(|word| bracketed_address(word, words).is_some())
}

/// Splits at whitespace and separators, except within quotes. Each separator is a word of its own.
#[derive(Clone)]
struct Words<'a>(&'a str);

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        loop {
            let first: char = self.0.chars().next()?;
            let length: usize = length_of_word(self.0).max(first.len_utf8());
            let word: &str;
            (word, self.0) = self.0.split_at(length);
            let word: &str = if is_separator(first) { word } else { trim(word) };
            if !word.is_empty() {
                return Some(word);
            }
        }
    }
}

fn is_separator(c: char) -> bool {
    matches!(c, ',' | ';' | '<' | '>' | '\t')
}

/// This is 0 if the text starts with whitespace or a separator.
fn length_of_word(text: &str) -> usize {
    let mut is_quoted = false;
    let mut chars = text.char_indices();
    while let Some((at, c)) = chars.next() {
        if c == '"' {
            is_quoted = !is_quoted;
        } else if c == '\\' && is_quoted {
            chars.next();
        } else if !is_quoted && (is_separator(c) || c.is_whitespace()) {
            return at;
        }
    }
    text.len()
}

fn addresses_in(word: &str, names_have_commas: bool) -> Option<Vec<Pasted>> {
    let Some(list) = cell(word) else { return Some(vec![address(word)?]) };
    let mut found: Vec<Pasted> = Vec::new();
    let names_have_commas: bool = names_have_commas || is_split_by_semicolon(&list);
    read_line(&list, names_have_commas, &mut |pasted| found.push(pasted)).ok()?;
    Some(found)
}

/// A word in quotes is a CSV file's cell, which may hold a list. This returns its text.
fn cell(word: &str) -> Option<String> {
    Some(word.strip_prefix('"')?.strip_suffix('"')?.replace("\"\"", "\""))
}

/// Removes the single quotes and the `mailto:` that may surround an address.
fn address(word: &str) -> Option<Pasted> {
    // Most words are names, and this spares each of them the making of an error.
    if !word.contains('@') {
        return None;
    }
    let unquoted = word.strip_prefix(['\'', '‘']).and_then(|rest| rest.strip_suffix(['\'', '’']));
    let word: &str = unquoted.unwrap_or(word);
    let typed: &str = word.strip_prefix("mailto:").unwrap_or(word);
    Some(Pasted { address: typed.parse().ok()?, typed: typed.to_owned() })
}
