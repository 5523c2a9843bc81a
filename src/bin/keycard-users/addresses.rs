//! Reads email addresses as they are pasted from a mail program, a spreadsheet or a CSV file.
//!
//! A misread address matches nobody, which looks as if the person has left. So only the name before
//! `<address>` is dropped, and anything else that is not an address is refused.

use keycard_client::EmailAddress;

use crate::spelling::trim;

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
    let mut text: String = text.replace(['“', '”'], "\"");
    // Mail programs leave these unquoted in a name, so they need not separate anything.
    for (wide, ascii) in WIDE_SEPARATORS {
        if text.contains(wide) && touches_an_address(wide, &text) {
            text = text.replace(wide, ascii);
        }
    }
    let lines: Vec<&str> = text.split(['\r', '\n']).collect();
    // Outlook separates people with semicolons, and leaves `Lee, Ann` unquoted.
    let names_have_commas = lines.iter().any(|line| is_split_by_semicolon(line));
    read_lines(&lines, names_have_commas).map_err(|piece| NotAnAddress {
        piece,
        may_be_part_of_name: read_lines(&lines, true).is_ok(),
    })
}

fn touches_an_address(mark: char, text: &str) -> bool {
    // A split inside quotes would otherwise make one word of a name's end and its address.
    let text: String = text.replace('"', "");
    let pieces: Vec<Vec<&str>> = text.split(mark).map(words).collect();
    let is_edge = |word: Option<&&str>| word.is_some_and(|word| word.contains(['@', '>']));
    pieces.windows(2).any(|pair| is_edge(pair[0].last()) || is_edge(pair[1].first()))
}

/// A semicolon in quotes separates nothing, unless a CSV file has put the whole line in quotes.
fn is_split_by_semicolon(line: &str) -> bool {
    match words(line).as_slice() {
        [word] if word.starts_with('"') => {
            cell(word).is_some_and(|cell| is_split_by_semicolon(&cell))
        }
        words => words.contains(&";"),
    }
}

fn read_lines(lines: &[&str], names_have_commas: bool) -> Result<Vec<Pasted>, String> {
    let mut found: Vec<Pasted> = Vec::new();
    for line in lines {
        found.extend(read_line(line, names_have_commas)?);
    }
    Ok(found)
}

fn read_line(line: &str, names_have_commas: bool) -> Result<Vec<Pasted>, String> {
    let words = words(line);
    let mut found: Vec<Pasted> = Vec::new();
    // The words since the last address, which are a name if `<address>` follows.
    let mut name: Vec<&str> = Vec::new();
    for (index, &word) in words.iter().enumerate() {
        let rest: &[&str] = &words[index..];
        let addresses = match word {
            _ if starts_with_bracketed_address(rest) => {
                name.clear();
                continue;
            }
            "," if names_have_commas && name.last().is_some_and(|last| !last.contains('@')) => {
                continue;
            }
            "," | ";" | ">" | "\t" => Some(Vec::new()),
            // The quoted end of a name may itself look like an address, as in `To: "a@x" <a@x>`.
            _ if !name.is_empty()
                && word.starts_with('"')
                && starts_with_bracketed_address(&rest[1..]) =>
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
            Some(addresses) if name.is_empty() => found.extend(addresses),
            Some(_) => break,
        }
    }
    if name.is_empty() { Ok(found) } else { Err(name.join(" ")) }
}

/// Such a word must be refused, or it could pass for the start of the next person's name.
fn is_address_with_wide_stop(word: &str) -> bool {
    let has_address = |word: &str| addresses_in(word, false).is_some_and(|found| !found.is_empty());
    word.contains('。') && !has_address(word) && has_address(&word.replace('。', ""))
}

fn starts_with_bracketed_address(words: &[&str]) -> bool {
    matches!(words, ["<", next, ..] if address(next).is_some())
}

/// Splits at whitespace and separators, except within quotes. Each separator is a word of its own.
fn words(line: &str) -> Vec<&str> {
    let mut words: Vec<&str> = Vec::new();
    let mut start: usize = 0;
    let mut is_quoted = false;
    let mut chars = line.char_indices();
    while let Some((at, c)) = chars.next() {
        let is_separator = matches!(c, ',' | ';' | '<' | '>' | '\t');
        if c == '"' {
            is_quoted = !is_quoted;
        } else if c == '\\' && is_quoted {
            chars.next();
        } else if !is_quoted && (is_separator || c.is_whitespace()) {
            words.push(trim(&line[start..at]));
            start = at + c.len_utf8();
            if is_separator {
                words.push(&line[at..start]);
            }
        }
    }
    words.push(trim(&line[start..]));
    words.retain(|word| !word.is_empty());
    words
}

fn addresses_in(word: &str, names_have_commas: bool) -> Option<Vec<Pasted>> {
    match cell(word) {
        Some(list) => read_line(&list, names_have_commas || is_split_by_semicolon(&list)).ok(),
        None => Some(vec![address(word)?]),
    }
}

/// A word in quotes is a CSV file's cell, which may hold a list. This returns its text.
fn cell(word: &str) -> Option<String> {
    Some(word.strip_prefix('"')?.strip_suffix('"')?.replace("\"\"", "\""))
}

/// Removes the single quotes and the `mailto:` that may surround an address.
fn address(word: &str) -> Option<Pasted> {
    let unquoted = word.strip_prefix(['\'', '‘']).and_then(|rest| rest.strip_suffix(['\'', '’']));
    let word: &str = unquoted.unwrap_or(word);
    let typed: &str = word.strip_prefix("mailto:").unwrap_or(word);
    // Most words are names, and this spares each of them the making of an error.
    let address: EmailAddress = typed.contains('@').then(|| typed.parse().ok())??;
    Some(Pasted { address, typed: typed.to_owned() })
}
