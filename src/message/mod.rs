//! Requests and replies as plain data.

pub(crate) mod headers;
pub(crate) mod options;
pub(crate) mod path;
pub(crate) mod query;
pub(crate) mod request_id;
pub(crate) mod selection;

use headers::Headers;

/// An HTTP reply, which `transport` produces and `decode` reads.
pub(crate) struct Reply {
    pub(crate) status: u16,
    pub(crate) headers: Headers,
    /// The decompressed body. For an error reply, this is only the start of it.
    pub(crate) body: Vec<u8>,
    /// Whether the body ended only by the connection closing. If so, only the parser can tell
    /// whether it is complete.
    pub(crate) may_be_cut: bool,
    /// `max_reply_size`, which also bounds the memory that reading the body may take.
    pub(crate) size_limit: u64,
}

impl Reply {
    pub(crate) fn is_success(&self) -> bool {
        (200..300).contains(&self.status)
    }
}

/// The HTTP details that are kept with a page.
#[derive(Clone, Debug)]
pub(crate) struct Head {
    pub(crate) status: u16,
    pub(crate) headers: Headers,
    pub(crate) request_id: String,
}
