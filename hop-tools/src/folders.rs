//! Finds the grammars of a project.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// The `.hop` files under `folder`, the nearest first, among its first `most` entries. A folder
/// that cannot be read gives an error in their place.
///
/// It passes over links to folders, hidden names, and what Cargo and npm have written.
pub fn grammars(folder: &Path, most: usize) -> Vec<Result<PathBuf, (PathBuf, io::Error)>> {
    let (mut found, mut left) = (Vec::new(), most);
    let mut pending = VecDeque::from([folder.to_owned()]);
    while let Some(folder) = pending.pop_front().filter(|_| left > 0) {
        let listing = fs::read_dir(&folder);
        let mut entries = match listing.and_then(|it| it.take(left).collect::<Result<Vec<_>, _>>())
        {
            Ok(entries) => entries,
            Err(error) => {
                found.push(Err((folder, error)));
                continue;
            }
        };
        left -= entries.len();
        entries.sort_by_cached_key(fs::DirEntry::file_name);
        for entry in entries {
            let (name, path) = (entry.file_name(), entry.path());
            if name.as_encoded_bytes().starts_with(b".") {
                continue;
            }
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                let is_output = name == "node_modules" || path.join("CACHEDIR.TAG").exists();
                pending.extend((!is_output).then_some(path));
            } else if path.extension().is_some_and(|it| it == "hop") && path.is_file() {
                found.push(Ok(path));
            }
        }
    }
    found
}
