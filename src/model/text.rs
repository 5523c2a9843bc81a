//! A string that needs no allocation when it is short.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Key;

/// Enough for IDs, timestamps and most addresses, and it makes `Text` 48 bytes.
const INLINE_BYTES: usize = 46;

/// Each string has exactly one representation, so the derived comparisons hold.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Text {
    Inline { bytes: [u8; INLINE_BYTES], len: u8 },
    Heap(Box<str>),
}

impl Text {
    #[inline]
    pub(crate) fn new(text: &str) -> Self {
        let mut bytes = [0; INLINE_BYTES];
        match bytes.get_mut(..text.len()) {
            Some(start) => {
                start.copy_from_slice(text.as_bytes());
                Self::Inline { bytes, len: text.len() as u8 }
            }
            None => Self::Heap(text.into()),
        }
    }

    pub(crate) fn as_str(&self) -> &str {
        match self {
            Self::Inline { bytes, len } => {
                std::str::from_utf8(&bytes[..usize::from(*len)]).expect("copied from a whole str")
            }
            Self::Heap(text) => text,
        }
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Key::deserialize(deserializer).map(|Key(text)| Self::new(&text))
    }
}

impl Serialize for Text {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}
