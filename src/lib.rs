//! A small, blocking, unofficial client that lists the users of a [Keycard](https://keycard.ai)
//! organization. It needs no async runtime. It follows pagination for you, and returns an error if
//! the server's replies show that users are missing. It has not been tried against the live
//! service.
//!
//! This program prints the admins of the organization `acme`. It reads the credentials of
//! [a service account](manual::settings#credentials) from the environment variables
//! `KEYCARD_API_CLIENT_ID` and `KEYCARD_API_CLIENT_SECRET`.
//!
//! ```no_run
//! use keycard_client::{Client, Error, Role};
//!
//! fn main() -> Result<(), Error> {
//!     let client = Client::from_env()?;
//!     for user in client.users("acme").role(Role::Admin) {
//!         let user = user?;
//!         println!("{} {}", user.id(), user.email().unwrap_or("-"));
//!     }
//!     Ok(())
//! }
//! ```
//!
//! Each item is a `Result`, because the request for any page can fail. An error ends the iteration,
//! and means that the users before it are not the complete list.
//!
//! # Where to look next
//!
//! * [`Client`] has a method for each kind of request, and [`ClientBuilder`] has the settings.
//! * [Recipes](manual::recipes) has complete programs for an audit, a mirror and a background refresh.
//! * [Errors and incomplete lists](manual::errors) explains what can fail and what to do about it.
//! * [Settings](manual::settings) covers credentials, timeouts, proxies, TLS and memory.
//! * [Testing](manual::testing) shows how to test your code without an account.
//! * The rest of the [`manual`] covers build scripts, the official SDK, performance and stability.
//!
//! # Features
//!
//! | Feature | What it adds |
//! |---|---|
//! | `aws-lc-rs` (default) | TLS with post-quantum key exchange, from the provider that rustls supports. |
//! | `ring` | TLS from a provider that builds faster and smaller, with [three caveats](manual::build_scripts#choosing-a-tls-provider). If both are enabled, `aws-lc-rs` is used. A provider that [your program has installed](manual::settings#adding-the-crate-to-a-program) comes before either. |
//! | `gzip` | Support for compressed replies. |
//! | `platform-verifier` | Trust in the system's certificate store. |
//! | `testing` | `testing::FakeServer`, a server to test your own code against. |
//! | `cli` | The `keycard-users` command. |
//!
//! # Logging
//!
//! The crate [logs](manual::settings#the-log) each request at `DEBUG`, and each pause before a retry
//! at `INFO`. Those levels show no credential and no query. At `TRACE`, ureq logs entire requests and
//! replies, **including the credentials, the token and the users**. Keep the `ureq` and `ureq_proto`
//! targets at `DEBUG` or quieter.

#![deny(missing_docs)]
#![warn(unreachable_pub)]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(not(any(feature = "aws-lc-rs", feature = "ring")))]
compile_error!(
    "keycard-client needs a TLS provider: enable its `aws-lc-rs` feature (the default) or its `ring` feature"
);

// The modules are in the order in which a request passes through them. Each uses only those below
// it.
mod client;

mod routes;

mod pager;

mod session;

mod transport;

mod decode;

mod message;

mod model;

mod system;

mod error;

mod spelling;

#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
#[cfg(feature = "testing")]
pub mod testing;

pub use client::{Client, ClientBuilder};
pub use error::{Error, ErrorKind, Reason};
pub use model::{
    Credential, EmailAddress, Group, Organization, PageInfo, Pagination, Permissions, Role,
    RoleAssignment, RoleName, RoleScope, Status, Timestamp, User, ZoneUser,
};
pub use routes::{
    Expand, GetRequest, RoleSource, SortKey, UsersIter, UsersPage, UsersPages, UsersRequest,
    ZoneExpand, ZoneUsersIter, ZoneUsersPage, ZoneUsersPages, ZoneUsersRequest, list,
};

#[cfg(any(doc, doctest))]
pub mod manual;

/// Runs the code in the README as a doctest.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
