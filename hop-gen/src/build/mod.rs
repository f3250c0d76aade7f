//! The face for build scripts.

mod error;
pub mod files;
mod header;
mod outputs;
mod package;
mod paths;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, process};

use crate::diagnostic::render::Style;
use crate::includes::{self, File, Sources};
use crate::{emit, features, pipeline, source};
pub use error::Error;
use outputs::{GrammarFile, Outputs};
use package::Package;

/// Compiles every `.hop` file under `src/`, for `hop_runtime::hop_mod!` to include. Call it from
/// `build.rs`.
///
/// A file that another includes gets no module of its own. `#[cfg]` sees the package's features.
///
/// If a grammar has errors, this prints them and ends the process, which fails the build.
/// [`Builder`] has options, and returns a `Result` instead.
///
/// ```no_run
/// // in the `main` of build.rs
/// hop_gen::build();
/// ```
pub fn build() {
    if let Err(error) = Builder::new().run() {
        eprintln!("{error}");
        process::exit(1);
    }
}

/// Compiles grammars from a build script, with options.
///
/// ```no_run
/// hop_gen::Builder::new().source("grammars").deny_warnings(true).run()?;
/// # Ok::<(), hop_gen::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use = "a builder does nothing until `run` is called"]
pub struct Builder {
    sources: Vec<PathBuf>,
    output: Option<PathBuf>,
    deny_warnings: bool,
}

impl Builder {
    /// A builder that does what [`build`] does.
    pub fn new() -> Self {
        Self::default()
    }

    /// Compiles this file, or every `.hop` file under this folder, in place of `src`. Call it again
    /// to add more.
    ///
    /// A relative path starts at the package's root, where Cargo runs build scripts.
    /// `hop_mod!` knows a grammar by its path within the folder, and a single file by its name.
    pub fn source(mut self, path: impl AsRef<Path>) -> Self {
        self.sources.push(path.as_ref().to_owned());
        self
    }

    /// Writes the module of `a/g.hop` to `a/g.rs` in this folder, and not where `hop_mod!` looks.
    ///
    /// The folder may hold your own files, and those of other builders and packages. It is an error
    /// if one of them is in a module's way. A module is removed only if this package wrote it and
    /// its grammar is gone. One that is deleted, or that a build with other features has changed,
    /// is written again.
    pub fn output(mut self, folder: impl AsRef<Path>) -> Self {
        self.output = Some(folder.as_ref().to_owned());
        self
    }

    /// Whether a warning fails the build. By default it is only shown.
    pub fn deny_warnings(mut self, deny: bool) -> Self {
        self.deny_warnings = deny;
        self
    }

    /// Compiles the grammars, and tells Cargo when to run the script again.
    ///
    /// # Errors
    ///
    /// If a grammar is rejected, or a file cannot be read or written.
    /// The error holds the reports of all the grammars.
    pub fn run(&self) -> Result<(), Error> {
        let package =
            Package::current().map_err(|error| Error::io("read", Path::new("."), &error))?;
        let outputs = Outputs::new(&package, self.output.as_deref())?;
        let sources = if self.sources.is_empty() {
            &["src".into()]
        } else {
            &self.sources[..]
        };

        let mut loaded = Vec::new();
        for source in sources {
            let grammars = grammars(source).inspect_err(|_| package.watch(source))?;
            if grammars.is_empty() {
                package.watch(source);
                let message = format!("there is no .hop file under `{}`", source.display());
                if self.deny_warnings {
                    return Err(Error::new(message));
                }
                package.warn(&message);
            } else {
                package.watch_all_but_programs(source);
            }
            for grammar in grammars {
                let sources = load(&grammar.path, &package);
                loaded.push((grammar, sources));
            }
        }

        let mut reports = Vec::new();
        let mut failed = false;
        let parts = parts(&loaded);
        loaded.retain(|(grammar, _)| !parts.contains(&includes::identity(&grammar.path)));
        for (grammar, sources) in loaded {
            match self.compile(&grammar, sources, &outputs) {
                Ok(warnings) => reports.extend(warnings),
                Err(error) => {
                    reports.push(error.to_string());
                    failed = true;
                }
            }
        }
        outputs.remove_stale()?;
        if failed {
            return Err(Error::of_reports(&reports));
        }
        for report in &reports {
            package.warn(report);
        }
        Ok(())
    }

    /// Brings one grammar's module up to date, and returns its warnings.
    fn compile(
        &self,
        grammar: &GrammarFile,
        sources: Result<Sources, Error>,
        outputs: &Outputs,
    ) -> Result<Vec<String>, Error> {
        let module = outputs.claim(grammar)?;
        let (sources, shown) = (sources?, grammar.path.display());
        // The module's comments name the files too.
        let names = sources.files.iter().map(|file| format!("{}\n", file.name));
        let text = String::from_iter(names) + &sources.text;
        let is_quiet = sources.errors.is_empty() && sources.warnings.is_empty();
        if is_quiet && outputs.is_fresh(&module, &text) {
            return Ok(Vec::new());
        }

        let (compiled, diagnostics) = pipeline::compile_sources(&sources, None);
        let mut reports: Vec<_> = diagnostics
            .iter()
            .map(|diagnostic| sources.render(diagnostic, Style::Plain))
            .collect();
        let Some(compiled) = compiled else {
            return Err(Error::of_reports(&reports));
        };
        if self.deny_warnings && !reports.is_empty() {
            let denied = format!("`{shown}` has warnings, and the build script denies them");
            reports.push(Error::new(denied).to_string());
            return Err(Error::of_reports(&reports));
        }

        let code = emit::module(&compiled);
        let docs = outputs.place_docs(&module, &code)?;
        outputs.write(&module, grammar, |name| {
            docs.clone() + &code.text(name, &sources)
        })?;
        outputs.watch(&module);
        if reports.is_empty() {
            outputs.set_fresh(&module, &text)?;
        }
        Ok(reports)
    }
}

/// Reads the file at `path` and those that it includes, which Cargo then watches.
fn load(path: &Path, package: &Package) -> Result<Sources, Error> {
    package.watch(path);
    let bytes = fs::read(path).map_err(|error| Error::io("read", path, &error))?;
    let text = source::decode_grammar(bytes)
        .map_err(|error| Error::of_reports(&[error.render(&path.display().to_string())]))?;
    let mut sources = Sources::load(File::new(path, text), &|it| Ok(package.has_feature(it)));
    sources.warnings = features::undeclared(&sources, &package.root, &[]);
    for included in sources.files.iter().skip(1) {
        package.watch(&included.path);
    }
    Ok(sources)
}

/// The files that are only parts of other grammars. Those in a circle are not, so that it is
/// reported.
fn parts(loaded: &[(GrammarFile, Result<Sources, Error>)]) -> BTreeSet<PathBuf> {
    let mut includes = BTreeSet::new();
    for (grammar, sources) in loaded {
        for path in sources.iter().flat_map(|it| &it.mentioned) {
            includes.insert((includes::identity(&grammar.path), includes::identity(path)));
        }
    }
    let is_one_way =
        |(outer, inner): &&(PathBuf, PathBuf)| !includes.contains(&(inner.clone(), outer.clone()));
    let one_way = includes.iter().filter(is_one_way);
    one_way.map(|(_, inner)| inner.clone()).collect()
}

/// The grammars of `source`, which is a folder or a file.
fn grammars(source: &Path) -> Result<Vec<GrammarFile>, Error> {
    if source.is_file()
        && let Some(name) = source.file_name()
    {
        return Ok(vec![GrammarFile {
            path: source.to_owned(),
            relative: name.into(),
        }]);
    }
    let found =
        files::find(source, "hop").map_err(|(folder, error)| Error::io("read", &folder, &error))?;
    let in_source = |relative: PathBuf| GrammarFile {
        path: source.join(&relative),
        relative,
    };
    Ok(found.into_iter().map(in_source).collect())
}
