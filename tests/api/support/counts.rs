//! Counts by page, on which the library and the command must agree.

use keycard_client::testing::Fault;

use Counted::*;

/// The text is what a message says about the counts.
#[derive(Clone, Copy, Debug)]
pub enum Counted {
    Confirmed,
    Doubt(&'static str),
    Short(&'static str),
}

/// The count of each page, how many users arrive, and what follows from that.
pub const COUNTS: [(&[u64], usize, Counted); 16] = [
    (&[250, 251, 251], 247, Short("at most 251 and at least 250")),
    (&[251, 251, 251], 250, Short("251")),
    (&[250, 150], 200, Short("at most 250 and at least 150")),
    (&[1000, 1000, 1], 210, Short("at most 1000 and at least 1")),
    (&[150, 1000], 200, Short("at most 1000 and at least 150")),
    (&[100, 100], 200, Doubt("100")),
    (&[250, 150, 50], 250, Confirmed),
    (&[250, 251, 249], 250, Confirmed),
    (&[240, 240, 240], 250, Confirmed),
    (&[249, 249, 249], 250, Confirmed),
    (&[5], 6, Confirmed),
    // These are on either side of a tenth, rounded up.
    (&[5], 7, Doubt("5")),
    (&[181, 181], 200, Confirmed),
    (&[180, 180], 200, Doubt("180")),
    (&[223, 200], 200, Confirmed),
    (&[224, 200], 200, Short("at most 224 and at least 200")),
];

pub fn counting(counts: &[u64]) -> Vec<Fault> {
    counts.iter().copied().map(Fault::total_count).collect()
}

/// The server's page for this request, which claims to be the last and has no count.
#[cfg(feature = "cli")]
pub fn without_pagination(server: &keycard_client::testing::FakeServer, target: &str) -> Fault {
    let (path, query) = target.split_once('?').unwrap();
    let mut request = server.client().get::<serde_json::Value>(path);
    for (key, value) in form_urlencoded::parse(query.as_bytes()) {
        request = request.query_param(key, value);
    }
    let mut page = request.send().unwrap();
    page["pagination"] = serde_json::json!({});
    super::ok(&page)
}
