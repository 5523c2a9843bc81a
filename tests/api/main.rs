//! The tests of the public API, over loopback sockets. They are grouped as `src/` is, and share one
//! binary, so that it links once.

mod client;
#[cfg(feature = "cli")]
mod command;
mod decode;
mod error;
mod live;
mod manual;
mod message;
mod model;
mod pager;
mod routes;
mod session;
mod support;
mod testing;
mod transport;
