//! The public API and the command, over loopback sockets. One binary, so that it links once.

mod arguments;
#[cfg(feature = "cli")]
mod command;
mod credentials;
mod environment;
mod fake_server;
mod get;
mod network;
mod paging;
mod properties;
mod proxy;
mod replies;
mod requests;
mod retries;
mod secrets;
mod soak;
mod stored;
mod support;
mod timestamps;
mod tls;
mod types;
mod zones;
