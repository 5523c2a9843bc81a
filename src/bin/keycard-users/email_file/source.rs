//! Reads the file's text, unless the result would overwrite it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use same_file::Handle;

const MAX_MIB: usize = 16;
const MAX_BYTES: usize = MAX_MIB << 20;

/// Without a `path`, it reads stdin. Every line of the text ends in `\n`, even the last.
pub fn read(path: Option<&Path>, output: Option<&Path>) -> Result<String, String> {
    let bytes: Vec<u8> = match path {
        Some(path) => {
            let file = File::open(path).map_err(|error| error.to_string())?;
            check_output(file.try_clone().and_then(Handle::from_file), output)?;
            read_to_limit(file)?
        }
        None => {
            check_output(Handle::stdin(), output)?;
            read_to_limit(io::stdin())?
        }
    };
    // A byte order mark can choose UTF-16. Whatever cannot be decoded becomes U+FFFD, so a name in
    // Windows-1252 does no harm.
    let (decoded, ..) = encoding_rs::UTF_8.decode(&bytes);
    if decoded.contains('\0') {
        let advice = "save a workbook or any other file as CSV in UTF-8";
        return Err(format!("it is not text, or is UTF-16 without a byte order mark; {advice}"));
    }
    let mut text = String::with_capacity(decoded.len() + 1);
    for line in decoded.trim_start_matches('\u{feff}').lines().flat_map(|line| line.split('\r')) {
        // The wide `＠` is that of a Chinese or Japanese keyboard.
        let line: &str = if line.is_ascii() { line } else { &line.replace('＠', "@") };
        text.extend([line, "\n"]);
    }
    Ok(text)
}

/// The limit is on what is read, because a pipe or a device has no size to check.
fn read_to_limit(source: impl Read) -> Result<Vec<u8>, String> {
    let mut bytes: Vec<u8> = Vec::new();
    source.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    if bytes.len() > MAX_BYTES {
        return Err(format!("it is over {MAX_MIB} MiB; keep only the column of addresses"));
    }
    Ok(bytes)
}

/// Compares the files and not their paths, because of links and redirection. Only a regular file has
/// contents to lose, and opening a pipe could wait forever.
fn check_output(input: io::Result<Handle>, output: Option<&Path>) -> Result<(), String> {
    match (input, output.filter(|path| path.is_file()).map(Handle::from_path)) {
        (Ok(input), Some(Ok(output))) if input == output => {
            Err("--output names the same file and would overwrite it; choose another name".into())
        }
        _ => Ok(()),
    }
}
