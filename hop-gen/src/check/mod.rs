//! A syntax tree to a checked [`Grammar`].
//!
//! Every pass runs even after an error, and puts something harmless in place of what was wrong. So
//! one run reports all independent errors, and none that follows from another.

mod closer;
pub mod contextual;
mod directives;
pub mod example;
mod expand;
mod generics;
mod levels;
mod modes;
mod names;
mod own_tokens;
mod pattern;
mod productive;
mod suggest;
#[cfg(test)]
mod tests;
mod tokens;
mod values;
mod variants;

pub use directives::order;
pub use suggest::closest;
pub use tokens::quote;

use std::collections::{BTreeMap, BTreeSet};

use crate::diagnostic::{Diagnostic, Fix, Severity, Span};
use crate::grammar::Grammar;
use crate::includes::Sources;
use crate::syntax::tree::{File, Name};
use crate::{limits, syntax};

/// How many uses of a name one diagnostic points at.
const SHOWN_USES: usize = 4;

/// Reads and checks a grammar. There is none if any diagnostic is an error. Diagnostics are in
/// source order.
pub fn read(text: &str) -> (Option<Grammar>, Vec<Diagnostic>) {
    read_sources(&Sources::of_text(text))
}

/// [`read`] for a grammar in files that have no errors of their own.
pub fn read_sources(sources: &Sources) -> (Option<Grammar>, Vec<Diagnostic>) {
    let text = &sources.text;
    let (file, diagnostics) = syntax::parse(text);
    let Some(file) = file else {
        return (None, diagnostics);
    };
    let mut report = Report {
        file: &file,
        sources,
        diagnostics,
        valueless: BTreeSet::new(),
        undefined: BTreeMap::new(),
    };
    let mut grammar = Grammar {
        text: text.clone(),
        ..Grammar::default()
    };

    directives::apply(&file, &mut grammar, &mut report);
    contextual::check(&file, &mut grammar, &mut report);
    let mut tokens = tokens::Tokens::declare(&file, &grammar, &mut report);
    own_tokens::declare(&file, &grammar, &mut tokens, &mut report);
    let rules = names::check(&file, &tokens, &mut report);
    let expanded = expand::rules(&file, &rules, &mut tokens, &mut grammar, &mut report);
    grammar.modes = modes::build(&file, &mut tokens, &mut report);
    grammar.tokens = tokens.finish(&mut report);
    generics::check(&mut grammar, &mut report);
    if expanded {
        values::check(&grammar, &mut report);
        levels::check(&grammar, &mut report);
        productive::check(&grammar, &mut report);
    }
    if grammar.contextual_lexer {
        contextual::put_glued_last(&mut grammar);
    }
    if !report.has_error() {
        variants::check(&grammar, &mut report);
        crate::levels::defer_to_lookahead(&mut grammar);
    }
    report.finish(grammar)
}

/// The diagnostics so far.
struct Report<'file> {
    file: &'file File,
    sources: &'file Sources,
    diagnostics: Vec<Diagnostic>,
    /// The rules reported as having no value. One type mends all the uses of one.
    valueless: BTreeSet<Span>,
    /// The diagnostic of each undefined name, by kind and name. One declaration mends all its
    /// uses.
    undefined: BTreeMap<(&'static str, String), usize>,
}

impl Report<'_> {
    fn add(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn has_error(&self) -> bool {
        (self.diagnostics.iter()).any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// Whether an item with a syntax error holds `word`, so that its absence elsewhere proves
    /// nothing.
    fn doubts(&self, word: &str) -> bool {
        self.file.doubtful.contains(word)
    }

    /// Whether what is declared as `name` may be used by another grammar, or with other features.
    fn may_serve_elsewhere(&self, name: &Name) -> bool {
        self.sources.is_included(name.span) || self.sources.off.names.contains(&name.text)
    }

    /// Reports the second declaration of `what`.
    fn duplicate(&mut self, what: &str, second: Span, first: Span, help: &str) {
        let error = Diagnostic::error("duplicate", format!("{what} is declared twice"));
        self.add(
            error
                .at(second, "declared again here")
                .at(first, "first declared here")
                .help(help),
        );
    }

    /// Reports that no `kind` is called `name`, with the closest of the `known` names or else
    /// `help`.
    fn undefined<'a>(
        &mut self,
        kind: &'static str,
        name: &Name,
        known: impl Iterator<Item = &'a str>,
        help: &str,
    ) {
        if self.doubts(&name.text) {
            return;
        }
        let index = *self
            .undefined
            .entry((kind, name.text.clone()))
            .or_insert(self.diagnostics.len());
        if let Some(earlier) = self.diagnostics.get_mut(index) {
            earlier.labels.extend(
                (earlier.labels.len() < SHOWN_USES).then(|| (name.span, "also used here".into())),
            );
            for fix in &mut earlier.fixes {
                fix.edits.push((name.span, fix.edits[0].1.clone()));
            }
            return;
        }
        // The searches take time for each pair of names, and errors past the limit are not shown.
        let is_shown = self.diagnostics.len() <= limits::DIAGNOSTICS;
        let mut off = self.sources.off.declarations.iter();
        if is_shown && let Some(off) = off.find(|it| it.kind == kind && it.name.text == name.text) {
            let message = format!("the {kind} `{}` is turned off", name.text);
            let help = "put that condition on what uses it too, or choose features that meet it";
            let error = Diagnostic::error("undefined", message).at(name.span, "");
            return self.add(error.at(off.name.span, off.remark()).help(help));
        }
        let closest = is_shown
            .then(|| suggest::closest(&name.text, known))
            .flatten();
        let help = closest.map_or_else(
            || help.to_owned(),
            |closest| format!("did you mean `{closest}`?"),
        );
        let fix = closest.map(|new| Fix::new(format!("write `{new}`"), name.span, new));
        let message = format!("there is no {kind} named `{}`", name.text);
        self.add(
            Diagnostic::error("undefined", message)
                .at(name.span, "")
                .help(help)
                .fixes(fix),
        );
    }

    /// The fix that calls the rule or token `old` by a `new` name everywhere, if that is free.
    fn rename(&self, old: &str, new: &str) -> Option<Fix> {
        // The search takes time for each error, and those past the limit are not shown.
        if self.diagnostics.len() > limits::DIAGNOSTICS || !self.file.doubtful.is_empty() {
            return None;
        }
        // It would not reach what is turned off.
        if [old, new]
            .iter()
            .any(|it| self.sources.off.names.contains(*it))
        {
            return None;
        }
        let names = self.file.names();
        let is_free = new != "k" && names.iter().all(|name| name.text != new);
        let uses = names.iter().filter(|name| name.text == old);
        is_free.then(|| Fix {
            title: format!("call it `{new}`"),
            edits: uses.map(|name| (name.span, new.to_owned())).collect(),
        })
    }

    fn finish(self, grammar: Grammar) -> (Option<Grammar>, Vec<Diagnostic>) {
        let failed = self.has_error();
        let mut diagnostics = self.diagnostics;
        // A misspelt use also leaves its declaration unused.
        diagnostics.retain(|diagnostic| !failed || diagnostic.severity == Severity::Error);
        // The instances of a rule with parameters repeat its errors.
        let key = |diagnostic: &Diagnostic| {
            (
                diagnostic.labels.first().map(|label| label.0),
                diagnostic.code,
            )
        };
        diagnostics.sort_by_key(key);
        diagnostics.dedup_by_key(|diagnostic| key(diagnostic));
        if diagnostics.len() > limits::DIAGNOSTICS {
            let hidden = diagnostics.split_off(limits::DIAGNOSTICS).len();
            diagnostics[limits::DIAGNOSTICS - 1]
                .notes
                .push(format!("{hidden} more are not shown"));
        }
        ((!failed).then_some(grammar), diagnostics)
    }
}
