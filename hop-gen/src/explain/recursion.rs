//! The error of a grammar that no form fits, though no ambiguity was found in it.

use super::conflict::{self, Witnesses};
use super::general::{Piece, Production, Rules};
use super::quote::element;
use super::show::{Speller, cut};
use crate::diagnostic::{Diagnostic, Span};
use crate::fit::Misfit;
use crate::forms::brackets::{EmbeddedCall, Embedding};
use crate::forms::{Failure, Form};
use crate::grammar::{Grammar, TokenId};

/// The most calls that get a label.
const LABELS: usize = 2;

/// Names the recursion that no bracket encloses.
pub fn report(speller: &Speller, embedding: &Embedding, misfits: &[(Form, Misfit)]) -> Diagnostic {
    let grammar = speller.grammar;
    let rules = Rules::new(grammar);
    let mut calls: Vec<&EmbeddedCall> = embedding.calls.iter().collect();
    let weight =
        |call: &EmbeddedCall| (!(call.preceded && call.followed), !call.followed, call.site);
    let first = (0..calls.len())
        .min_by_key(|index| weight(calls[*index]))
        .unwrap_or_default();
    calls.rotate_left(first);
    let Some(main) = calls.first() else {
        return no_brackets(grammar);
    };

    let name = &grammar.rules[main.caller].name;
    let mut error = Diagnostic::error(
        "conflict",
        format!("`{name}` nests inside itself with no brackets around it"),
    );
    for call in calls
        .iter()
        .filter(|call| call.preceded || call.followed)
        .take(LABELS)
    {
        let sides = match (call.preceded, call.followed) {
            (true, true) => "on both sides",
            (true, false) => "before it",
            _ => "after it",
        };
        if error.labels.iter().all(|(site, _)| *site != call.site) {
            error = error.at(
                call.site,
                format!("this leads back to `{name}`, with text {sides}"),
            );
        }
    }
    let mut path: Vec<&str> = calls
        .iter()
        .map(|call| grammar.rules[call.caller].name.as_str())
        .collect();
    path.dedup();
    if path.len() > 1 {
        error = error.note(cut(
            &format!("the recursion is {} -> {name}", path.join(" -> ")),
            100,
        ));
    }
    error = error.note(
        "a rule with text on both sides of itself needs brackets: an opening and a closing token\n\
         that always come as a pair, and serve for nothing else",
    );

    let (before, after) = neighbours(&rules, main.site);
    if let Some((token, span)) = after.filter(|(token, _)| is_dangling(&rules, *token, main)) {
        let token = &grammar.tokens[token].name;
        error.labels.truncate(1);
        return error.at(span, "this closes it only sometimes").help(format!(
            "before {token}, call a new rule with only those alternatives of `{name}` that do not end in `{name}`,\n\
             such as blocks and simple statements; or end the whole construct with a closing token"
        ));
    }
    if let Some((token, span)) = unpaired(&rules, before, after, main) {
        error = error.at(
            span,
            format!(
                "{} also stands here, so it is no bracket",
                grammar.tokens[token].name
            ),
        );
    }
    error
        .notes
        .extend(words(speller, embedding, misfits).filter(|_| error.labels.len() <= 2));
    let inner = callee(&rules, main.site).unwrap_or_else(|| name.clone());
    error.help(format!("put a pair of brackets around `{inner}`")).help(format!(
        "or call a rule here that reaches `{name}` only inside brackets, or write the nesting as a repeat"
    ))
}

/// The words that kept the adapted form from fitting, if they come from the rules of `embedding`.
fn words(speller: &Speller, embedding: &Embedding, misfits: &[(Form, Misfit)]) -> Option<String> {
    let (_, Misfit::Form(Failure::Conflicts(network, k, conflicts))) =
        misfits.iter().find(|it| it.0 == Form::Adapted)?
    else {
        return None;
    };
    let [one, other] = conflict::sides(&conflicts[0], &Witnesses::new(network), speller)?;
    let mut alternatives = embedding
        .calls
        .iter()
        .flat_map(|call| &speller.grammar.rules[call.caller].alternatives);
    let is_related = alternatives.any(|it| {
        [one.site, other.site]
            .iter()
            .any(|site| (it.span.start..it.span.end).contains(&site.start))
    });
    is_related.then(|| {
        format!(
            "without them, even k = {k} has both the word {}\nand the word {}",
            one.example, other.example
        )
    })
}

fn no_brackets(grammar: &Grammar) -> Diagnostic {
    let start = &grammar.rules[grammar.starts().next().unwrap_or_default()];
    Diagnostic::error("conflict", format!("Hop found no brackets that enclose the recursion in `{}`", start.name))
        .at(start.span, "")
        .help("where a rule has text on both sides of itself, enclose it in tokens that serve for nothing else")
}

/// The production that has an element at `site`, and the element's position.
fn locate<'r>(rules: &'r Rules, site: Span) -> Option<(&'r Production<'r>, usize)> {
    rules.productions.iter().find_map(|it| {
        Some((
            it,
            it.elements
                .iter()
                .position(|element| element.span == site)?,
        ))
    })
}

fn callee(rules: &Rules, site: Span) -> Option<String> {
    locate(rules, site)
        .map(|(production, position)| element(rules.grammar, production.elements[position]))
}

/// A token with its place.
type Placed = Option<(TokenId, Span)>;

/// The tokens that are written next to the element at `site`, looking into groups and options.
fn neighbours(rules: &Rules, site: Span) -> (Placed, Placed) {
    let (mut before, mut after) = (None, None);
    let mut place = locate(rules, site);
    while let Some((production, position)) = place {
        before = before.or_else(|| edge_token(rules, production, position.checked_sub(1)?, false));
        after = after.or_else(|| edge_token(rules, production, position + 1, true));
        let mut users = rules.uses[production.phrase]
            .iter()
            .map(|(id, position)| (&rules.productions[*id], *position));
        place =
            users.find(|(user, _)| production.part.is_some() && user.phrase != production.phrase);
    }
    (before, after)
}

/// A token that the piece at `position` can begin with, or end with, and that is written in the
/// piece itself.
fn edge_token(rules: &Rules, production: &Production, position: usize, is_first: bool) -> Placed {
    match *production.pieces.get(position)? {
        Piece::Token(token) => Some((token, production.elements[position].span)),
        Piece::Call(part) => {
            let choices = rules.phrases[part].iter().map(|id| &rules.productions[*id]);
            let inner = choices
                .filter(|it| it.part.is_some())
                .find(|it| !it.pieces.is_empty())?;
            edge_token(
                rules,
                inner,
                if is_first { 0 } else { inner.pieces.len() - 1 },
                is_first,
            )
        }
        Piece::Not(_) => None,
    }
}

/// Whether something ends in `!token`, as it does for a dangling `else`.
fn is_dangling(rules: &Rules, token: TokenId, call: &EmbeddedCall) -> bool {
    rules.productions.iter().any(|it| {
        it.pieces.last() == Some(&Piece::Not(token))
            && (it.rule == call.caller || it.pieces.len() > 1)
    })
}

/// A use of one of two would-be brackets in a production that lacks the other.
fn unpaired(rules: &Rules, before: Placed, after: Placed, call: &EmbeddedCall) -> Placed {
    let ((open, open_site), (close, close_site)) = (before?, after?);
    let lone = |token: TokenId, partner: TokenId| {
        let places = rules
            .readers(token)
            .into_iter()
            .map(|(id, position)| (&rules.productions[id], position));
        let lone = places.filter(|(production, _)| {
            token == partner || !production.pieces.contains(&Piece::Token(partner))
        });
        let mut sites = lone.map(|(production, position)| production.elements[position].span);
        sites
            .find(|site| ![open_site, close_site, call.site].contains(site))
            .map(|site| (token, site))
    };
    lone(close, open).or_else(|| lone(open, close))
}
