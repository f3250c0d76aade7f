//! The items that apply to the whole grammar.

use std::collections::{BTreeMap, BTreeSet};

use super::Report;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Code, Grammar, Order};
use crate::limits;
use crate::syntax::rust;
use crate::syntax::tree::{Directive, File};

/// What is wrong with `k` as an order, if anything. The error has no place yet.
pub fn order(k: usize) -> Option<Diagnostic> {
    if k > limits::ORDER {
        let error = Diagnostic::error(
            "too-large",
            format!("the order k can be at most {}", limits::ORDER),
        );
        Some(error.help("leave k out, and Hop picks the form and the order"))
    } else if k < 3 || k.is_multiple_of(2) {
        let error = Diagnostic::error(
            "syntax",
            format!("the order k must be odd and at least 3, not {k}"),
        );
        Some(error.help("k counts tokens and the tags between them: 3 is two tokens, 5 is three"))
    } else {
        None
    }
}

pub(super) fn apply(file: &File, grammar: &mut Grammar, report: &mut Report) {
    grammar.docs.clone_from(&file.docs);
    // Read patterns the more lenient way if a broken item may have asked for it.
    grammar.bytes = report.doubts("bytes");
    let (mut seen, mut items) = (BTreeMap::new(), BTreeSet::new());
    for &(ref directive, span) in &file.directives {
        let text = grammar.text[span.start..span.end].to_owned();
        // Each file that needs a directive may have it.
        if !items.insert(rust::tokens(&Code { text, span }).join(" ")) {
            continue;
        }
        let word = match directive {
            Directive::Use(code) => {
                grammar.uses.push(code.clone());
                continue;
            }
            &Directive::Order(k) => {
                report
                    .diagnostics
                    .extend(order(k).map(|error| error.at(span, "")));
                grammar.order = Some(Order::Fixed(k));
                "k"
            }
            Directive::AnyOrder => {
                grammar.order = Some(Order::Any);
                "k"
            }
            Directive::IgnoreCase => {
                grammar.ignore_case = true;
                "ignore_case"
            }
            Directive::ContextualLexer => {
                grammar.contextual_lexer = true;
                "contextual_lexer"
            }
            Directive::Bytes => {
                grammar.bytes = true;
                "bytes"
            }
            Directive::State(code) => {
                grammar.state = Some(code.clone());
                "state"
            }
            Directive::Error(code) => {
                grammar.error = Some(code.clone());
                "error"
            }
            Directive::Tokens(code) => {
                grammar.token_type = Some(code.clone());
                "tokens"
            }
            Directive::Location(code) => {
                grammar.location = Some(code.clone());
                "location"
            }
            Directive::Heading(heading) => {
                grammar.heading = heading.clone();
                "grammar"
            }
        };
        let first = *seen.entry(word).or_insert(span);
        if first != span {
            let help = "remove one of them, or make them the same";
            report.duplicate(&format!("`{word}`"), span, first, help);
        }
    }
}
