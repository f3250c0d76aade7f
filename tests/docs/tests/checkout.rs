//! What a checkout needs to work on every system, and to be published.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    package.ancestors().nth(2).unwrap()
}

/// Git on Windows makes a link a plain file by default.
#[test]
fn no_file_is_a_link() {
    let mut links = Vec::<PathBuf>::new();
    let mut folders = vec![root().to_owned()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
            // What Cargo, Git and editors keep here is no part of the repository.
            let name = entry.file_name().to_string_lossy().into_owned();
            if name == "target" || (name.starts_with('.') && name != ".ci") {
                continue;
            }
            let kind = entry.file_type().unwrap();
            if kind.is_symlink() {
                links.push(entry.path());
            } else if kind.is_dir() {
                folders.push(entry.path());
            }
        }
    }
    assert!(links.is_empty(), "{links:?}");
}

/// A published crate holds only what is in its own folder.
#[test]
fn each_published_crate_has_a_copy_of_the_licences() {
    for package in [
        "hop-cli",
        "hop-gen",
        "hop-import",
        "hop-macros",
        "hop-runtime",
    ] {
        for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
            let original = fs::read(root().join(licence)).unwrap();
            let copy = fs::read(root().join(package).join(licence)).unwrap();
            assert!(copy == original, "{package}/{licence} differs");
        }
    }
}
