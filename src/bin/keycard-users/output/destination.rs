//! Where the output goes.

use std::fs::{self, File};
use std::io::{self, ErrorKind, IsTerminal};
use std::path::{Path, PathBuf};

use terminal_size::terminal_size_of;

use super::replacement::Replacement;
use crate::blocking_write::write_blocking;

pub enum Destination {
    Stdout,
    Stderr,
    /// A device or a pipe, which has no contents to keep.
    Stream(File),
    File(Replacement),
}

impl Destination {
    pub fn open(file: Option<&Path>) -> Result<Self, String> {
        let Some(path) = file else { return Ok(Self::Stdout) };
        Self::open_file(path).map_err(|error| format!("cannot write {}: {error}", path.display()))
    }

    fn open_file(path: &Path) -> io::Result<Self> {
        let target = follow_links(path);
        // These are open already, and a socket could not be opened again by its name.
        match target.to_str() {
            Some("/dev/fd/1" | "/proc/self/fd/1") => return Ok(Self::Stdout),
            Some("/dev/fd/2" | "/proc/self/fd/2") => return Ok(Self::Stderr),
            _ => {}
        }
        // Renaming over a file would succeed even where writing to it is forbidden.
        match File::options().append(true).open(path) {
            Ok(file) if !file.metadata()?.is_file() || is_descriptor(&target) => {
                Ok(Self::Stream(file))
            }
            Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
            _ => Replacement::new(target).map(Self::File),
        }
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Stdout => write_blocking(io::stdout().lock(), bytes),
            Self::Stderr => write_blocking(io::stderr(), bytes),
            Self::Stream(file) => write_blocking(file, bytes),
            Self::File(replacement) => replacement.write(bytes),
        }
    }

    /// Call this only for a complete result.
    pub fn commit(self) -> io::Result<()> {
        if let Self::File(replacement) = self { replacement.commit() } else { Ok(()) }
    }

    pub fn is_replacement(&self) -> bool {
        matches!(self, Self::File(_))
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Stdout) && io::stdout().is_terminal()
    }

    pub fn terminal_width(&self) -> Option<usize> {
        let (width, _) = terminal_size_of(io::stdout()).filter(|_| self.is_terminal())?;
        Some(width.0.into())
    }
}

/// Unlike `canonicalize`, it reaches a file that does not exist yet. A loop fails `open` later.
fn follow_links(path: &Path) -> PathBuf {
    let next = |link: &PathBuf| {
        let target = fs::read_link(link).ok().filter(|_| !is_descriptor(link))?;
        Some(link.parent()?.join(target))
    };
    std::iter::successors(Some(path.to_owned()), next).take(64).last().unwrap_or_default()
}

/// A name such as `/dev/stdout` leads to a file that is open already, and must be written there.
fn is_descriptor(path: &Path) -> bool {
    let Some(folder) = path.parent() else { return false };
    folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
}
