//! The API's enumerations, open to values that it adds later.

use std::cmp::Ordering;
use std::convert::Infallible;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::serial::read_str;

macro_rules! open_enum {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $wire:literal,)* }) => {
        $(#[$doc])*
        ///
        /// Values sort alphabetically by the API's spelling. **That order is not a ranking.** It
        /// stays the same when a later release gives an unknown value a variant of its own.
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)*
            /// A value that this release does not know, kept exactly as it was sent. Read it with
            /// [`as_str`](Self::as_str), which keeps working if a later release gives the value a
            /// variant.
            #[non_exhaustive]
            Other(Box<str>),
        }

        impl $name {
            /// The value as the API spells it.
            pub fn as_str(&self) -> &str {
                match self {
                    $(Self::$variant => $wire,)*
                    Self::Other(wire) => wire,
                }
            }
        }

        /// Reads the API's exact spelling. Any other text becomes `Other`.
        impl From<&str> for $name {
            #[inline]
            fn from(wire: &str) -> Self {
                match wire {
                    $($wire => Self::$variant,)*
                    _ => Self::Other(wire.into()),
                }
            }
        }

        /// Does the same as `From<&str>`, so it never fails.
        impl FromStr for $name {
            type Err = Infallible;

            fn from_str(wire: &str) -> Result<Self, Infallible> {
                Ok(Self::from(wire))
            }
        }

        /// Compares the API's spellings alphabetically. This is not a ranking.
        impl Ord for $name {
            fn cmp(&self, other: &Self) -> Ordering {
                self.as_str().cmp(other.as_str())
            }
        }

        impl PartialOrd for $name {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        impl PartialEq<$name> for &$name {
            fn eq(&self, other: &$name) -> bool {
                **self == *other
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                read_str(deserializer, "a string", |wire| Some(Self::from(wire)))
            }
        }

        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(self.as_str())
            }
        }
    };
}

open_enum! {
    /// A user's role in the organization.
    ///
    /// ```
    /// use keycard_client::Role;
    ///
    /// assert_eq!(Role::from("org_admin"), Role::Admin);
    /// assert_eq!(Role::from("org_owner").as_str(), "org_owner");
    /// ```
    Role {
        /// `org_admin`
        Admin = "org_admin",
        /// `org_member`
        Member = "org_member",
        /// `org_viewer`
        Viewer = "org_viewer",
    }
}

open_enum! {
    /// The status of an organization user's membership, or of a zone user's account.
    ///
    /// ```
    /// use keycard_client::Status;
    ///
    /// assert_eq!(Status::Disabled.to_string(), "disabled");
    /// ```
    Status {
        /// `active`
        Active = "active",
        /// `disabled`
        Disabled = "disabled",
    }
}
