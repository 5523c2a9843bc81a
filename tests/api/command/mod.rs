//! The tests of `keycard-users`, which run it against a fake server.

#[cfg(target_os = "linux")]
mod access;
mod advice;
mod basics;
mod combinations;
#[cfg(unix)]
mod completions;
mod count;
mod email_file;
mod email_file_properties;
mod failures;
mod files;
mod filters;
mod hidden_rows;
mod items;
mod joined_sheets;
mod pasted;
mod review;
mod roles;
mod samples;
mod sheet;
mod sheet_properties;
mod strict;
#[cfg(target_os = "linux")]
mod terminal;
#[cfg(unix)]
mod unix;
