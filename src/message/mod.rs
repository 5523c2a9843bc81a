//! Requests and replies as plain data.

pub(crate) mod headers;
pub(crate) mod options;
pub(crate) mod path;
pub(crate) mod query;
pub(crate) mod request_id;

use headers::Headers;

/// What `transport` makes and `decode` reads.
pub(crate) struct Reply {
    pub(crate) status: u16,
    pub(crate) headers: Headers,
    /// Decompressed. Of an error reply, only the start.
    pub(crate) body: Vec<u8>,
    /// Nothing marked the body's end but the connection's, so only a parser can tell if it is whole.
    pub(crate) may_be_cut: bool,
    /// `max_reply_size`, which also bounds the memory that reading the body may take.
    pub(crate) size_limit: u64,
}

impl Reply {
    pub(crate) fn is_success(&self) -> bool {
        (200..300).contains(&self.status)
    }
}

/// What a page keeps of the exchange that brought it.
#[derive(Clone, Debug)]
pub(crate) struct Head {
    pub(crate) status: u16,
    pub(crate) headers: Headers,
    pub(crate) request_id: String,
}
