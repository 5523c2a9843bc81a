//! Reads the file's bytes, unless the result would overwrite them.

use std::fs::{self, File, Metadata};
use std::io::{self, Read};
use std::path::Path;

use super::refusal::Refusal;

const MAX_MIB: usize = 16;
const MAX_BYTES: usize = MAX_MIB << 20;

/// Without a `path`, it reads stdin.
pub fn read(path: Option<&Path>, output: Option<&Path>) -> Result<Vec<u8>, Refusal> {
    match path {
        Some(path) => {
            let file = File::open(path).map_err(Refusal::Unreadable)?;
            check_output(file.metadata(), output)?;
            read_to_limit(file)
        }
        None => {
            check_output(stdin_as_file().and_then(|file| file.metadata()), output)?;
            read_to_limit(io::stdin())
        }
    }
}

/// The limit is on what is read, because a pipe or a device has no size to check.
fn read_to_limit(source: impl Read) -> Result<Vec<u8>, Refusal> {
    let mut bytes: Vec<u8> = Vec::new();
    source.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(Refusal::Unreadable)?;
    if bytes.len() > MAX_BYTES { Err(Refusal::TooLarge { max_mib: MAX_MIB }) } else { Ok(bytes) }
}

/// Compares the files and not their paths, because of links and redirection. A terminal may be both
/// the input and the output, and has no contents to lose.
fn check_output(input: io::Result<Metadata>, output: Option<&Path>) -> Result<(), Refusal> {
    match (input, output.map(fs::metadata)) {
        (Ok(input), Some(Ok(output))) if input.is_file() && is_same_file(&input, &output) => {
            Err(Refusal::AlsoTheOutput)
        }
        _ => Ok(()),
    }
}

#[cfg(unix)]
fn is_same_file(a: &Metadata, b: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;

    (a.dev(), a.ino()) == (b.dev(), b.ino())
}

/// Stable Rust does not give a file's ID on Windows. A copy differs in its time of creation.
#[cfg(not(unix))]
fn is_same_file(a: &Metadata, b: &Metadata) -> bool {
    let traits = |file: &Metadata| (file.len(), file.created().ok(), file.modified().ok());
    traits(a) == traits(b)
}

fn stdin_as_file() -> io::Result<File> {
    #[cfg(not(windows))]
    let handle = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned();
    #[cfg(windows)]
    let handle = std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned();
    handle.map(File::from)
}
