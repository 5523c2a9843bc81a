//! The public values and their stored forms.

mod email_address;
mod role_name;
mod stored;
mod timestamp;
mod types;
mod unknown_fields;
