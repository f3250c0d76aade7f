//! A grammar named on the command line, and its diagnostics as snippets or JSON.

use std::path::Path;

use hop_gen::internal::diagnostic::render::Style;
use hop_gen::internal::diagnostic::{Diagnostic, Severity, Span};
use hop_gen::internal::features;
use hop_gen::internal::grammar::Order;
use hop_gen::internal::includes::{File, Sources, identity};
use hop_gen::internal::pipeline::{self, Compiled};
use hop_gen::internal::source::{self, Place, Undecodable};
use serde_json::{Value, json};

use crate::console::{self, Failure, Outcome};

/// How diagnostics are shown.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Reporting {
    /// Snippets on standard error
    Text,
    /// One JSON object on standard output
    Json,
}

/// The option `--features`.
#[derive(clap::Args)]
pub struct Features {
    /// The features that `#[cfg]` finds turned on, with commas between
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    features: Vec<String>,
}

impl Features {
    /// Their names. Cargo takes spaces between them too.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.features.iter().flat_map(|it| it.split_whitespace())
    }
}

/// A grammar, with the files that it includes.
pub struct GrammarFile {
    /// What messages call it.
    pub name: String,
    /// All its files.
    pub sources: Sources,
    reporting: Reporting,
}

impl GrammarFile {
    /// Reads the `.hop` file at `path`, and those that it includes.
    pub fn read(path: &Path, features: &Features, reporting: Reporting) -> Outcome<Self> {
        let given = Vec::from_iter(features.names().map(String::from));
        let is_on = |name: &str| Ok(given.iter().any(|it| it == name));
        let mut file = Self::load(path, reporting, |root| Sources::load(root, &is_on))?;
        let sources = &mut file.sources;
        sources.warnings = features::undeclared(sources, path, &given);
        sources
            .warnings
            .extend(features::untested(sources, path, &given));
        if sources.errors.is_empty() {
            return Ok(file);
        }
        file.accept(None, &pipeline::read_sources(&file.sources).1)
    }

    /// Reads a file of another kind, in which nothing is looked for.
    pub fn read_foreign(path: &Path) -> Outcome<Self> {
        Self::load(path, Reporting::Text, Sources::single)
    }

    /// The text of the whole grammar.
    pub fn text(&self) -> &str {
        &self.sources.text
    }

    /// Where to write what is made of the grammar, given the option `-o`.
    pub fn output<'a>(&self, option: Option<&'a Path>) -> Outcome<&'a Path> {
        let Some(path) = option.filter(|path| !console::is_standard(path)) else {
            return Ok(Path::new("-"));
        };
        let mut files = self.sources.files.iter();
        if files.any(|it| identity(&it.path) == identity(path)) {
            let message = "the output would replace the grammar; name another file";
            return Err(Failure::Call(message.into()));
        }
        Ok(path)
    }

    fn load(path: &Path, reporting: Reporting, load: impl Fn(File) -> Sources) -> Outcome<Self> {
        let name = console::name(path);
        let error = match source::decode_grammar(console::read(path)?) {
            Ok(text) => {
                let root = File {
                    name: name.clone(),
                    ..File::new(path, text)
                };
                return Ok(Self {
                    name,
                    sources: load(root),
                    reporting,
                });
            }
            Err(error) => error,
        };
        match reporting {
            Reporting::Text => console::report(&error.render(&name)),
            Reporting::Json => {
                let diagnostic = diagnostic_json(
                    &Diagnostic::error(Undecodable::CODE, error.to_string()),
                    &name,
                    error.place,
                );
                console::print_json(&json!({"ok": false, "diagnostics": [diagnostic]}))?;
            }
        }
        Err(Failure::Rejected)
    }

    /// Runs the whole pipeline, and shows its diagnostics as [`Self::accept`] does.
    pub fn compile(&self) -> Outcome<Compiled> {
        let (compiled, diagnostics) = pipeline::compile_sources(&self.sources, None);
        self.accept(compiled, &diagnostics)
    }

    /// Shows the `diagnostics` of a stage and passes its `result` on. In JSON, only a rejection is
    /// shown.
    pub fn accept<T>(&self, result: Option<T>, diagnostics: &[Diagnostic]) -> Outcome<T> {
        if self.reporting == Reporting::Text {
            for diagnostic in diagnostics {
                console::report(&(self.sources.render(diagnostic, Style::Coloured) + "\n"));
            }
        } else if result.is_none() {
            console::print_json(&json!({"ok": false, "diagnostics": self.json(diagnostics)}))?;
        }
        result.ok_or(Failure::Rejected)
    }

    /// `diagnostics` as a JSON array.
    pub fn json(&self, diagnostics: &[Diagnostic]) -> Value {
        let label = |(span, remark): &(Span, String)| {
            let (file, start, end) = self.sources.places(*span);
            json!({
                "file": file.name,
                "line": start.line, "column": start.column,
                "end_line": end.line, "end_column": end.column,
                "message": remark,
            })
        };
        let one = |diagnostic: &Diagnostic| {
            let main = diagnostic
                .labels
                .first()
                .map(|label| label.0)
                .unwrap_or_default();
            let (file, start, _) = self.sources.places(main);
            let mut value = diagnostic_json(diagnostic, &file.name, start);
            value["labels"] = diagnostic.labels.iter().map(label).collect();
            value
        };
        diagnostics.iter().map(one).collect()
    }
}

fn diagnostic_json(diagnostic: &Diagnostic, file: &str, place: Place) -> Value {
    let Diagnostic {
        severity,
        code,
        message,
        notes,
        help,
        example,
        ..
    } = diagnostic;
    let severity = if *severity == Severity::Error {
        "error"
    } else {
        "warning"
    };
    let mut value = json!({
        "severity": severity, "code": code, "message": message,
        "file": file, "line": place.line, "column": place.column,
        "labels": [], "notes": notes, "help": help,
    });
    if let Some(example) = example {
        value["example"] = example.as_str().into();
    }
    value
}

/// Reads the value of `-k`.
pub fn order(text: &str) -> Result<Order, String> {
    if text == "any" {
        return Ok(Order::Any);
    }
    if text.parse::<usize>().is_err() {
        return Err("the order k is an odd number, at least 3, or `any`".to_owned());
    }
    fixed_order(text).map(Order::Fixed)
}

/// Reads the value of `-k`, for a command that works on tagged words.
pub fn fixed_order(text: &str) -> Result<usize, String> {
    if text == "any" {
        return Err("tagged words need a HOP form, and so a number for k".to_owned());
    }
    let k = text
        .parse()
        .map_err(|_| "the order k is an odd number, at least 3")?;
    hop_gen::internal::check::order(k).map_or(Ok(k), |error| Err(error.message))
}
