//! How the values are read and written with serde. Stored users depend on these shapes.

mod extra;
mod members;
mod object;
mod text;

pub(crate) use extra::Extra;
pub(crate) use members::{Key, Members};
pub(crate) use object::object;
pub(crate) use text::{Text, read_str};
