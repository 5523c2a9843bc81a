//! What the client asks of the operating system, the network apart.

pub(crate) mod deadline;
pub(crate) mod env;
pub(crate) mod per_process;
pub(crate) mod random;
