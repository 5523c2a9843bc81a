//! Seeded property tests for the reader behind `--email-file`.

use fastrand::Rng;

use crate::support::addresses::*;
use crate::support::command::*;
use crate::support::*;

/// Returns a sheet that has one row for each address, in a random encoding.
fn sheet(rng: &mut Rng, addresses: &[&str]) -> Vec<u8> {
    let separator = pick(rng, &[",", ";", "\t", "|", " ", ", ", ":", "~", "，", "；", "\u{1f}"]);
    let (ending, quote) = (pick(rng, &["\n", "\r\n", "\r", "\r\r\n"]), pick(rng, &["", "\"", "'"]));
    let row = |cells: &[&str]| {
        let cells: Vec<_> = cells.iter().map(|cell| format!("{quote}{cell}{quote}")).collect();
        cells.join(separator) + ending
    };
    let column = rng.usize(..4);
    let mut header = vec!["Départs", "Day", "Role"];
    header.insert(column, "Email");
    // Under a header, a name's comma would shift its row, and `'` would be part of the heading.
    let has_header = rng.bool() && quote != "'";
    let mut text = if has_header { row(&header) } else { String::new() };
    let names: &[&str] = if has_header { &["Zoë O'Hara", ""] } else { &["Lee, Ann", "Zoë", ""] };
    for address in addresses {
        let recase = |c: char| if rng.bool() { c.to_ascii_uppercase() } else { c };
        let address: String = address.chars().map(recase).collect();
        let cell =
            pick(rng, &["{}", " {} ", "Ann <{}>", "mailto:{}", "({})"]).replace("{}", &address);
        let mut cells = vec![pick(rng, names), "1.2.2026", "admin@zone"];
        cells.insert(column, &cell);
        text += &(row(&cells) + pick(rng, &["", "", ending, &format!("{separator}{ending}")]));
    }
    let text = if rng.bool() { &text } else { text.trim_end() };
    encode(rng, text, separator.is_ascii())
}

#[test]
fn every_address_in_a_generated_sheet_comes_back() {
    let names = ["ann", "o'brien", "a.b-c_d", "x+tag", "g_gmail.com#EXT#"];
    let everyone: Vec<_> = (0..30).map(|n| format!("{}{n}@my-firm.co.uk", names[n % 5])).collect();
    let everyone: Vec<_> = everyone.iter().map(String::as_str).collect();
    let server = zone_of(&everyone);
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let expected: Vec<usize> = (1..=30).filter(|_| rng.u8(..3) == 0).collect();
        let mut leavers: Vec<_> = expected.iter().map(|number| everyone[number - 1]).collect();
        leavers.push("gone@my-firm.co.uk");
        rng.shuffle(&mut leavers);

        let found = check(&server, sheet(&mut rng, &leavers), "");
        assert_eq!((found.code, &numbers(&found.out)), (0, &expected), "{seed}: {}", found.err);
        found.assert(0, &[&format!("{} of {} address", expected.len(), leavers.len())]);
    }
}

#[test]
fn a_damaged_sheet_is_read_or_refused_and_never_panics() {
    let (server, mut codes) = (server(3), std::collections::BTreeSet::new());
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let mut bytes = sheet(&mut rng, &["ada.1@example.com", "zoë@example.com", "İ@ß.de"]);
        for _ in 0..rng.usize(1..8) {
            let (at, byte) = (rng.usize(..bytes.len()), rng.u8(..));
            let piece = pick(&mut rng, &["@", ".", "'", "\"", "\r", "。", "\u{202e}", ""]);
            let piece = if rng.bool() { piece.as_bytes() } else { &[byte] };
            bytes.splice(at..at + rng.usize(..2), piece.iter().copied());
        }
        let done = check(&server, bytes, "");
        assert!(matches!(done.code, 0..=2), "{seed}: {}", done.err);
        assert!(!done.err.contains(|c: char| c.is_control() && c != '\n'), "{seed}: {}", done.err);
        codes.insert(done.code);
    }
    assert_eq!(codes.len(), 3, "the damage should lead to every outcome");
}
