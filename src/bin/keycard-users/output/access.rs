//! Gives a new file the access rights of the one that it will replace.

use std::fs::File;
use std::io;

/// Fails unless it can copy them all. For example, only root can change a file's owner.
///
/// It sets only what differs, because a shared drive may give every file one owner and mode, and
/// refuse any call that sets them.
#[cfg(unix)]
pub fn copy_access(old: &File, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    let explain = |error: io::Error| {
        io::Error::other(format!(
            "cannot give a new file the old one's owner, group and permissions: {error}; run as its \
             owner and in its group, or write to a new name"
        ))
    };
    let (wanted, given) = (old.metadata()?, new.metadata()?);
    if (given.uid(), given.gid()) != (wanted.uid(), wanted.gid()) {
        fchown(new, Some(wanted.uid()), Some(wanted.gid())).map_err(explain)?;
    }
    #[cfg(target_os = "linux")]
    copy_attributes(old, new)?;
    // An ACL changes the mode, so this reads it again.
    if new.metadata()?.mode() != wanted.mode() {
        new.set_permissions(wanted.permissions()).map_err(explain)?;
    }
    Ok(())
}

/// Windows copies the ACL during the swap.
#[cfg(not(unix))]
pub fn copy_access(_: &File, _: &File) -> io::Result<()> {
    Ok(())
}

/// The extended attributes hold any ACL and security label.
#[cfg(target_os = "linux")]
fn copy_attributes(old: &File, new: &File) -> io::Result<()> {
    use std::ffi::OsString;

    use xattr::FileExt;

    /// Rust 1.85 gives this error no kind. Only MIPS and SPARC have another number for it.
    const EOPNOTSUPP: i32 = 95;

    let names = |file: &File| match file.list_xattr() {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => Ok(Vec::new()),
        Err(error) if error.raw_os_error() == Some(EOPNOTSUPP) => Ok(Vec::new()),
        names => names.map(Iterator::collect::<Vec<OsString>>),
    };
    let copy = |name: &OsString| match old.get_xattr(name)? {
        wanted if wanted == new.get_xattr(name)? => Ok(()),
        Some(value) => new.set_xattr(name, &value),
        None => new.remove_xattr(name),
    };
    // The new file's attributes are included, because it may have inherited an ACL from its folder.
    let mut all: Vec<OsString> = [names(old)?, names(new)?].concat();
    // These two describe the old contents.
    all.retain(|name| name != "security.ima" && name != "security.evm");
    for name in all {
        copy(&name).map_err(|error| {
            io::Error::other(format!(
                "cannot give a new file the old one's attribute {name:?}: {error}; run as a user who \
                 may set it, or write to a new name"
            ))
        })?;
    }
    Ok(())
}
