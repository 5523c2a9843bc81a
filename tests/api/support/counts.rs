//! Counts by page, on which the library and the command must agree.

use keycard_client::testing::Fault;

/// The count of each page, how many users arrive, and what a doubt says about those counts.
pub const COUNTS: [(&[u64], usize, Option<&str>); 14] = [
    (&[250, 150], 200, Some("at most 250 and at least 150")),
    (&[1000, 1000, 1], 210, Some("at most 1000 and at least 1")),
    (&[150, 1000], 200, Some("at most 1000 and at least 150")),
    (&[100, 100], 200, Some("100")),
    (&[250, 150, 50], 250, None),
    (&[250, 251, 249], 250, None),
    (&[240, 240, 240], 250, None),
    (&[249, 249, 249], 250, None),
    (&[5], 6, None),
    // These are on either side of a tenth, rounded up.
    (&[5], 7, Some("5")),
    (&[181, 181], 200, None),
    (&[180, 180], 200, Some("180")),
    (&[223, 200], 200, None),
    (&[224, 200], 200, Some("at most 224 and at least 200")),
];

pub fn counting(counts: &[u64]) -> Vec<Fault> {
    counts.iter().copied().map(Fault::total_count).collect()
}
