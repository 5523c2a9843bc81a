//! What an error says, and what it must not.

mod advice;
mod escaped_secrets;
mod secrets;
