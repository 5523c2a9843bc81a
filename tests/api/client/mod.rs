//! The client, its settings, and what it needs of the program around it.

mod environment;
mod panics;
mod stack;
