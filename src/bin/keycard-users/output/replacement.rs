//! Replaces a file all at once, or not at all.

use std::fs::{File, Metadata};
use std::io::{self, Seek, Write};
use std::path::{self, Path, PathBuf};

pub struct Replacement {
    target: PathBuf,
    old: Option<Metadata>,
    /// It has no name, so that a run that is killed leaves nothing behind.
    spool: File,
}

impl Replacement {
    pub fn new(target: PathBuf, old: Option<Metadata>) -> io::Result<Self> {
        if target.to_string_lossy().ends_with(path::is_separator) {
            return Err(io::Error::other("it names a folder, not a file"));
        }
        let folder = folder_of(&target);
        let spool = tempfile::tempfile_in(folder).map_err(|error| {
            io::Error::other(format!(
                "no file can be made in the folder {}: {error}",
                folder.display()
            ))
        })?;
        Ok(Self { target, old, spool })
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.spool.write_all(bytes)
    }

    pub fn commit(mut self) -> io::Result<()> {
        let create = |path: &Path| {
            let mut options = File::options();
            // A new file gets the usual permissions. An old one's may be stricter, so start closed.
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(
                &mut options,
                if self.old.is_some() { 0o600 } else { 0o666 },
            );
            options.write(true).create_new(true).open(path)
        };
        let mut new = tempfile::Builder::new().make_in(folder_of(&self.target), create)?;
        self.spool.rewind()?;
        io::copy(&mut self.spool, new.as_file_mut())?;
        if let Some(old) = &self.old {
            inherit(new.as_file(), old)?;
        }
        // Otherwise a crash could leave the new name on an empty file.
        new.as_file().sync_all()?;
        new.persist(&self.target).map(drop).map_err(|failed| failed.error)
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(unix)]
fn inherit(new: &File, old: &Metadata) -> io::Result<()> {
    use std::fs::Permissions;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    // Only root can give a file away.
    let _ = fchown(new, Some(old.uid()), None);
    let _ = fchown(new, None, Some(old.gid()));
    // The old group's access must not pass to another.
    let denied = if new.metadata()?.gid() == old.gid() { 0 } else { 0o070 };
    new.set_permissions(Permissions::from_mode(old.mode() & !denied))
}

#[cfg(not(unix))]
fn inherit(new: &File, old: &Metadata) -> io::Result<()> {
    new.set_permissions(old.permissions())
}
