//! pest's pairs to `grammar<'ast, T>(arena: &'ast Arena<T>) where T: Clone;`.

use super::lexemes::Lexemes;
use super::literal::name;
use super::{Pair, Parsed, Rule, child, children, required, rust};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Code, Generic, GenericKind, Heading};

/// The heading at `pair`, which has no mistake.
pub fn read(lexemes: &Lexemes, pair: &Pair, warnings: &mut Vec<Diagnostic>) -> Parsed<Heading> {
    let mut heading = Heading::default();
    for list in children(pair, Rule::generics) {
        for entry in list.into_inner() {
            heading.generics.push(generic(lexemes, &entry)?);
        }
    }
    for list in children(pair, Rule::signature) {
        for parameter in list.into_inner() {
            let its_type = lexemes.span(&required(child(&parameter, Rule::in_list)));
            warnings.extend(rust::check::<syn::Type>(lexemes.within(its_type), "type"));
            let name = name(&required(child(&parameter, Rule::name)))?;
            heading.parameters.push((name, lexemes.code(its_type)));
        }
    }
    if let Some(clause) = child(pair, Rule::bounds) {
        let tokens = lexemes.within(lexemes.span(&clause));
        warnings.extend(rust::check::<syn::WhereClause>(tokens, "`where` clause"));
        heading.bounds = without_last_comma(lexemes, &required(child(&clause, Rule::code)));
    }
    Ok(heading)
}

fn generic(lexemes: &Lexemes, entry: &Pair) -> Parsed<Generic> {
    let span = lexemes.span(entry);
    let (kind, name, rest) = match lexemes.within(span) {
        [word, name, rest @ ..] if word.text == "const" => (GenericKind::Constant, name, rest),
        [name, rest @ ..] if name.kind == Rule::lifetime => (GenericKind::Lifetime, name, rest),
        [name, rest @ ..] => (GenericKind::Type, name, rest),
        [] => unreachable!("an entry has a token"),
    };
    let is_well_formed = matches!(name.kind, Rule::word | Rule::lifetime)
        && rest.first().is_none_or(|token| token.text == ":");
    let warning = rust::check::<syn::GenericParam>(lexemes.within(span), "generic parameter");
    if !is_well_formed || warning.is_some() {
        let error = Diagnostic::error("syntax", "this is not a generic parameter").at(span, "");
        let help = "write a lifetime as `'ast`, a type as `T` or `T: Clone`, \
                    and a constant as `const N: usize`";
        return Err(error.help(help).into());
    }
    Ok(Generic {
        kind,
        name: lexemes.code(name.span),
        whole: (!rest.is_empty()).then(|| lexemes.code(span)),
    })
}

/// Generated code puts bounds of its own after these.
fn without_last_comma(lexemes: &Lexemes, bounds: &Pair) -> Option<Code> {
    let tokens = lexemes.within(lexemes.span(bounds));
    let last = tokens.iter().rfind(|token| token.text != ",")?;
    let (start, end) = (tokens[0].span.start, last.span.end);
    Some(lexemes.code(Span { start, end }))
}
