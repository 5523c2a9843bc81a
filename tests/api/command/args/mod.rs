//! The command line.

mod flags;
mod pasted;
