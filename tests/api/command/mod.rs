//! The tests of `keycard-users`, which run it against a fake server. They are grouped as its source is.

mod advice;
mod args;
#[cfg(unix)]
mod completions;
mod criteria;
mod email_file;
mod fail_if_found;
mod items;
mod output;
mod samples;
mod verdict;
mod walk;
