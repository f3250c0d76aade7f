//! The package whose build script is running, and what it tells Cargo.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use super::paths;

/// The package that is being built. Its paths are resolved.
pub struct Package {
    /// Where Cargo runs the script, and relative paths start.
    pub root: PathBuf,
    /// `$OUT_DIR`, which no other package writes to. There is none outside Cargo.
    pub out_dir: Option<PathBuf>,
}

impl Package {
    /// The package of this process.
    pub fn current() -> io::Result<Self> {
        let root = paths::resolve(&env::current_dir()?);
        let out_dir = env::var_os("OUT_DIR").map(|folder| paths::resolve(&root.join(folder)));
        Ok(Self { root, out_dir })
    }

    /// Whether the resolved `path` is under `$OUT_DIR`.
    pub fn out_dir_holds(&self, path: &Path) -> bool {
        let out_dir = self.out_dir.as_ref();
        out_dir.is_some_and(|out_dir| path.starts_with(out_dir))
    }

    /// Whether the package is built with the feature `name`.
    pub fn has_feature(&self, name: &str) -> bool {
        let name = name.to_uppercase().replace('-', "_");
        env::var_os(format!("CARGO_FEATURE_{name}")).is_some()
    }

    /// Has Cargo run the script again when `path` changes. Cargo watches a folder with all that it
    /// holds, so it also sees a grammar come or go.
    pub fn watch(&self, path: &Path) {
        let Some(out_dir) = &self.out_dir else { return };
        if let Some(text) = for_cargo(path) {
            println!("cargo:rerun-if-changed={text}");
            return;
        }

        // Cargo follows links, so it can watch this path under another name. If the link cannot be
        // made, Cargo finds it missing and runs the script in every build, which is slow but right.
        let target = self.root.join(path);
        let mut hasher = DefaultHasher::new();
        target.hash(&mut hasher);
        let name = format!(".hop-watch-{:x}", hasher.finish());
        let link = out_dir.join(&name);
        #[cfg(unix)]
        let _ = std::os::unix::fs::symlink(&target, &link);
        let watched = for_cargo(&link).unwrap_or(&name);
        println!("cargo:rerun-if-changed={watched}");
    }

    /// Watches `path`, without the programs that stand beside a library. Cargo compiles the library
    /// again after each run of the script, and an edit to a program must not cause that.
    ///
    /// Cargo cannot watch a folder for new files alone. So the folder of the programs, `src`, is
    /// watched entry by entry, and a new grammar there is found with the next edit to the library.
    pub fn watch_all_but_programs(&self, path: &Path) {
        let src = paths::resolve(&self.root.join("src"));
        let is_program = |entry: &Path| entry.ends_with("bin") || entry.ends_with("main.rs");
        let is_src = paths::resolve(&self.root.join(path)) == src;
        let entries = fs::read_dir(path).into_iter().flatten().flatten();
        let entries = Vec::from_iter(entries.map(|entry| entry.path()));
        if !(is_src && src.join("lib.rs").exists() && entries.iter().any(|it| is_program(it))) {
            return self.watch(path);
        }
        for entry in entries.iter().filter(|it| !is_program(it)) {
            // Editors keep locks and backups of the programs here too.
            let is_rust = entry.is_file() && entry.extension().is_some_and(|it| it == "rs");
            if is_rust || entry.is_dir() {
                self.watch(entry);
            }
        }
    }

    /// Watches a `file` that this run may have written.
    ///
    /// Cargo would take that writing for an edit, and do the next build all over. So the file is
    /// dated back to when Cargo started the script, if it has left that time where it usually does.
    pub fn watch_output(&self, file: &Path) {
        self.watch(file);
        let Some(out_dir) = &self.out_dir else { return };
        let modified = |path: &Path| fs::metadata(path).and_then(|it| it.modified());
        if let Ok(start) = modified(&out_dir.with_file_name("invoked.timestamp"))
            && modified(file).is_ok_and(|written| written > start)
            && let Ok(file) = fs::File::options().write(true).open(file)
        {
            _ = file.set_modified(start);
        }
    }

    /// Shows `report` to the user of a build that succeeds.
    pub fn warn(&self, report: &str) {
        for line in report.lines() {
            // Cargo hides all else that a successful script prints.
            if self.out_dir.is_some() {
                println!("cargo:warning={line}");
            } else {
                eprintln!("{line}");
            }
        }
    }
}

/// `path`, if Cargo would read it unchanged. Cargo reads lines of UTF-8, and trims them.
fn for_cargo(path: &Path) -> Option<&str> {
    let text = path.to_str()?;
    (!text.contains('\n') && text.trim() == text).then_some(text)
}
