//! A small, blocking, unofficial client that lists the users of a
//! [Keycard](https://keycard.ai) organization. It needs no async runtime. It gives the whole list
//! or an error, as far as the server's replies can show that a list is short. It has not been tried
//! against the live service.
//!
//! ```no_run
//! use keycard_client::{Client, Role};
//!
//! let client = Client::from_env()?;
//! for user in client.users("acme").role(Role::Admin) {
//!     let user = user?;
//!     println!("{} {:?}", user.id(), user.email());
//! }
//! # Ok::<(), keycard_client::Error>(())
//! ```
//!
//! Start at [`Client`]. The [`manual`] covers [errors and whole lists](manual::errors),
//! [settings](manual::settings), [build scripts](manual::build_scripts) and
//! [testing](manual::testing).
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `aws-lc-rs` (default) | TLS by the provider that rustls supports, with post-quantum key exchange |
//! | `ring` | TLS by a provider that builds faster and smaller. rustls deprecates it for lacking post-quantum key exchange, and it needs ureq's `unversioned` provider hook. With both on, `aws-lc-rs` wins |
//! | `gzip` | compressed replies |
//! | `platform-verifier` | the system's trust store |
//! | `testing` | `testing::FakeServer`, to test your own code against |
//! | `cli` | the `keycard-users` command |
//!
//! # Logging
//!
//! Up to `DEBUG`, the `log` output holds no key, secret or token. At `TRACE`, ureq writes out
//! whole requests, **credentials included**: keep `ureq` and `ureq_proto` at `DEBUG` or quieter.

#![deny(missing_docs)]
#![warn(unreachable_pub)]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(not(any(feature = "aws-lc-rs", feature = "ring")))]
compile_error!(
    "keycard-client needs a TLS provider: enable its `aws-lc-rs` feature (the default) or its `ring` feature"
);

// In the order of a request's way down. Each layer uses only those after it.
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

#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
#[cfg(feature = "testing")]
pub mod testing;

pub use client::{Client, ClientBuilder};
pub use error::{Error, ErrorKind, Reason};
pub use model::{
    Credential, Group, Organization, PageInfo, Pagination, Permissions, Role, RoleAssignment,
    RoleScope, Status, Timestamp, User, ZoneUser,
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
