//! Turns the file's bytes into text.

use super::refusal::Refusal;

/// Returns text in which every line ends in `\n`, even the last. Whatever cannot be decoded becomes
/// U+FFFD, so a name in Windows-1252 does no harm.
pub fn text(bytes: Vec<u8>) -> Result<String, Refusal> {
    let decoded: String = match &bytes[..] {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ => String::from_utf8(bytes)
            .unwrap_or_else(|invalid| String::from_utf8_lossy(invalid.as_bytes()).into_owned()),
    };
    if decoded.contains('\0') {
        return Err(Refusal::NotText);
    }
    let mut text = String::with_capacity(decoded.len() + 1);
    for line in decoded.trim_start_matches('\u{feff}').lines().flat_map(|line| line.split('\r')) {
        text.extend([line, "\n"]);
    }
    Ok(text)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    // A file that was cut short may end in half a unit.
    let units: Vec<u16> =
        bytes.chunks(2).map(|pair| pair.try_into().map_or(0xfffd, unit)).collect();
    String::from_utf16_lossy(&units)
}
