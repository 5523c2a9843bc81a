//! Requests and replies as plain data.

pub(crate) mod headers;
pub(crate) mod query;
pub(crate) mod reply;
pub(crate) mod request_id;
