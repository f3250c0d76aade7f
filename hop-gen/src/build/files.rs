//! Finding and writing files.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, io, process};

/// The files with this `extension` under `folder`, as sorted paths relative to it. An error holds
/// its folder.
///
/// Hidden files are left out, since editors keep their locks and backups in them.
pub fn find(folder: &Path, extension: &str) -> Result<Vec<PathBuf>, (PathBuf, io::Error)> {
    let mut found = Vec::new();
    // Each folder comes with the real paths of those above it, which a link must not lead back to.
    let mut pending = vec![(PathBuf::new(), Vec::<PathBuf>::new())];
    while let Some((relative, mut above)) = pending.pop() {
        let path = if above.is_empty() {
            folder.to_owned()
        } else {
            folder.join(&relative)
        };
        let failed = |error| (path.clone(), error);
        let real = path.canonicalize().map_err(failed)?;
        if above.iter().any(|outer| outer.starts_with(&real)) {
            continue;
        }
        above.push(real);
        for entry in fs::read_dir(&path).map_err(failed)? {
            let name = entry.map_err(failed)?.file_name();
            if name.as_encoded_bytes().starts_with(b".") {
                continue;
            }
            if path.join(&name).is_dir() {
                pending.push((relative.join(name), above.clone()));
            } else if Path::new(&name)
                .extension()
                .is_some_and(|own| own == extension)
            {
                found.push(relative.join(name));
            }
        }
    }
    found.sort();
    Ok(found)
}

/// Whether both files can be read, and hold the same bytes.
pub(super) fn are_equal(first: &Path, second: &Path) -> bool {
    matches!((fs::read(first), fs::read(second)), (Ok(first), Ok(second)) if first == second)
}

/// Makes the file at `path` hold `text`, all at once, and leaves it untouched if it already does.
pub fn write(path: &Path, text: &(impl AsRef<[u8]> + ?Sized)) -> io::Result<()> {
    let text = text.as_ref();
    let old = fs::metadata(path).ok();
    // A rename would replace a device or a pipe.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, text);
    }
    if fs::read(path).is_ok_and(|old| old == text) {
        return Ok(());
    }
    // A link stays, and what it leads to is replaced.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let draft = Draft::beside(&path, text)?;
    if let Some(old) = old {
        fs::set_permissions(&draft.0, old.permissions())?;
    }
    fs::rename(&draft.0, &path)
}

/// Makes a file at `path` that holds `text`, all at once. It fails if there is one already.
pub(super) fn create(path: &Path, text: &str) -> io::Result<()> {
    let draft = Draft::beside(path, text.as_bytes())?;
    match fs::hard_link(&draft.0, path) {
        // Some file systems have no hard links.
        Err(error) if error.kind() != io::ErrorKind::AlreadyExists => fs::rename(&draft.0, path),
        result => result,
    }
}

/// A hidden file that is complete before it gets its true name. Dropping it removes the hidden one.
struct Draft(PathBuf);

impl Draft {
    fn beside(path: &Path, text: &[u8]) -> io::Result<Self> {
        static COUNT: AtomicUsize = AtomicUsize::new(0);

        let number = COUNT.fetch_add(1, Ordering::Relaxed);
        let draft = Self(path.with_file_name(format!(".hop-{}-{number}.tmp", process::id())));
        fs::write(&draft.0, text)?;
        Ok(draft)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.0);
    }
}
