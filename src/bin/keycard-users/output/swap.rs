//! Gives a finished file the name of the one that it replaces.

use std::io;
use std::path::Path;

use tempfile::TempPath;

#[cfg(not(windows))]
pub fn swap(new: TempPath, target: &Path) -> io::Result<()> {
    Ok(new.persist(target)?)
}

/// A rename would give the file its folder's ACL. `ReplaceFileW` keeps the old one's, but it takes
/// two steps, and the name is missing between them. So it replaces a second name of the old file,
/// which is then renamed.
#[cfg(windows)]
pub fn swap(new: TempPath, target: &Path) -> io::Result<()> {
    use std::fs;

    if !target.exists() {
        return fs::rename(&new, target);
    }
    let folder: &Path = super::replacement::folder_of(target);
    let Ok(link) = tempfile::Builder::new().make_in(folder, |path| fs::hard_link(target, path))
    else {
        // FAT and some shared or synchronized folders have no hard links.
        return replace_keeping_acl(target, &new);
    };
    replace_keeping_acl(link.path(), &new)?;
    fs::rename(&link, target)
}

#[cfg(windows)]
fn replace_keeping_acl(old: &Path, new: &Path) -> io::Result<()> {
    let text = |path: &Path| -> io::Result<String> {
        // Only the canonical form may have more than 260 characters, but some drives cannot give it.
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned()).into_os_string();
        path.into_string().map_err(|_| io::Error::other("its name is not valid Unicode"))
    };
    match winsafe::ReplaceFile(&text(old)?, &text(new)?, None, Default::default()) {
        Ok(()) => Ok(()),
        Err(code) if old.exists() => Err(io::Error::from_raw_os_error(code.raw() as i32)),
        // The call failed after it had removed the old file.
        Err(_) => std::fs::rename(new, old),
    }
}
