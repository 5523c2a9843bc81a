#![no_main]

#[path = "../timestamp_oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(|text: &str| oracle::check(text));
