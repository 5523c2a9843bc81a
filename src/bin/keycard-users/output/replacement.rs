//! Replaces a file by swapping a finished one in, so that the old file or the whole new one remains.

use std::fs::File;
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{self, Path, PathBuf};

use tempfile::NamedTempFile;

use super::access::copy_access;
use super::swap::{folder_of, swap};

/// Lets nobody read a file while it is open. Deletion must be allowed, because `tempfile` removes a
/// file before it closes it.
#[cfg(windows)]
const FILE_SHARE_DELETE: u32 = 4;

pub struct Replacement {
    target: PathBuf,
    /// A temporary file with no name, so that a run that is killed leaves nothing behind.
    spool: File,
}

impl Replacement {
    /// Fails if it is already known that the swap cannot be made.
    pub fn new(target: PathBuf) -> io::Result<Self> {
        if target.to_string_lossy().ends_with(path::is_separator) {
            return Err(io::Error::other("it names a folder, not a file"));
        }
        let folder: &Path = folder_of(&target);
        let spool: File = tempfile::tempfile_in(folder).map_err(|error| {
            io::Error::other(format!(
                "cannot create a file in the folder {}: {error}; choose a folder that you may \
                 write to, and in a container, mount the folder instead of the file",
                folder.display()
            ))
        })?;
        if let Some(old) = open_if_present(&target)? {
            #[cfg(target_os = "linux")]
            if mount_of(&old) != mount_of(&spool) {
                let advice = "it is mounted by itself; mount its folder instead of the file";
                return Err(io::Error::other(advice));
            }
            new_file(&target, Some(old))?;
        }
        Ok(Self { target, spool })
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.spool.write_all(bytes)
    }

    pub fn commit(mut self) -> io::Result<()> {
        let mut new: NamedTempFile = new_file(&self.target, open_if_present(&self.target)?)?;
        self.spool.rewind()?;
        io::copy(&mut self.spool, new.as_file_mut())?;
        // Otherwise a crash could leave the name on an empty file.
        new.as_file().sync_all()?;
        swap(new.into_temp_path(), &self.target).map_err(|error| {
            io::Error::other(format!(
                "cannot swap the new file in: {error}; close any program that has the old one \
                 open, and in a container, mount the folder instead of the file"
            ))
        })
    }
}

fn open_if_present(path: &Path) -> io::Result<Option<File>> {
    match File::options().write(true).open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        opened => opened.map(Some),
    }
}

/// A file's device would not do, because a bind mount can share that with its folder, and a file in
/// an overlay need not.
#[cfg(target_os = "linux")]
fn mount_of(file: &File) -> Option<String> {
    let descriptor: i32 = std::os::fd::AsRawFd::as_raw_fd(file);
    let facts: String = std::fs::read_to_string(format!("/proc/self/fdinfo/{descriptor}")).ok()?;
    facts.lines().find(|line| line.starts_with("mnt_id:")).map(str::to_owned)
}

/// Creates an empty file beside `target`, which nobody can read who cannot read the `old` one.
fn new_file(target: &Path, old: Option<File>) -> io::Result<NamedTempFile> {
    let mut options = File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(
        &mut options,
        if old.is_some() { 0o600 } else { 0o666 },
    );
    #[cfg(windows)]
    std::os::windows::fs::OpenOptionsExt::share_mode(&mut options, FILE_SHARE_DELETE);
    let new = tempfile::Builder::new().make_in(folder_of(target), |path| options.open(path))?;
    if let Some(old) = old {
        copy_access(&old, new.as_file())?;
    }
    Ok(new)
}
