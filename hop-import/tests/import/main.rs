//! Small lalrpop grammars, what they import as, and what Hop then accepts.

mod actions;
mod advice;
mod errors;
mod layout;
mod precedence;
mod reading;
mod rules;
mod tokens;

use hop_gen::internal::pipeline::{self, Compiled};
use hop_runtime::internal::Input;

/// An import of a grammar that Hop accepts.
struct Import {
    /// The result, without its first item.
    text: String,
    /// Each as `line: message`, where the `grammar;` line is 0.
    notes: Vec<String>,
    parser: Parser,
}

/// Imports `items`, which follow a `grammar;` line.
#[track_caller]
fn import(items: &str) -> Import {
    import_with(items, &[])
}

#[track_caller]
fn import_with(items: &str, features: &[&str]) -> Import {
    let features: Vec<_> = features.iter().map(|&it| it.to_owned()).collect();
    let imported = hop_import::import_rules(&format!("grammar;\n{items}"), &features).unwrap();
    let show = |note: &hop_import::Note| format!("{}: {}", note.line.unwrap() - 1, note.message);
    let text = imported.grammar.strip_prefix("k = any;\n\n").unwrap();
    Import {
        text: text.trim_end().to_owned(),
        notes: imported.notes.iter().map(show).collect(),
        parser: Parser::new(&imported.grammar),
    }
}

/// An import with actions.
struct Carried {
    /// The result, without empty lines and without the lines that most results have.
    text: String,
    /// Each as `line: message`, or just the message.
    notes: Vec<String>,
}

impl Carried {
    #[track_caller]
    fn new(grammar: &str) -> Self {
        let imported = hop_import::import(grammar, &[]).unwrap();
        let is_usual = |line: &&str| matches!(*line, "" | "k = any;" | r#"skip r"\s+";"#);
        let lines = Vec::from_iter(imported.grammar.lines().filter(|it| !is_usual(it)));
        let show = |note: hop_import::Note| match note.line {
            Some(line) => format!("{line}: {}", note.message),
            None => note.message,
        };
        Self {
            text: lines.join("\n"),
            notes: imported.notes.into_iter().map(show).collect(),
        }
    }

    /// Whether some note begins with `start`.
    fn says(&self, start: &str) -> bool {
        self.notes.iter().any(|note| note.starts_with(start))
    }
}

struct Parser(Compiled);

impl Parser {
    #[track_caller]
    fn new(grammar: &str) -> Self {
        let (compiled, diagnostics) = pipeline::compile(grammar, None);
        Self(compiled.unwrap_or_else(|| panic!("{grammar}\n{diagnostics:#?}")))
    }

    /// The tree of `input` by the first start rule, as an S-expression.
    fn tree(&self, input: &str) -> Option<String> {
        let start = self.0.grammar.starts().next().unwrap();
        Some(self.0.tree(start, Input::Text(input)).ok()?.to_string())
    }

    /// Those of `inputs` that are sentences.
    fn accepted<'a>(&self, inputs: &[&'a str]) -> Vec<&'a str> {
        let is_sentence = |input: &&str| self.tree(input).is_some();
        inputs.iter().copied().filter(is_sentence).collect()
    }
}

/// `text` without its first line and without the indentation of its second.
fn block(text: &str) -> String {
    let lines = text.trim_end().lines().skip(1);
    let indent = lines.clone().next().unwrap().find(|c| c != ' ').unwrap();
    let lines: Vec<_> = lines.map(|it| it.get(indent..).unwrap_or("")).collect();
    lines.join("\n")
}
