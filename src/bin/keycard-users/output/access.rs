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

    let (wanted, given) = (old.metadata()?, new.metadata()?);
    if (given.uid(), given.gid()) != (wanted.uid(), wanted.gid()) {
        fchown(new, Some(wanted.uid()), Some(wanted.gid()))?;
    }
    #[cfg(target_os = "linux")]
    copy_attributes(old, new)?;
    // An ACL changes the mode, so this reads it again.
    if new.metadata()?.mode() != wanted.mode() {
        new.set_permissions(wanted.permissions())?;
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

    let names = |file: &File| match file.list_xattr() {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => Ok(Vec::new()),
        names => names.map(Iterator::collect::<Vec<OsString>>),
    };
    // The new file's attributes are included, because it may have inherited an ACL from its folder.
    for name in [names(old)?, names(new)?].concat() {
        match old.get_xattr(&name)? {
            wanted if wanted == new.get_xattr(&name)? => {}
            Some(value) => new.set_xattr(&name, &value)?,
            None => new.remove_xattr(&name)?,
        }
    }
    Ok(())
}
