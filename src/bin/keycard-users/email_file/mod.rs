//! Loads the file of `--email-file`, or explains why it is refused.

pub mod comparison;
mod sheet;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use self::sheet::{Refusal, Sheet};
use crate::escape;
use crate::messages::excerpt;
use crate::pasted::comparable;

const MAX_MIB: usize = 16;
const MAX_BYTES: usize = MAX_MIB << 20;

pub struct EmailFile {
    /// What messages call the file.
    name: String,
    sheet: Sheet,
}

impl EmailFile {
    /// `-` means stdin.
    pub fn load(path: &Path) -> Result<Self, String> {
        let (name, bytes): (String, io::Result<Vec<u8>>) = if path.as_os_str() == "-" {
            ("stdin".to_owned(), read_to_limit(io::stdin()))
        } else {
            (escape::visible(&path.to_string_lossy()), File::open(path).and_then(read_to_limit))
        };
        let refused = |cause: String| format!("cannot read the addresses in {name}: {cause}");
        let bytes: Vec<u8> = bytes.map_err(|error| refused(error.to_string()))?;
        let sheet: Sheet = sheet::read(&bytes).map_err(|refusal| refused(explain(refusal)))?;
        Ok(Self { name, sheet })
    }

    /// Returns `None` if the file does not have this address.
    pub fn position(&self, address: &str) -> Option<usize> {
        self.sheet.addresses.get(&comparable(address)).copied()
    }
}

/// The limit is on what is read, because a pipe or a device has no size to check.
fn read_to_limit(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes: Vec<u8> = Vec::new();
    source.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_BYTES {
        let cause: String = format!("it is over {MAX_MIB} MiB; keep only the column of addresses");
        return Err(io::Error::other(cause));
    }
    Ok(bytes)
}

fn explain(refusal: Refusal) -> String {
    match refusal {
        Refusal::NotText => "it is not text, or is UTF-16 without a byte order mark; \
            save a workbook or any other file as CSV in UTF-8"
            .to_owned(),
        Refusal::NoAddress => "it has no address, such as ann@example.com".to_owned(),
        Refusal::Undecodable { line, address } => format!(
            "line {line} has a character that cannot be decoded in '{}'; save the file as UTF-8",
            excerpt(&address)
        ),
        Refusal::TwoAddresses { line, first, second } => format!(
            "line {line} has two addresses, '{}' and '{}'; remove any column that is not to be \
             checked, such as a manager's, or put each address on a line of its own",
            excerpt(&first),
            excerpt(&second)
        ),
    }
}
