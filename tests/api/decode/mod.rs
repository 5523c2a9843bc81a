//! From the bytes of a reply to a value or an error.

mod error_reply;
mod memory;
mod page;
