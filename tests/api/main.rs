//! The library's tests, over loopback sockets. The command's are in `command/`. They share one
//! binary, so that it links once.

mod advice;
mod arguments;
#[cfg(feature = "cli")]
mod command;
mod completeness;
mod connections;
mod credentials;
mod deadline;
mod environment;
mod extras;
mod fake_server;
mod fetch_all;
mod flaws;
mod get;
mod leniency;
mod list;
mod live;
mod logging;
mod manual;
mod memory;
mod moving;
mod network;
mod paging;
mod panics;
mod properties;
mod proxy;
mod read_as;
mod replies;
mod requests;
mod required_count;
mod retries;
mod secrets;
mod shutdown;
mod skipping;
mod soak;
mod stack;
mod stored;
mod support;
mod timestamps;
mod tls;
mod types;
mod zone_list;
mod zone_options;
mod zones;
