//! The public values and their stored forms.

mod stored;
mod timestamp;
mod types;
mod unknown_fields;
