//! The formats, and the files that they go to.

#[cfg(target_os = "linux")]
mod access;
mod columns;
#[cfg(unix)]
mod destination;
mod formats;
mod replacement;
#[cfg(target_os = "linux")]
mod table;
