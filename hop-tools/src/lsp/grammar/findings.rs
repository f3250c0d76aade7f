//! One check of a grammar, with its diagnostics in the client's terms. It runs on a worker.

use std::sync::Arc;

use hop_gen::internal::diagnostic::{Diagnostic, Fix, Severity, Span};
use hop_gen::internal::includes::{self, Sources};
use hop_gen::internal::syntax::concrete::Concrete;
use hop_gen::internal::{check, features, lexer, pipeline};
use serde_json::{Value, json};

use super::file::{File, Key};
use super::workspace::{Files, source_of};
use crate::examples::Examples;
use crate::lsp::protocol::{Client, Edits, Level};

/// The tag that has an editor fade the text out.
const UNNECESSARY: u8 = 1;

/// What a check gives.
#[derive(Default)]
pub struct Report {
    pub findings: Vec<Finding>,
    /// If the names and patterns are sound.
    pub examples: Option<Examples>,
}

/// One diagnostic.
pub struct Finding {
    /// Its places, the main one first.
    pub places: Vec<Place>,
    pub diagnostic: Value,
    pub remedies: Vec<Remedy>,
}

pub type Place = (Arc<File>, Span);

/// A [`Fix`] in the files that it changes.
pub struct Remedy {
    pub title: String,
    edits: Vec<(Place, String)>,
}

/// Checks the grammar of `root`, whose `files` are as the user sees them.
pub fn check(root: &Arc<File>, files: &Files, features: &[String], client: &Client) -> Report {
    let mut sources = Sources::load_with(
        includes::File::new(&root.path, root.text.as_str().to_owned()),
        &|name| Ok(features.iter().any(|it| it == name)),
        &|path| match files.get(&Key::of(path)) {
            Some(file) => Ok(file.text.as_str().into()),
            None => source_of(path),
        },
    );
    sources.warnings = features::undeclared(&sources, &root.path, features);
    let (compiled, diagnostics) = pipeline::compile_sources(&sources, None);
    let examples = match compiled {
        Some(compiled) => Some(Examples::new(compiled.grammar, compiled.lexer)),
        // An ambiguous grammar has examples too.
        None => check::read(&sources.text).0.and_then(|grammar| {
            let lexer = lexer::build(&grammar).0?;
            Some(Examples::new(grammar, lexer))
        }),
    };
    let known = Vec::from_iter(sources.files.iter().map(|it| files.get(&Key::of(&it.path))));
    let place = |span| {
        let (file, span) = sources.locate(span);
        // A file that has appeared since the check began is about to be checked again.
        Some((known[file.0 as usize]?.clone(), span))
    };
    let mut findings = Vec::from_iter(
        diagnostics
            .iter()
            .filter_map(|it| finding(it, &place, client)),
    );

    // The check passes over a file whose `include` is turned off, but someone may be editing it.
    let on = sources.files.iter().filter(|it| !it.is_off);
    let on = Vec::from_iter(on.map(|it| Key::of(&it.path)));
    for file in files
        .values()
        .filter(|it| it.version.is_some() && !on.contains(&it.key))
    {
        let place = |span| Some((file.clone(), span));
        let errors = file.concrete().errors.iter();
        findings.extend(errors.filter_map(|it| finding(it, &place, client)));
    }
    Report { findings, examples }
}

fn finding(
    diagnostic: &Diagnostic,
    place: &dyn Fn(Span) -> Option<Place>,
    client: &Client,
) -> Option<Finding> {
    let mut labels = diagnostic.labels.clone();
    if labels.is_empty() {
        labels.push(Default::default());
    }
    let places = labels
        .iter()
        .map(|it| place(it.0))
        .collect::<Option<Vec<_>>>()?;

    let mut lines = vec![diagnostic.message.clone()];
    lines.extend(Some(labels[0].1.clone()).filter(|remark| !remark.is_empty()));
    lines.extend(diagnostic.notes.iter().map(|it| indented("note: ", it)));
    lines.extend(diagnostic.help.iter().map(|it| indented("help: ", it)));
    let mut related = Vec::new();
    for ((file, span), (_, remark)) in places.iter().zip(&labels).skip(1) {
        let remark = if remark.is_empty() {
            "this is involved"
        } else {
            remark
        };
        related.push((&*file.uri, file.text.range(*span), remark));
    }
    let level = match diagnostic.severity {
        Severity::Error => Level::Error,
        Severity::Warning => Level::Warning,
    };
    let range = places[0].0.text.range(places[0].1);
    let mut value = client.diagnostic(range, level, &lines.join("\n"), &related);
    value["code"] = diagnostic.code.into();
    let has_tag = client.lists(
        "/textDocument/publishDiagnostics/tagSupport/valueSet",
        UNNECESSARY,
    );
    if diagnostic.code == "unused" && has_tag {
        value["tags"] = json!([UNNECESSARY]);
    }

    let remedy = |Fix { title, edits }: &Fix| {
        let edits = edits
            .iter()
            .map(|(span, new)| Some((place(*span)?, new.clone())));
        let (title, edits) = (title.clone(), edits.collect::<Option<_>>()?);
        Some(Remedy { title, edits })
    };
    Some(Finding {
        diagnostic: value,
        remedies: diagnostic.fixes.iter().filter_map(remedy).collect(),
        places,
    })
}

/// `text` after `word`, with its later lines under its first, as the drawings of trees need.
fn indented(word: &str, text: &str) -> String {
    let margin = format!("\n{}", " ".repeat(word.len()));
    format!("{word}{}", text.replace('\n', &margin))
}

impl Remedy {
    /// Whether it adds no syntax error to `file`. The check saw each `#[cfg]` as white space, and
    /// may have put an edit where one allows none.
    pub fn suits(&self, file: &File) -> bool {
        let own = self.edits.iter().filter(|((it, _), _)| it.key == file.key);
        let edits = Vec::from_iter(own.map(|((_, span), new)| (*span, new.as_str())));
        Concrete::read(&file.edited(&edits)).errors.len() <= file.concrete().errors.len()
    }

    pub fn edits(&self) -> Edits {
        let mut edits = Edits::default();
        for ((file, span), new) in &self.edits {
            let new = new.replace('\n', file.line_end);
            edits.add(&file.uri, file.version, file.text.range(*span), &new);
        }
        edits
    }
}
