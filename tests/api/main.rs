//! The public API and the command, over loopback sockets. One binary, so that it links once.

mod advice;
mod arguments;
#[cfg(feature = "cli")]
mod command;
#[cfg(all(feature = "cli", target_os = "linux"))]
mod command_access;
#[cfg(feature = "cli")]
mod command_advice;
#[cfg(feature = "cli")]
mod command_count;
#[cfg(feature = "cli")]
mod command_email_file;
#[cfg(feature = "cli")]
mod command_email_file_properties;
#[cfg(feature = "cli")]
mod command_failures;
#[cfg(feature = "cli")]
mod command_files;
#[cfg(feature = "cli")]
mod command_filters;
#[cfg(feature = "cli")]
mod command_items;
#[cfg(feature = "cli")]
mod command_pasted;
#[cfg(feature = "cli")]
mod command_review;
#[cfg(feature = "cli")]
mod command_roles;
#[cfg(feature = "cli")]
mod command_samples;
#[cfg(feature = "cli")]
mod command_sheet;
#[cfg(feature = "cli")]
mod command_sheet_properties;
#[cfg(feature = "cli")]
mod command_strict;
#[cfg(all(feature = "cli", target_os = "linux"))]
mod command_terminal;
#[cfg(all(feature = "cli", unix))]
mod command_unix;
mod completeness;
mod credentials;
mod deadline;
mod environment;
mod extras;
mod fake_server;
mod flaws;
mod get;
mod leniency;
mod list;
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
