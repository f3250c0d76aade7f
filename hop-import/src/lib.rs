//! Turns a lalrpop grammar into a Hop grammar. It serves `hop import`, and changes without notice.
//!
//! | step | module |
//! | --- | --- |
//! | The text becomes a [`syntax`] tree, by a parser that Hop generates. | `reader` |
//! | `#[cfg]` is kept, or what it turns off is removed. | `attributes` |
//! | Names are looked up. | `resolve` |
//! | Precedence attributes become levels, or one rule for each level. | `precedence` |
//! | Each `@L` and `@R` gets the side that lalrpop gave it. | `locations` |
//! | The conditions of macros are decided. | `macros` |
//! | Rules get Hop's types, bindings and actions. | `values` |
//! | What can match nothing without `!` goes. | `macros` |
//! | Terminals become declarations that lex or match as in lalrpop. | `tokens` |
//! | Rules get their names. | `usage` |
//! | Comments get their places, and lines their breaks. | `print` |
//!
//! `interface` and `failure` say what the grammar asks of its program, and `advice` how that
//! changes. `code` searches and edits Rust. [`import_rules`] takes only the steps that need none.

mod advice;
mod attributes;
mod code;
mod failure;
mod grammar;
mod interface;
mod locations;
mod macros;
mod names;
mod precedence;
mod print;
mod reader;
mod report;
mod resolve;
pub mod syntax;
mod tokens;
mod usage;
mod values;

pub use reader::read;
pub use report::{Fallible, Note};

use advice::Advice;
use failure::Failure;
use interface::Interface;
use locations::Locations;
use print::Printer;
use report::Report;
use syntax::File;

/// The result of an import.
#[derive(Debug)]
pub struct Imported {
    /// The text of the `.hop` file.
    pub grammar: String,
    /// How the call site changes, and then what was left out or changed, in the input's order.
    pub notes: Vec<Note>,
}

/// The lalrpop grammar `text` with all its Rust code.
///
/// Lines must end with LF. With any `features`, `#[cfg]` is decided, and finds those turned on.
pub fn import(text: &str, features: &[String]) -> Fallible<Imported> {
    let mut file = read(text)?;
    let mut report = Report::new(text);
    attributes::check(&file)?;
    if !features.is_empty() || !attributes::can_stay(&file, &mut report) {
        attributes::decide(&mut file, features, &mut report);
    }
    let file = &file;
    let mut interface = Interface::of(file)?;
    let failure = &Failure::of(file, &interface);

    let mut rules = resolve::rules(file, true)?;
    precedence::apply(&mut rules)?;
    let decided = macros::decide(&rules)?;
    let locations = Locations::of(&rules)?;
    let (rules, valued) = values::carry(&decided, &interface, failure, &locations, &mut report)?;
    let expanded = &macros::expand(file, &rules, &mut report)?;
    interface.drop_idle(text, file, expanded, &mut report);
    let interface = &interface;
    let tokens = &tokens::declare(file, expanded, Some(&valued), &mut report)?;
    let names = &usage::rule_names(file, expanded, true);
    macros::report_copies(expanded, names, &mut report);

    Advice {
        file,
        interface,
        failure,
        expanded,
        names,
        tokens,
    }
    .give(&mut report);
    let printer = Printer {
        expanded,
        tokens,
        names,
    };
    let grammar = print::grammar(
        text,
        file,
        &printer,
        Some((interface, failure)),
        &mut report,
    );
    let notes = report.into_notes();
    Ok(Imported { grammar, notes })
}

/// The rules and tokens of the lalrpop grammar `text`, without its Rust code.
///
/// Lines must end with LF. `features` are those that `#[cfg]` finds turned on.
pub fn import_rules(text: &str, features: &[String]) -> Fallible<Imported> {
    let mut file = read(text)?;
    let mut report = Report::new(text);
    attributes::check(&file)?;
    attributes::decide(&mut file, features, &mut report);

    let mut rules = resolve::rules(&file, false)?;
    precedence::apply(&mut rules)?;
    let expanded = &macros::expand(&file, &rules, &mut report)?;
    let tokens = &tokens::declare(&file, expanded, None, &mut report)?;
    let names = &usage::rule_names(&file, expanded, false);
    macros::report_copies(expanded, names, &mut report);
    note_fallible_actions(&file, &mut report);

    let printer = Printer {
        expanded,
        tokens,
        names,
    };
    let grammar = print::grammar(text, &file, &printer, None, &mut report);
    let notes = report.into_notes();
    Ok(Imported { grammar, notes })
}

/// Of all the Rust that goes, only these actions have a say in which inputs are accepted.
fn note_fallible_actions(file: &File, report: &mut Report) {
    let fallible = file.alternatives().filter(|it| it.is_fallible());
    let mut fallible = fallible.flat_map(|alternative| &alternative.action);
    let Some(first) = fallible.next() else {
        return;
    };
    let message = match fallible.count() {
        0 => "input that this `=>?` action refused is now accepted".to_owned(),
        more => format!("input that this `=>?` action or {more} more refused is now accepted"),
    };
    report.note(first.span, message);
}
