//! Replaces a file's contents only once the new ones are complete, and never changes who can read
//! it.

use std::env;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{self, Path, PathBuf};

use tempfile::NamedTempFile;

pub struct Replacement {
    target: PathBuf,
    /// A temporary file with no name, so that a run that is killed leaves nothing behind.
    spool: File,
}

pub enum Failed {
    Untouched(io::Error),
    /// The old contents were being overwritten.
    Damaged(io::Error),
}

impl From<io::Error> for Failed {
    fn from(error: io::Error) -> Self {
        Self::Untouched(error)
    }
}

impl Replacement {
    pub fn new(target: PathBuf) -> io::Result<Self> {
        if target.to_string_lossy().ends_with(path::is_separator) {
            return Err(io::Error::other("it names a folder, not a file"));
        }
        let spool = spool_for(&target)?;
        Ok(Self { target, spool })
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.spool.write_all(bytes)
    }

    /// Renames a new file over the old one where it can, which is atomic, and else copies into it.
    pub fn commit(mut self) -> Result<(), Failed> {
        let mut old = match File::options().write(true).open(&self.target) {
            Ok(old) => old,
            Err(error) if error.kind() == ErrorKind::NotFound => {
                let mut new = self.new_file(0o666)?;
                self.copy_to(new.as_file_mut())?;
                return Ok(new.persist(&self.target).map(drop).map_err(io::Error::from)?);
            }
            Err(error) => return Err(error.into()),
        };
        // The new file starts out private, because the old one may have stricter permissions than
        // the default.
        let twin = self.new_file(0o600).ok().filter(|new| copy_access(&old, new.as_file()).is_ok());
        if let Some(mut twin) = twin {
            self.copy_to(twin.as_file_mut())?;
            if twin.persist(&self.target).is_ok() {
                return Ok(());
            }
        }
        reserve(&mut old, self.spool.metadata()?.len())?;
        self.copy_to(&mut old).map_err(Failed::Damaged)
    }

    #[cfg_attr(not(unix), expect(unused_variables))]
    fn new_file(&self, mode: u32) -> io::Result<NamedTempFile> {
        let mut options = File::options();
        options.write(true).create_new(true);
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode);
        tempfile::Builder::new().make_in(folder_of(&self.target), |path| options.open(path))
    }

    fn copy_to(&mut self, file: &mut File) -> io::Result<()> {
        self.spool.rewind()?;
        file.rewind()?;
        let length = io::copy(&mut self.spool, file)?;
        file.set_len(length)?;
        // Otherwise a crash could leave the name on an empty file.
        file.sync_all()
    }
}

fn spool_for(target: &Path) -> io::Result<File> {
    let folder = folder_of(target);
    let mut problem = match tempfile::tempfile_in(folder) {
        Ok(spool) => return Ok(spool),
        Err(error) => format!("cannot create a file in the folder {}: {error}", folder.display()),
    };
    // A container may be given one writable file, in a folder that is not.
    if target.exists() {
        let temporary = env::temp_dir();
        match tempfile::tempfile_in(&temporary) {
            Ok(spool) => return Ok(spool),
            Err(error) => {
                let temporary = temporary.display();
                problem += &format!("; nor in the temporary folder (TMPDIR) {temporary}: {error}");
            }
        }
    }
    Err(io::Error::other(problem))
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Grows the file first, so that a full disk is detected while the old contents are intact.
fn reserve(file: &mut File, length: u64) -> io::Result<()> {
    let old_length = file.seek(SeekFrom::End(0))?;
    let mut filler = io::repeat(0).take(length.saturating_sub(old_length));
    // NFS reports a full disk only at the sync.
    let grown = io::copy(&mut filler, file).and_then(|_| file.sync_all());
    if grown.is_err() {
        file.set_len(old_length)?;
    }
    grown
}

/// Copies the owner, the group, the mode, and the extended attributes, which hold any ACL and
/// security label. It fails unless it can copy them all. For example, only root can change a file's
/// owner.
#[cfg(target_os = "linux")]
fn copy_access(old: &File, new: &File) -> io::Result<()> {
    use std::ffi::OsString;
    use std::os::unix::fs::{MetadataExt, fchown};

    use xattr::FileExt;

    let names = |file: &File| match file.list_xattr() {
        Err(error) if error.kind() == ErrorKind::Unsupported => Ok(Vec::new()),
        names => names.map(Iterator::collect::<Vec<OsString>>),
    };
    let metadata = old.metadata()?;
    fchown(new, Some(metadata.uid()), Some(metadata.gid()))?;
    // The new file's attributes are included, because it may have inherited an ACL from its folder.
    for name in [names(old)?, names(new)?].concat() {
        match old.get_xattr(&name)? {
            wanted if wanted == new.get_xattr(&name)? => {}
            Some(value) => new.set_xattr(&name, &value)?,
            None => new.remove_xattr(&name)?,
        }
    }
    new.set_permissions(metadata.permissions())
}

/// On other systems the command cannot read a file's ACL, so it cannot copy it.
#[cfg(not(target_os = "linux"))]
fn copy_access(_: &File, _: &File) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}
