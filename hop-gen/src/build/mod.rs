//! The face for build scripts.

pub mod files;
mod outputs;

use std::path::{Path, PathBuf};
use std::{env, fmt, fs, io, process};

use crate::diagnostic::render::Style;
use crate::{emit, pipeline, source};
use outputs::Outputs;

/// Compiles every `.hop` file under `src/`, for `hop_runtime::hop_mod!` to include. Call it from
/// `build.rs`.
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
    /// Only files that a builder generated are ever replaced or removed.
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
        let cargo_folder = env::var_os("OUT_DIR").map(|folder| Path::new(&folder).join("hop"));
        let in_cargo = cargo_folder.is_some();
        let outputs = self
            .output
            .clone()
            .map(Outputs::Chosen)
            .or(cargo_folder.map(Outputs::Cargo));
        let outputs = outputs.ok_or_else(|| {
            Error::new("OUT_DIR is not set: call this from build.rs, or set `output`")
        })?;
        let sources = if self.sources.is_empty() {
            &["src".into()]
        } else {
            &self.sources[..]
        };

        let (mut reports, mut failed) = (Vec::new(), false);
        for source in sources {
            // Cargo watches a folder and all it holds, so it also sees a grammar come or go.
            if let Some(path) = source
                .to_str()
                .filter(|path| in_cargo && !path.contains('\n'))
            {
                println!("cargo::rerun-if-changed={path}");
            }
            for (path, relative) in grammars(source)? {
                let result = self.compile(&path, &relative, &outputs);
                failed |= result.is_err();
                reports.extend(result.unwrap_or_else(|error| vec![error.report]));
            }
        }
        outputs.remove_stale()?;
        if failed {
            return Err(Error {
                report: reports.join("\n\n"),
            });
        }
        for line in reports.iter().flat_map(|report| report.lines()) {
            // Cargo hides all else that a successful script prints.
            if in_cargo {
                println!("cargo::warning={line}")
            } else {
                eprintln!("{line}")
            }
        }
        Ok(())
    }

    /// Brings one grammar's module up to date, and returns its warnings.
    fn compile(
        &self,
        path: &Path,
        relative: &Path,
        outputs: &Outputs,
    ) -> Result<Vec<String>, Error> {
        let module = outputs.claim(path, relative)?;
        let bytes = fs::read(path).map_err(|error| Error::io("read", path, &error))?;
        let shown = path.display().to_string();
        let text = source::decode_grammar(bytes).map_err(|error| Error {
            report: error.render(&shown),
        })?;
        if outputs.is_fresh(&module, &text) {
            return Ok(Vec::new());
        }

        let (compiled, diagnostics) = pipeline::compile(&text, None);
        let reports: Vec<_> = diagnostics
            .iter()
            .map(|diagnostic| diagnostic.render(&shown, &text, Style::Plain))
            .collect();
        let Some(compiled) = compiled else {
            return Err(Error {
                report: reports.join("\n\n"),
            });
        };
        if self.deny_warnings && !reports.is_empty() {
            let denied = Error::new(format!(
                "`{shown}` has warnings, and the build script denies them"
            ));
            return Err(Error {
                report: format!("{}\n\n{denied}", reports.join("\n\n")),
            });
        }
        let name = portable_name(path, relative);
        let code = emit::module(&compiled).text(&name, &text);
        outputs.write(&module, &name, &code, reports.is_empty().then_some(&text))?;
        Ok(reports)
    }
}

/// The grammars of `source`, each with its path within it.
fn grammars(source: &Path) -> Result<Vec<(PathBuf, PathBuf)>, Error> {
    if let Some(name) = source.file_name().filter(|_| source.is_file()) {
        return Ok(vec![(source.to_owned(), name.into())]);
    }
    let found =
        files::find(source, "hop").map_err(|(folder, error)| Error::io("read", &folder, &error))?;
    Ok(found
        .into_iter()
        .map(|relative| (source.join(&relative), relative))
        .collect())
}

/// What generated code calls a grammar: the same on every machine, and from the package's root
/// where possible.
fn portable_name(path: &Path, relative: &Path) -> String {
    let in_package = env::current_dir()
        .ok()
        .and_then(|root| path.strip_prefix(root).ok());
    let name = if path.is_relative() {
        path
    } else {
        in_package.unwrap_or(relative)
    };
    name.iter()
        .map(|part| part.to_string_lossy())
        .collect::<Vec<_>>()
        .join("/")
}

/// Why [`Builder::run`] failed.
///
/// `Display` and `Debug` both give the full report, so it reads well when `main` returns it.
pub struct Error {
    report: String,
}

impl Error {
    fn new(message: impl fmt::Display) -> Self {
        Self {
            report: format!("error: {message}"),
        }
    }

    fn io(verb: &str, path: &Path, error: &io::Error) -> Self {
        Self::new(format!("cannot {verb} `{}`: {error}", path.display()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `main` and `unwrap` put words in front, which would push the first line out of the
        // snippet's columns.
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}
