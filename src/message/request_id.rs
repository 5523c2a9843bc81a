//! The UUID that names a request, in `X-Client-Request-ID`.

use crate::Error;
use crate::system::random;

pub(crate) const HEADER: &str = "x-client-request-id";

/// A version 4 UUID.
pub(crate) fn fresh() -> String {
    let (high, low) = (random(), random());
    format!(
        "{:08x}-{:04x}-4{:03x}-{:04x}-{:012x}",
        high >> 32,
        (high >> 16) & 0xffff,
        high & 0xfff,
        (low >> 50) | 0x8000,
        low & 0xffff_ffff_ffff,
    )
}

pub(crate) fn check(id: &str) -> Result<(), Error> {
    let fits = |(index, byte): (usize, u8)| match index {
        8 | 13 | 18 | 23 => byte == b'-',
        _ => byte.is_ascii_hexdigit(),
    };
    if id.len() == 36 && id.bytes().enumerate().all(fits) {
        return Ok(());
    }
    let error =
        Error::invalid_input("the request ID must be a UUID: 8-4-4-4-12 hexadecimal digits");
    Err(error.with_advice("leave request_id out for a fresh one"))
}
