//! Credentials, retries, logging and the ways to stop a request.

mod credentials;
mod deadline;
mod logging;
mod retry;
mod shutdown;
