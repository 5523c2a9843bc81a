//! The library, through its public API and over loopback sockets. One binary, so that it links once.

mod arguments;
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
mod support;
mod timestamps;
mod tls;
mod types;
mod zones;
