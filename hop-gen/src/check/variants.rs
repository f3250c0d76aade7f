//! Warns where the tokens of a grammar with `tokens Type;` do not get a variant each.
//!
//! Only rustc knows the type, so a grammar with these warnings may yet compile.

use std::collections::BTreeMap;

use super::Report;
use crate::diagnostic::{Diagnostic, Span};
use crate::emit::names::token_variants;
use crate::grammar::{Grammar, OwnMatch, Token};
use crate::syntax::rust;

pub(super) fn check(grammar: &Grammar, report: &mut Report) {
    if grammar.token_type.is_none() {
        return;
    }
    // The end of the input is no token of the caller's.
    let tokens = &grammar.tokens.as_slice()[1..];
    let variants = token_variants(tokens);
    let by_variant = BTreeMap::from_iter(variants.iter().map(String::as_str).zip(tokens));

    // In the order in which the parser tries them.
    let mut in_order = Vec::from_iter(tokens.iter().zip(&variants));
    in_order.sort_by_key(|(token, _)| (token.own_match.is_none(), place(token)));
    let mut taken: BTreeMap<Shape, &Token> = BTreeMap::new();
    for (token, variant) in in_order {
        let shapes = match &token.own_match {
            Some(pattern) => Shape::all_of(pattern),
            None => vec![Shape::whole(vec![variant])],
        };
        let taker = |shape: &Shape| shape.wider().iter().find_map(|it| taken.get(it).copied());
        if let Some(takers) = shapes.iter().map(taker).collect::<Option<Vec<_>>>() {
            report.add(never_matches(token, takers[0]));
        } else if token.own_match.is_none()
            && let Some(owner) = variant.strip_suffix('_').and_then(|it| by_variant.get(it))
        {
            report.add(renamed(token, variant, owner));
        }
        for shape in shapes {
            taken.entry(shape).or_insert(token);
        }
    }
}

/// Where `token` says what it matches.
fn place(token: &Token) -> Span {
    let pattern = token.own_match.as_ref();
    pattern.map_or(token.span, |it| it.code.span)
}

fn never_matches(token: &Token, taker: &Token) -> Diagnostic {
    let (name, other) = (&token.name, &taker.name);
    let message = format!(
        "{} never matches: {} takes the same tokens",
        shown(name),
        shown(other)
    );
    Diagnostic::warning("shadowed", message)
        .at(place(token), "")
        .at(place(taker), "this is tried first")
        .help(format!(
            "use just one of the two, or give {} a narrower pattern",
            shown(other)
        ))
}

fn renamed(token: &Token, variant: &str, owner: &Token) -> Diagnostic {
    let (name, wanted) = (&token.name, variant.trim_end_matches('_'));
    let message = format!(
        "{} and {} are both named `{wanted}`",
        shown(name),
        shown(&owner.name)
    );
    Diagnostic::warning("duplicate", message)
        .at(
            token.span,
            format!("so this looks for a variant `{variant}`"),
        )
        .at(owner.span, "this has the name first")
        .help(format!(
            "say which of your tokens it is, as in `token {name} = Pattern;`"
        ))
}

/// A token's name within a sentence. A literal has its own quotes.
fn shown(name: &str) -> String {
    match name.starts_with('"') {
        true => name.to_owned(),
        false => format!("`{name}`"),
    }
}

/// One side of a pattern's `|`, without what makes no difference to its matches.
///
/// `it @ Token::Name("a", n) if n > 1` has the head `Name`, the fields `("a", _)` and that guard.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Shape<'a> {
    /// Empty for a pattern that is only a variable.
    head: Vec<&'a str>,
    /// Empty if they match anything.
    fields: Vec<&'a str>,
    /// The whole pattern, if it has a guard, since that may depend on any of its names.
    guarded: Vec<&'a str>,
}

impl<'a> Shape<'a> {
    /// All of one variant.
    fn whole(head: Vec<&'a str>) -> Self {
        Self {
            head,
            ..Self::default()
        }
    }

    /// There is at least one.
    fn all_of(pattern: &'a OwnMatch) -> Vec<Self> {
        let all = rust::tokens(&pattern.code);
        let guard = all.iter().position(|it| *it == "if");
        let is_variable = |word| pattern.variables.iter().any(|it| it.text == word);
        let (mut shapes, mut depth) = (vec![Self::default()], 0);
        for &token in &all[..guard.unwrap_or(all.len())] {
            let shape = shapes.last_mut().expect("it starts with one");
            depth += usize::from(matches!(token, "(" | "[" | "{"));
            match token {
                "&" | "ref" | "mut" => {}
                _ if depth > 0 => shape
                    .fields
                    .push(if is_variable(token) { "_" } else { token }),
                "|" => shapes.push(Self::default()),
                "@" | ":" => shape.head.clear(),
                _ if token == "_" || is_variable(token) => {}
                _ => shape.head.push(token),
            }
            depth -= usize::from(matches!(token, ")" | "]" | "}"));
        }
        for shape in &mut shapes {
            if matches_anything(&shape.fields) {
                shape.fields.clear();
            }
            shape.guarded = guard.map_or(Vec::new(), |_| all.clone());
        }
        shapes
    }

    /// The shapes that surely match all that this does.
    fn wider(&self) -> [Self; 4] {
        let unguarded = Self {
            guarded: Vec::new(),
            ..self.clone()
        };
        let variant = Self::whole(self.head.clone());
        [self.clone(), unguarded, variant, Self::default()]
    }
}

/// Whether `fields` are like `(_, ..)` or `{ text: _, _ }`.
fn matches_anything(fields: &[&str]) -> bool {
    let is_loose = |(place, token): (usize, &&str)| {
        let is_label = fields.get(place + 1) == Some(&":") && fields.get(place + 2) != Some(&":");
        is_label || matches!(*token, "(" | ")" | "{" | "}" | "," | "." | ":" | "_")
    };
    fields.iter().enumerate().all(is_loose)
}
