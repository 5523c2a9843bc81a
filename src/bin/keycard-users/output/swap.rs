//! Gives a finished file the name of the one that it replaces.

use std::io;
use std::path::Path;

use tempfile::TempPath;

pub fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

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
    let link =
        tempfile::Builder::new().make_in(folder_of(target), |path| fs::hard_link(target, path));
    let Ok(link) = link else {
        // FAT and some shared or synchronized folders have no hard links.
        return with_backup(target, new, replace_keeping_acl);
    };
    with_backup(link.path(), new, replace_keeping_acl)?;
    fs::rename(&link, target)
}

#[cfg(windows)]
fn replace_keeping_acl(old: &Path, new: &Path, backup: &Path) -> io::Result<()> {
    let text = |path: &Path| -> io::Result<String> {
        // Only the canonical form may have more than 260 characters, but some drives cannot give it.
        let folder = folder_of(path).canonicalize().unwrap_or_else(|_| folder_of(path).to_owned());
        let path = folder.join(path.file_name().unwrap_or_default()).into_os_string();
        path.into_string().map_err(|_| io::Error::other("its name is not valid Unicode"))
    };
    winsafe::ReplaceFile(&text(old)?, &text(new)?, Some(&text(backup)?), Default::default())
        .map_err(|code| io::Error::from_raw_os_error(code.raw() as i32))
}

/// `replace` moves the old file to a backup, and then the new file to its place. Without a backup, a
/// failure between those steps could lose both.
#[cfg(any(windows, test))]
fn with_backup(
    old: &Path,
    mut new: TempPath,
    replace: fn(&Path, &Path, &Path) -> io::Result<()>,
) -> io::Result<()> {
    let backup = new.with_extension("old");
    let Err(error) = replace(old, &new, &backup) else {
        if let Err(error) = std::fs::remove_file(&backup) {
            crate::messages::say(&format!("a copy of the old file is left in {backup:?}: {error}"));
        }
        return Ok(());
    };
    if !backup.exists() || std::fs::rename(&backup, old).is_ok() {
        if error.kind() != io::ErrorKind::PermissionDenied {
            return Err(error);
        }
        return Err(io::Error::other(format!(
            "{error}; keeping the file's ACL needs the right to change permissions (WRITE_DAC), \
             which a share may deny, so ask for that right or write to a new name"
        )));
    }
    new.disable_cleanup(true);
    let (backup, new) = (backup.display(), new.display());
    Err(io::Error::other(format!(
        "{error}; the old file is now {backup}, and the new one is {new}"
    )))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    type Replace = fn(&Path, &Path, &Path) -> io::Result<()>;

    #[test]
    fn no_failure_loses_the_old_file_and_each_file_that_is_left_is_named() {
        fn fail() -> io::Result<()> {
            Err(io::Error::other("refused"))
        }
        // The second case is Windows' error 1176, and the last two are 1177.
        let cases: [(Replace, &[&str]); 4] = [
            (|old, new, backup| fs::rename(old, backup).and(fs::rename(new, old)), &["new"]),
            (|_, _, _| fail(), &["old"]),
            (|old, _, backup| fs::rename(old, backup).and(fail()), &["old"]),
            (
                |old, _, to| fs::rename(old, to).and(fs::create_dir_all(old.join("x"))).and(fail()),
                &["new", "old"],
            ),
        ];
        for (replace, expected) in cases {
            let folder = tempfile::tempdir().unwrap();
            let old = folder.path().join("users.csv");
            let new = tempfile::NamedTempFile::new_in(&folder).unwrap().into_temp_path();
            fs::write(&old, "old").and(fs::write(&new, "new")).unwrap();
            let said = with_backup(&old, new, replace).err().map(|error| error.to_string());
            assert_eq!(said.is_none(), expected == ["new"]);

            let paths = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
            let mut files: Vec<_> = paths.filter(|path| path.is_file()).collect();
            files.sort();
            let is_named = |file: &Path| said.as_ref().unwrap().contains(file.to_str().unwrap());
            assert!(files.iter().all(|file| *file == old || is_named(file)), "{said:?}");
            let contents = files.iter().map(|file| fs::read_to_string(file).unwrap());
            assert_eq!(contents.collect::<Vec<_>>(), expected);
        }
    }

    #[test]
    fn only_a_denial_names_the_right_to_change_permissions() {
        let said = |replace: Replace| {
            let new = tempfile::NamedTempFile::new().unwrap().into_temp_path();
            with_backup(Path::new("users.csv"), new, replace).unwrap_err().to_string()
        };
        assert!(said(|_, _, _| Err(io::ErrorKind::PermissionDenied.into())).contains("WRITE_DAC"));
        assert_eq!(said(|_, _, _| Err(io::Error::other("in use"))), "in use");
    }
}
