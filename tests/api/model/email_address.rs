//! Text that is not one address is refused, so that it cannot look like a person who has left.

use std::hash::{BuildHasher, RandomState};

use fastrand::Rng;
use keycard_client::{EmailAddress, ErrorKind};

use crate::support::people::*;
use crate::support::*;

fn parse(text: &str) -> EmailAddress {
    text.parse().unwrap_or_else(|error| panic!("{text:?}: {error}"))
}

#[test]
fn what_is_not_one_bare_address_is_refused_before_any_request_and_is_not_quoted() {
    let server = zone_of(&["cy@example.com"]);
    for (text, words) in [
        ("cy@example.com;bo@example.com", "more than one `@`"),
        ("cy@example.com bo@example.com", "more than one `@`"),
        ("cy＠example.com，bo@example.com", "more than one `@`"),
        ("Cy <cy@example.com>", "a space"),
        ("cy @example.com", "a space"),
        ("<cy@example.com>", "a bracket"),
        ("【cy@example.com】", "a bracket"),
        ("\"cy@example.com\"", "a stray quote"),
        ("“cy@example.com”", "a stray quote"),
        ("\"Cy\"cy@example.com", "a stray quote"),
        ("'cy@example.com'", "punctuation"),
        ("cy@example.com/", "punctuation"),
        ("cy@example.com,", "a separator"),
        ("cy@example.com；", "a separator"),
        ("Cy,cy@example.com", "a separator"),
        (r"CORP\cy@example.com", "a separator"),
        ("Cy\tcy@example.com", "a tab"),
        ("\"cy\n\"@example.com", "a line break"),
        ("mailto:cy@example.com", "a colon"),
        ("cy@example.com.", "a stray dot"),
        ("cy@example..com", "a stray dot"),
        ("cy@example.com。", "a stray dot"),
        ("cy@example.c…", "an ellipsis"),
        ("cy\u{fffd}@example.com", "not decoded"),
        ("cy@[see note]", "incomplete domain"),
        ("cy@[]", "incomplete domain"),
        ("cy@", "incomplete domain"),
        ("@example.com", "nothing before"),
        ("cy", "no `@`"),
        ("\u{feff} ", "must not be empty"),
    ] {
        let listed = zone(&server).email("bo@example.com").email(text).fetch_all().unwrap_err();
        for error in [listed, text.parse::<EmailAddress>().unwrap_err()] {
            assert_error(&error, ErrorKind::InvalidInput, &[words]);
            assert!(!format!("{error} {error:?}").to_lowercase().contains("cy"), "{error:?}");
        }
    }
    assert!(server.requests().is_empty());
}

#[test]
fn a_pasted_spelling_on_either_side_finds_the_account() {
    let plain = "sean.o'neil@my-firm.example";
    for pasted in [
        "\u{feff}sean.o'neil@my-firm.example",
        "sean.o'neil@my-firm.example\u{200b}\r\n",
        "Sean.O’Neil@my\u{2011}firm.example",
        "'sean.o'ne\u{ad}il@my-firm.example",
    ] {
        let server = zone_of(&["other@my-firm.example", plain, pasted]);
        for asked in [plain, pasted] {
            assert_eq!(all(zone(&server).email(asked)), ids([2, 3]), "{asked:?}");
        }
        assert_eq!(all(zone(&server).email(parse(pasted))), ids([2, 3]));
        assert_eq!(format!("{:>28}", parse(pasted)), format!(" {plain}"));
    }
}

#[test]
fn an_odd_but_real_address_is_found() {
    let server = zone_of(&ODD_ADDRESSES);
    for (address, number) in ODD_ADDRESSES.into_iter().zip(1..) {
        assert_eq!(all(zone(&server).email(address)), ids([number]), "{address}");
    }
}

#[test]
fn an_account_whose_own_address_does_not_parse_matches_nothing() {
    let server = zone_of(&["", "Cy <cy@example.com>", "cy@example.com,", "cy@example.com"]);
    assert_eq!(all(zone(&server).email("cy@example.com")), ids([4]));
}

fn address(rng: &mut Rng) -> String {
    if rng.bool() {
        return pick(rng, &ODD_ADDRESSES).to_owned();
    }
    let pieces = ["ann", "o'neil", "-", ".", "_", "+", "7", "zoë", "νικος", "σ", "иван", "李"];
    let local: String = (0..rng.usize(1..5)).map(|_| pick(rng, &pieces)).collect();
    format!("{local}@{}", pick(rng, &["example.com", "my-firm.example", "ος.example", "localhost"]))
}

fn respell(rng: &mut Rng, address: &str) -> String {
    let mut text = pick(rng, &["", " ", "\u{feff}", "'", "\t‘", "\u{a0}\u{200e} "]).to_owned();
    for c in address.chars() {
        match c {
            '\'' => text += pick(rng, &["'", "’", "‘", "ʼ"]),
            '-' => text += pick(rng, &["-", "\u{2010}", "\u{2011}", "–"]),
            // The capital of a long s is a plain S, which is another letter.
            _ if c != 'ſ' && rng.bool() => text.extend(c.to_uppercase()),
            _ => text.push(c),
        }
        text += pick(rng, &["", "", "", "", "", "\u{ad}", "\u{200b}", "\u{200d}", "\u{202c}"]);
    }
    text + pick(rng, &["", " ", "\r\n", " \u{2060}"])
}

#[test]
fn spellings_of_an_address_are_equal_and_hash_alike() {
    let hasher = RandomState::new();
    for seed in 0..5000 {
        let rng = &mut Rng::with_seed(seed);
        let text = address(rng);
        let (first, second) = (parse(&text), parse(&respell(rng, &text)));
        assert!(first == second && first.cmp(&second).is_eq(), "{seed}: {first} {second}");
        assert_eq!(hasher.hash_one(&first), hasher.hash_one(&second), "{seed}");
        assert_ne!(first, parse(&format!("x.{text}")), "{seed}");
    }
}

#[test]
fn parsing_is_idempotent_on_any_text() {
    let mut parsed = 0;
    for seed in 0..20_000 {
        let rng = &mut Rng::with_seed(seed);
        let mut chars: Vec<char> = address(rng).chars().collect();
        for _ in 0..rng.usize(..3) {
            let c = if rng.bool() { rng.char(..'\u{80}') } else { rng.char(..'\u{3100}') };
            chars.insert(rng.usize(..=chars.len()), c);
        }
        if let Ok(address) = String::from_iter(chars).parse::<EmailAddress>() {
            assert_eq!(parse(address.as_ref()).as_ref(), address.to_string(), "{seed}");
            parsed += 1;
        }
    }
    assert!((5000..19_000).contains(&parsed), "{parsed}");
}

#[test]
fn two_addresses_never_parse_as_one() {
    let singles = ('\0'..='\u{ff}').chain('\u{2000}'..='\u{206f}').chain("、。，；".chars());
    let others = ["", ", ", "; ", "\r\n", " and ", "\",\"", "\".\"", "><", "]["].map(String::from);
    for (separator, seed) in singles.map(String::from).chain(others).zip(0..) {
        let rng = &mut Rng::with_seed(seed);
        for _ in 0..50 {
            let joined = [address(rng), address(rng)].join(&separator);
            assert!(joined.parse::<EmailAddress>().is_err(), "{joined:?}");
        }
    }
}
