#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| keycard_client::fuzzing::zone_page(input));
