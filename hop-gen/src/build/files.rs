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

/// Makes the file at `path` hold `text`, all at once, and leaves it untouched if it already does.
pub fn write(path: &Path, text: &str) -> io::Result<()> {
    static WRITES: AtomicUsize = AtomicUsize::new(0);

    let old = fs::metadata(path).ok();
    // A rename would replace a device or a pipe.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, text);
    }
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let draft = path.with_file_name(format!(
        ".hop-{}-{}.tmp",
        process::id(),
        WRITES.fetch_add(1, Ordering::Relaxed)
    ));
    let written = fs::write(&draft, text)
        .and_then(|()| old.map_or(Ok(()), |old| fs::set_permissions(&draft, old.permissions())))
        .and_then(|()| fs::rename(&draft, &path));
    if written.is_err() {
        _ = fs::remove_file(&draft);
    }
    written
}
