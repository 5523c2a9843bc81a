//! What both clients of the zone route are told: a zone, and then `all`, `role`, `direct`, or `email`
//! and a file of addresses.

use std::{env, fs};

pub enum Filter {
    None,
    Role,
    /// Only direct grants count, so the server can filter.
    DirectRole,
    Addresses(String),
}

pub const ROLE: &str = "admin";

pub fn arguments() -> (String, Filter) {
    let arguments: Vec<String> = env::args().collect();
    let filter = match arguments[2].as_str() {
        "all" => Filter::None,
        "role" => Filter::Role,
        "direct" => Filter::DirectRole,
        _ => Filter::Addresses(fs::read_to_string(&arguments[3]).expect("a file of addresses")),
    };
    (arguments[1].clone(), filter)
}
