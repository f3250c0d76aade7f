//! The folders of generated modules: which files a builder may replace, and which it removes.
//!
//! A builder never knows all that belongs in its folder. Other builders of the same script may run
//! later, and other packages and the user may keep files there. So it touches a file only on the
//! evidence of its [`Header`].

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{env, fs, io};

use super::error::Error;
use super::header::Header;
use super::package::Package;
use super::{files, paths};
use crate::emit::text::{Module, comment_text};

/// Added to a module's path, for the file that says what the module was made from.
const STAMP: &str = ".stamp";
/// Added to the path of a module that no builder of this run has claimed so far.
const SET_ASIDE: &str = ".aside";
/// In place of a module's `.rs`, for its docs. `hop_mod!` has the same text, and says why.
const DOCS: &str = " (missing if build.rs found no such grammar; touch build.rs to look again)";

/// The grammar of each module that a builder of this process has claimed. All are resolved.
fn claims() -> MutexGuard<'static, BTreeMap<PathBuf, PathBuf>> {
    static CLAIMS: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());
    CLAIMS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A grammar's file.
pub struct GrammarFile {
    /// As the build script leads to it.
    pub path: PathBuf,
    /// Its path within the source folder, or its name if it is the source.
    pub relative: PathBuf,
}

/// Where a builder's modules go.
pub struct Outputs<'a> {
    package: &'a Package,
    /// Resolved.
    folder: PathBuf,
    /// Whether it is `$OUT_DIR/hop`, and not a folder that the user chose.
    for_hop_mod: bool,
}

/// Which package wrote a module.
enum Writer {
    ThisPackage,
    /// The one with this root.
    Other(PathBuf),
    /// The header does not say.
    Unknown,
}

impl<'a> Outputs<'a> {
    /// The `chosen` folder, or else the one that `hop_mod!` reads.
    pub fn new(package: &'a Package, chosen: Option<&Path>) -> Result<Self, Error> {
        let folder = match (chosen, &package.out_dir) {
            (Some(chosen), _) => package.root.join(chosen),
            (None, Some(out_dir)) => out_dir.join("hop"),
            (None, None) => {
                let message = "OUT_DIR is not set: call this from build.rs, or set `output`";
                return Err(Error::new(message));
            }
        };
        Ok(Self {
            package,
            folder: paths::resolve(&folder),
            for_hop_mod: chosen.is_none(),
        })
    }

    /// Reserves the module of `grammar` for this run of the script, and returns its path.
    pub fn claim(&self, grammar: &GrammarFile) -> Result<PathBuf, Error> {
        let relative = if self.for_hop_mod {
            // `hop_mod!` can add to a path, but cannot take the extension off.
            paths::with_suffix(&grammar.relative, ".rs")
        } else {
            grammar.relative.with_extension("rs")
        };
        let module = self.folder.join(relative);
        let (real_module, real_grammar) = (paths::resolve(&module), self.resolve(&grammar.path));

        let mut claims = claims();
        if let Some(other) = claims.get(&real_module)
            && *other != real_grammar
            && other.exists()
        {
            return Err(Error::new(format!(
                "`{}` and `{}` would both become `{}`; rename one",
                other.display(),
                real_grammar.display(),
                module.display()
            )));
        }
        claims.insert(real_module, real_grammar);
        if self.for_hop_mod && paths::is_gone(&module) {
            // If none was set aside, it is generated.
            for file in with_docs(&module) {
                _ = fs::rename(paths::with_suffix(&file, SET_ASIDE), &file);
            }
        }
        Ok(module)
    }

    /// Whether this very build script already made `module` from `text`, with no warning.
    ///
    /// Cargo runs the script again after any edit under the source folder, so this saves most runs
    /// their work.
    pub fn is_fresh(&self, module: &Path, text: &str) -> bool {
        let Some(stamp) = self.stamp(text) else {
            return false;
        };
        let old = fs::read(paths::with_suffix(module, STAMP));
        module.is_file() && old.is_ok_and(|old| old == stamp.as_bytes())
    }

    /// Notes that `module` was made from `text` with no warning, for [`Self::is_fresh`].
    pub fn set_fresh(&self, module: &Path, text: &str) -> Result<(), Error> {
        let Some(stamp) = self.stamp(text) else {
            return Ok(());
        };
        let path = paths::with_suffix(module, STAMP);
        files::write(&path, &stamp).map_err(|error| Error::io("write", &path, &error))
    }

    /// What tells this build of the script, and this text of a grammar, from any other. A folder of
    /// the user's is not littered with stamps.
    fn stamp(&self, text: &str) -> Option<String> {
        if !self.for_hop_mod {
            return None;
        }
        let script = env::current_exe().and_then(fs::metadata).ok()?;
        Some(format!("{:?}\n{text}", script.modified().ok()?))
    }

    /// The grammar's `//!` comments, to begin `module` with.
    ///
    /// A module under `$OUT_DIR` is read by `include!`, which allows none. So it gets none, and
    /// `hop_mod!` finds them in a file beside it.
    pub fn place_docs(&self, module: &Path, code: &Module) -> Result<String, Error> {
        if !self.for_hop_mod && !self.package.out_dir_holds(module) {
            return Ok(code.inner_docs());
        }
        let path = match self.for_hop_mod {
            true => docs_for_hop_mod(module),
            false => module.with_extension("md"),
        };
        let failed = |error| Error::io("write", &path, &error);
        fs::create_dir_all(path.parent().unwrap_or(&path)).map_err(failed)?;
        files::write(&path, &code.markdown()).map_err(failed)?;
        Ok(String::new())
    }

    /// Writes the `module` of `grammar`, unless a file is in the way. `code` gives its text for the
    /// name by which its comments call the grammar.
    pub fn write(
        &self,
        module: &Path,
        grammar: &GrammarFile,
        code: impl Fn(&str) -> String,
    ) -> Result<(), Error> {
        let failed = |error| Error::io("write", module, &error);
        let text = |header: &Header| format!("{header}\n{}", code(&header.name));
        fs::create_dir_all(module.parent().unwrap_or(module)).map_err(failed)?;
        if self.for_hop_mod {
            _ = fs::remove_file(paths::with_suffix(module, STAMP));
        }

        let header = self.header(module, grammar);
        if module.symlink_metadata().is_err() {
            match files::create(module, &text(&header)) {
                // Cargo runs the scripts of several packages at once, and another was quicker.
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                result => return result.map_err(failed),
            }
        }
        let header = self.header_to_replace(module, grammar, header)?;
        files::write(module, &text(&header)).map_err(failed)
    }

    /// Has Cargo run the script again when something else changes or deletes `module`. Each set of
    /// features has an `$OUT_DIR` of its own, but they share any other folder.
    pub fn watch(&self, module: &Path) {
        if !self.package.out_dir_holds(module) {
            self.package.watch_output(module);
        }
    }

    fn header(&self, module: &Path, grammar: &GrammarFile) -> Header {
        let root = &self.package.root;
        let (module, real_grammar) = (paths::resolve(module), self.resolve(&grammar.path));
        let in_package = if grammar.path.is_relative() {
            Some(&*grammar.path)
        } else {
            grammar.path.strip_prefix(root).ok()
        };
        let mut header = Header {
            name: paths::with_slashes(in_package.unwrap_or(&grammar.relative)),
            package: None,
            grammar: None,
        };

        // The way into or out of `$OUT_DIR` differs between machines, so it is left out.
        if !self.package.out_dir_holds(&module) {
            header.package = module.parent().map(|folder| paths::between(folder, root));
        }
        if !self.package.out_dir_holds(&real_grammar) {
            header.grammar = Some(match in_package {
                Some(path) => path.to_owned(),
                None => paths::between(root, &real_grammar),
            });
        }
        header
    }

    /// The header with which the existing file at `module` may be replaced: as a rule, `own`.
    fn header_to_replace(
        &self,
        module: &Path,
        grammar: &GrammarFile,
        own: Header,
    ) -> Result<Header, Error> {
        let in_the_way = |cause: &str| {
            let module = module.display();
            Err(Error::new(format!("`{module}` is in the way: {cause}")))
        };
        let Some(old) = Header::read(module) else {
            return in_the_way("hop_gen did not generate it");
        };
        match self.writer(module, &old) {
            Writer::ThisPackage => Ok(own),
            Writer::Unknown => {
                let names_own_grammar = old.name == comment_text(&own.name)
                    || self.package.root.join(&old.name).exists();
                if names_own_grammar {
                    return Ok(own);
                }
                in_the_way(&format!(
                    "it was generated from `{}`, which this package does not have; delete it if \
                     no other package uses it, or else choose another `output`",
                    old.name
                ))
            }
            Writer::Other(root) => {
                let other = root.join(old.grammar.as_deref().unwrap_or(Path::new("")));
                if paths::is_gone(&other) {
                    // The package or the grammar has moved, perhaps to this very place.
                    return Ok(own);
                }
                if files::are_equal(&other, &grammar.path) {
                    // Both want the same module. It stays the other's.
                    return Ok(old);
                }
                in_the_way(&format!(
                    "the package in `{}` generated it from its `{}`; give each package its own \
                     `output`, or delete the file if that package no longer writes it",
                    root.display(),
                    old.name
                ))
            }
        }
    }

    fn writer(&self, module: &Path, header: &Header) -> Writer {
        let module = paths::resolve(module);
        if self.package.out_dir_holds(&module) {
            return Writer::ThisPackage;
        }
        let (Some(folder), Some(package)) = (module.parent(), &header.package) else {
            return Writer::Unknown;
        };
        let root = paths::resolve(&folder.join(package));
        if root == self.package.root {
            Writer::ThisPackage
        } else {
            Writer::Other(root)
        }
    }

    /// Takes away the modules of grammars that are no longer compiled, so that code which still
    /// uses one stops compiling.
    pub fn remove_stale(&self) -> Result<(), Error> {
        for relative in files::find(&self.folder, "rs").unwrap_or_default() {
            let module = self.folder.join(relative);
            let Some(header) = Header::read(&module) else {
                continue;
            };
            let result = if self.for_hop_mod {
                set_aside_if_unclaimed(&module, &header)
            } else if self.is_stale(&module, &header) {
                fs::remove_file(&module)
            } else {
                Ok(())
            };
            // Cargo may run one script twice at once, for the host and for the target.
            if let Err(error) = result
                && error.kind() != io::ErrorKind::NotFound
            {
                return Err(Error::io("remove", &module, &error));
            }
        }
        Ok(())
    }

    /// Whether this package wrote `module`, in a chosen folder, from a grammar that is gone.
    fn is_stale(&self, module: &Path, header: &Header) -> bool {
        let Some(grammar) = &header.grammar else {
            return false;
        };
        // Under another name it is the user's copy, or a module for `hop_mod!`.
        module.file_stem() == grammar.file_stem()
            && matches!(self.writer(module, header), Writer::ThisPackage)
            && paths::is_gone(&self.package.root.join(grammar))
    }

    fn resolve(&self, path: &Path) -> PathBuf {
        paths::resolve(&self.package.root.join(path))
    }
}

/// Moves `module` out of the sight of `hop_mod!`, unless a builder has claimed it.
///
/// Its grammar may still exist, and no longer be among the sources. But a later builder may yet
/// claim it, and then gets it back untouched.
fn set_aside_if_unclaimed(module: &Path, header: &Header) -> io::Result<()> {
    // `g.hop.rs` is for `hop_mod!`. `g.rs` is from a builder whose `output` leads here.
    let is_for_hop_mod = module
        .file_stem()
        .is_some_and(|stem| header.names(stem.as_ref()));
    // The lock is held while the file moves, so that no other thread claims it meanwhile.
    let claims = claims();
    let grammar = claims.get(&paths::resolve(module));
    if !is_for_hop_mod || grammar.is_some_and(|grammar| grammar.exists()) {
        return Ok(());
    }
    with_docs(module)
        .iter()
        .try_for_each(|file| fs::rename(file, paths::with_suffix(file, SET_ASIDE)))
}

/// The two files that `hop_mod!` reads: `module` and its docs.
fn with_docs(module: &Path) -> [PathBuf; 2] {
    [module.to_owned(), docs_for_hop_mod(module)]
}

fn docs_for_hop_mod(module: &Path) -> PathBuf {
    paths::with_suffix(&module.with_extension(""), DOCS)
}
