//! Estimates the memory needed to parse a reply. For example, `{"":0}` needs a hundred times its
//! size.
//!
//! The estimate assumes the most expensive way to keep JSON, which is a `serde_json::Value`. The
//! benchmark's `memory` part compares it with what replies of many shapes really use.

use super::locate::{Token, tokens};

/// Parsing a reply may use this many times `max_reply_size`, and at least [`LEAST_ALLOWANCE`].
const ALLOWANCE_FACTOR: u64 = 12;

/// A legitimate page with many small objects is estimated at about 25 times its size, and a small
/// limit must still allow it.
const LEAST_ALLOWANCE: u64 = 32 << 20;

/// The copies are the body, its repaired version, and the strings that are kept.
const COPIES_OF_TEXT: u64 = 3;
/// The bytes for one node of the `BTreeMap<String, Value>` that holds an object, on a 64-bit target.
///
/// A node has room for 11 keys of 24 bytes and 11 values of 32 bytes, after a header of 16 bytes.
/// That makes 632. The other 32 bytes cover the allocator's header, which takes 8, and the 96 bytes
/// of child pointers in an inner node. About one node in six is an inner one, so those average 16.
/// An array is counted in the same way, although it takes less.
const NODE: u64 = 16 + 11 * (24 + 32) + 32;
/// Every node except the root holds at least this many entries.
const ENTRIES_PER_NODE: u64 = 5;
/// The bytes that a string uses in addition to its text.
const SMALLEST_ALLOCATION: u64 = 32;
/// An error may quote one string, with each byte escaped.
const COPIES_OF_LONGEST_STRING: u64 = 8;

/// The bytes that reading a reply may take, under this `max_reply_size`.
pub(super) fn allowance(size_limit: u64) -> u64 {
    size_limit.saturating_mul(ALLOWANCE_FACTOR).max(LEAST_ALLOWANCE)
}

/// Whether reading `text` may take more than `allowance` bytes.
pub(super) fn may_exceed(text: &str, allowance: u64) -> bool {
    // An ordinary page is too short to need the scan.
    if text.len() as u64 * (NODE + SMALLEST_ALLOCATION) <= allowance {
        return false;
    }
    let mut bytes = COPIES_OF_TEXT * text.len() as u64;
    let mut longest_string: u64 = 0;
    // The number of commas so far in each open array and object.
    let mut commas: Vec<u64> = Vec::new();
    for (token, _) in tokens(text.as_bytes()) {
        match token {
            Token::Punctuation(b'{' | b'[') => {
                commas.push(0);
                bytes += NODE;
            }
            Token::Punctuation(b'}' | b']') => drop(commas.pop()),
            Token::Punctuation(b',') => {
                let Some(count) = commas.last_mut() else { continue };
                *count += 1;
                if *count % ENTRIES_PER_NODE == 0 {
                    bytes += NODE;
                }
            }
            Token::Punctuation(_) => {}
            Token::String(string) => {
                longest_string = longest_string.max(string.len() as u64);
                bytes += SMALLEST_ALLOCATION;
            }
        }
        // This is checked inside the loop, so that `commas` itself cannot exceed the allowance.
        if bytes + COPIES_OF_LONGEST_STRING * longest_string > allowance {
            return true;
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_allowance_is_twelve_times_the_limit_and_at_least_32_mib() {
        for (limit, allowed) in
            [(1, 32 << 20), (2 << 20, 32 << 20), (16 << 20, 192 << 20), (u64::MAX, u64::MAX)]
        {
            assert_eq!(allowance(limit), allowed);
        }
    }

    #[test]
    fn the_estimate_counts_nodes_strings_and_the_longest_string() {
        for (text, nodes, strings, longest) in [
            ("[]", 1, 0, 0),
            ("[[[[", 4, 0, 0),
            (r#""""#, 0, 1, 0),
            (r#""abc""#, 0, 1, 3),
            (r#"{"a":"four","bc":0}"#, 1, 3, 4),
            (r#"["[{,\"}]"]"#, 1, 1, 7),
            ("[0,0,0,0,0]", 1, 0, 0),
            ("[0,0,0,0,0,0]", 2, 0, 0),
            ("[0,0,0,0,0,0,0,0,0,0,0]", 3, 0, 0),
            // Each array and object counts its own commas.
            ("[[0,0,0],0,0,0]", 2, 0, 0),
            ("[0,0,0,[0,0],0,0]", 3, 0, 0),
            ("[],,,,,", 1, 0, 0),
        ] {
            let cost = 3 * text.len() as u64 + 664 * nodes + 32 * strings + 8 * longest;
            assert!(may_exceed(text, cost - 1) && !may_exceed(text, cost), "{text}");
        }
    }
}
