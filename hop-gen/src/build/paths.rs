//! Paths that mean the same place, and the way from one place to another.

use std::path::{Component, Path, PathBuf};

/// The absolute `path` with no link, `.` or `..` in it. It need not exist.
pub fn resolve(path: &Path) -> PathBuf {
    debug_assert!(path.is_absolute());
    if let Ok(real) = path.canonicalize() {
        return real;
    }
    let Some(parent) = path.parent() else {
        return path.to_owned();
    };
    let mut resolved = resolve(parent);
    match path.file_name() {
        Some(name) => resolved.push(name),
        None => _ = resolved.pop(),
    }
    // After `missing/..` the path may exist again.
    resolved.canonicalize().unwrap_or(resolved)
}

/// The relative path from `folder` to `target`, which are both resolved. From one drive to another
/// there is none, and it is `target`.
pub fn between(folder: &Path, target: &Path) -> PathBuf {
    for (steps_up, ancestor) in folder.ancestors().enumerate() {
        if let Ok(rest) = target.strip_prefix(ancestor) {
            let up = std::iter::repeat_n(Component::ParentDir, steps_up);
            return up.chain(rest.components()).collect();
        }
    }
    target.to_owned()
}

/// A relative `path` as it is written on every system.
pub fn with_slashes(path: &Path) -> String {
    let parts: Vec<_> = path.iter().map(|part| part.to_string_lossy()).collect();
    parts.join("/")
}

/// `path` with `suffix` added to its last part.
pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut path = path.as_os_str().to_owned();
    path.push(suffix);
    path.into()
}

/// Whether nothing is at `path`. A place that cannot be looked at does not count.
pub fn is_gone(path: &Path) -> bool {
    matches!(path.try_exists(), Ok(false))
}
