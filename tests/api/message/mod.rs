//! What goes into a request.

mod arguments;
mod wire;
