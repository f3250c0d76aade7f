//! Giving a file new contents, and changing nothing else about it.
//!
//! The contents first go to a *draft*. Renaming that over the file is atomic, but makes a new file:
//! other hard links keep the old one, only root can give it to another owner, and the folder must
//! be writable. Where any of that is in the way, the file is overwritten, and the draft is the copy
//! that would survive a crash.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek, Write};
use std::path::Path;

use hop_gen::internal::files;
use tempfile::NamedTempFile;

/// Makes the file at `path` hold `new`. After an error it is as it was, or the error says otherwise.
pub fn save(path: &Path, new: &[u8]) -> io::Result<()> {
    if !path.is_file() {
        return files::write(path, new);
    }
    // A symbolic link stays, and what it leads to is changed.
    let path = &path.canonicalize()?;
    let (old, metadata) = (fs::read(path)?, fs::metadata(path)?);
    if old == new {
        return Ok(());
    }

    let mut builder = tempfile::Builder::new();
    builder.prefix(".hop-");
    let beside = builder.tempfile_in(path.parent().unwrap_or(path));
    let is_beside = beside.is_ok();
    let mut draft = beside.or_else(|_| builder.tempfile())?;
    draft.as_file_mut().write_all(new)?;
    draft.as_file().sync_all()?;

    if is_beside && take_identity(draft.as_file(), &metadata) {
        match draft.persist(path) {
            Ok(_) => return Ok(()),
            // A file that is mounted by itself cannot be renamed over.
            Err(error) => draft = error.file,
        }
    }
    let mut file = File::options().write(true).open(path)?;
    overwrite(&mut file, new).map_err(|error| match overwrite(&mut file, &old) {
        Ok(()) => error,
        Err(_) => damaged(&error, draft),
    })
}

/// Gives `draft` the owner and permissions of the `old` file, and says whether it can stand for it.
fn take_identity(draft: &File, old: &Metadata) -> bool {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if old.nlink() > 1 || fchown(draft, Some(old.uid()), Some(old.gid())).is_err() {
            return false;
        }
    }
    draft.set_permissions(old.permissions()).is_ok()
}

/// The file is cut last, so the old contents keep their space on a full disk, and can be put back.
fn overwrite(file: &mut File, contents: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(contents)?;
    file.set_len(contents.len() as u64)?;
    file.sync_all()
}

/// The error for a file that could be neither written nor restored. It keeps the `draft`.
fn damaged(error: &io::Error, mut draft: NamedTempFile) -> io::Error {
    draft.disable_cleanup(true);
    let copy = draft.path().display();
    io::Error::other(format!(
        "{error}; it may be damaged, and all of its new text is in `{copy}`"
    ))
}
