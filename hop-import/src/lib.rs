//! Turns a lalrpop grammar into a Hop grammar. It serves `hop import`, and changes without notice.
//!
//! | step | module |
//! | --- | --- |
//! | The text becomes a [`syntax`] tree, by a parser that Hop generates. | `reader` |
//! | What `#[cfg]` turns off is removed. | `attributes` |
//! | Names are looked up, and bindings, `@L` and `@R` go. | `resolve` |
//! | Precedence attributes become levels, or one rule for each level. | `precedence` |
//! | Conditions are decided, and what can match nothing without `!` goes. | `macros` |
//! | Terminals become declarations that lex as lalrpop's lexer did. | `tokens` |
//! | Rules get their names, comments their places, and lines their breaks. | `print` |

mod attributes;
mod grammar;
mod macros;
mod names;
mod precedence;
mod print;
mod reader;
mod report;
mod resolve;
pub mod syntax;
mod tokens;

pub use reader::read;
pub use report::{Fallible, Note};

use report::Report;
use syntax::{ActionKind, File};

/// The result of an import.
#[derive(Debug)]
pub struct Imported {
    /// The text of the `.hop` file.
    pub grammar: String,
    /// What was left out or changed, in the order of the input.
    pub notes: Vec<Note>,
}

/// The rules and tokens of the lalrpop grammar `text`, without its Rust code.
///
/// Lines must end with LF. `features` are those that `#[cfg]` finds turned on.
pub fn import(text: &str, features: &[String]) -> Fallible<Imported> {
    let mut file = read(text)?;
    let mut report = Report::new(text);
    attributes::apply(&mut file, features, &mut report)?;

    let mut rules = resolve::rules(&file)?;
    precedence::apply(&mut rules)?;
    let expanded = macros::expand(&file, &rules, &mut report)?;
    let tokens = tokens::declare(&file, &expanded, &mut report)?;
    note_fallible_actions(&file, &mut report);

    let grammar = print::grammar(text, &file, &expanded, &tokens, report.omissions());
    let notes = report.into_notes();
    Ok(Imported { grammar, notes })
}

/// Of all the Rust that goes, only these actions have a say in which inputs are accepted.
fn note_fallible_actions(file: &File, report: &mut Report) {
    let alternatives = file.rules.iter().flat_map(|rule| &rule.alternatives);
    let mut fallible = alternatives
        .filter_map(|alternative| alternative.action.as_ref())
        .filter(|action| matches!(action.kind, ActionKind::Fallible(_)));
    let Some(first) = fallible.next() else {
        return;
    };
    let message = match fallible.count() {
        0 => "input that this `=>?` action refused is now accepted".to_owned(),
        more => format!("input that this `=>?` action or {more} more refused is now accepted"),
    };
    report.note(first.span, message);
}
