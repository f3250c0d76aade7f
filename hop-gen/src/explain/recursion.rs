//! The error of a grammar that no form fits, though no ambiguity was found in it.

use super::conflict::{self, Witnesses};
use super::general::{Production, Rules, Term};
use super::quote::element;
use super::show::{Speller, cut};
use crate::diagnostic::{Diagnostic, Span};
use crate::fit::Misfit;
use crate::forms::brackets::{EmbeddedCall, Embedding};
use crate::forms::{Failure, Form};
use crate::grammar::{Grammar, TokenId};

/// The most calls that get a label.
const LABELS: usize = 2;

/// A token with its place.
type Placed = (TokenId, Span);

/// Names the recursion that no bracket encloses.
pub fn report(speller: &Speller, embedding: &Embedding, misfits: &[(Form, Misfit)]) -> Diagnostic {
    let grammar = speller.grammar;
    let calls = most_telling_first(embedding);
    let Some(main) = calls.first() else {
        return no_brackets(grammar);
    };
    let name = &grammar.rules[main.caller].name;
    let mut error = describe(grammar, &calls);

    let rules = Rules::new(grammar);
    let (before, after) = neighbours(&rules, main.site);
    if let Some((token, span)) = after
        && is_dangling(&rules, token, main)
    {
        let token = &grammar.tokens[token].name;
        let help = format!(
            "before {token}, call a new rule with only those alternatives of `{name}` that do not \
             end in `{name}`,\n\
             such as blocks and simple statements; or end the whole construct with a closing token"
        );
        error.labels.truncate(1);
        return error.at(span, "this closes it only sometimes").help(help);
    }
    if let (Some(before), Some(after)) = (before, after)
        && let Some((token, span)) = unpaired(&rules, before, after, main)
    {
        let token = &grammar.tokens[token].name;
        error = error.at(
            span,
            format!("{token} also stands here, so it is no bracket"),
        );
    }
    if error.labels.len() <= LABELS {
        error.notes.extend(words(speller, embedding, misfits));
    }
    let inner = match locate(&rules, main.site) {
        Some((production, position)) => element(grammar, production.elements[position]),
        None => name.clone(),
    };
    let otherwise = format!(
        "or call a rule here that reaches `{name}` only inside brackets, or write the nesting as \
         a repeat"
    );
    error
        .help(format!("put a pair of brackets around `{inner}`"))
        .help(otherwise)
}

/// The cycle, begun at a call with text on both sides, or failing that with text after it.
fn most_telling_first(embedding: &Embedding) -> Vec<EmbeddedCall> {
    let mut calls = embedding.calls.clone();
    let rank = |call: &EmbeddedCall| (!(call.preceded && call.followed), !call.followed, call.site);
    let first = (0..calls.len()).min_by_key(|index| rank(&calls[*index]));
    calls.rotate_left(first.unwrap_or(0));
    calls
}

/// The error for a cycle of calls, with no advice yet.
fn describe(grammar: &Grammar, calls: &[EmbeddedCall]) -> Diagnostic {
    let name_of = |call: &EmbeddedCall| grammar.rules[call.caller].name.as_str();
    let name = name_of(&calls[0]);
    let message = format!("`{name}` nests inside itself with no brackets around it");
    let mut error = Diagnostic::error("conflict", message);
    let with_text = calls.iter().filter(|call| call.preceded || call.followed);
    for call in with_text.take(LABELS) {
        let sides = match (call.preceded, call.followed) {
            (true, true) => "on both sides",
            (true, false) => "before it",
            _ => "after it",
        };
        if error.labels.iter().all(|(site, _)| *site != call.site) {
            let remark = format!("this leads back to `{name}`, with text {sides}");
            error = error.at(call.site, remark);
        }
    }
    let mut path = Vec::from_iter(calls.iter().map(name_of));
    path.dedup();
    if path.len() > 1 {
        let note = format!("the recursion is {} -> {name}", path.join(" -> "));
        error = error.note(cut(&note, 100));
    }
    error.note(
        "a rule with text on both sides of itself needs brackets: an opening and a closing token\n\
         that always come as a pair, and serve for nothing else",
    )
}

/// The words that kept the adapted form from fitting, if they come from the rules of `embedding`.
fn words(speller: &Speller, embedding: &Embedding, misfits: &[(Form, Misfit)]) -> Option<String> {
    let (_, adapted) = misfits.iter().find(|(form, _)| *form == Form::Adapted)?;
    let Misfit::Form(Failure::Conflicts(network, k, conflicts)) = adapted else {
        return None;
    };
    let [one, other] = conflict::sides(&conflicts[0], &Witnesses::new(network), speller)?;
    let callers = embedding.calls.iter();
    let mut alternatives = callers.flat_map(|it| &speller.grammar.rules[it.caller].alternatives);
    if !alternatives.any(|it| it.span.contains(one.site) || it.span.contains(other.site)) {
        return None;
    }
    Some(format!(
        "without them, even k = {k} has both the word {}\nand the word {}",
        one.example, other.example
    ))
}

fn no_brackets(grammar: &Grammar) -> Diagnostic {
    let start = &grammar.rules[grammar.starts().next().unwrap_or_default()];
    let name = &start.name;
    let message = format!("Hop found no brackets that enclose the recursion in `{name}`");
    let help = "where a rule has text on both sides of itself, enclose it in tokens that serve \
                for nothing else";
    Diagnostic::error("conflict", message)
        .at(start.span, "")
        .help(help)
}

/// The production that has an element at `site`, and the element's position.
fn locate<'r>(rules: &'r Rules, site: Span) -> Option<(&'r Production<'r>, usize)> {
    rules.productions.iter().find_map(|production| {
        let position = production.elements.iter().position(|it| it.span == site)?;
        Some((production, position))
    })
}

/// The tokens that are written next to the element at `site`, looking into groups and options.
fn neighbours(rules: &Rules, site: Span) -> (Option<Placed>, Option<Placed>) {
    let (mut before, mut after) = (None, None);
    let mut place = locate(rules, site);
    while let Some((production, position)) = place {
        if before.is_none() && position > 0 {
            before = outer_token(rules, production, position - 1, End::Last);
        }
        if after.is_none() {
            after = outer_token(rules, production, position + 1, End::First);
        }
        if production.is_alternative() {
            break;
        }
        // On to where the group, option or repeat stands. A repeat also calls itself.
        let uses = rules.uses[production.phrase].iter();
        let mut users = uses.map(|(id, position)| (&rules.productions[*id], *position));
        place = users.find(|(user, _)| user.phrase != production.phrase);
    }
    (before, after)
}

#[derive(Clone, Copy)]
enum End {
    First,
    Last,
}

/// A token at one end of what stands at `position`, that is written in that element itself.
fn outer_token(
    rules: &Rules,
    production: &Production,
    position: usize,
    end: End,
) -> Option<Placed> {
    match *production.terms.get(position)? {
        Term::Token(token) => Some((token, production.elements[position].span)),
        Term::Call(part) => {
            let mut choices = rules.phrases[part].iter().map(|id| &rules.productions[*id]);
            let inner = choices.find(|it| !it.is_alternative() && !it.terms.is_empty())?;
            let position = match end {
                End::First => 0,
                End::Last => inner.terms.len() - 1,
            };
            outer_token(rules, inner, position, end)
        }
        Term::Not(_) => None,
    }
}

/// Whether something ends in `!token`, as it does for a dangling `else`.
fn is_dangling(rules: &Rules, token: TokenId, call: &EmbeddedCall) -> bool {
    rules.productions.iter().any(|it| {
        it.terms.last() == Some(&Term::Not(token)) && (it.rule == call.caller || it.terms.len() > 1)
    })
}

/// A use of one of two would-be brackets in a production that lacks the other.
fn unpaired(rules: &Rules, open: Placed, close: Placed, call: &EmbeddedCall) -> Option<Placed> {
    let own_sites = [open.1, close.1, call.site];
    for (token, partner) in [(close.0, open.0), (open.0, close.0)] {
        for (id, position) in rules.readers(token) {
            let production = &rules.productions[id];
            let site = production.elements[position].span;
            let is_alone = token == partner || !production.terms.contains(&Term::Token(partner));
            if is_alone && !own_sites.contains(&site) {
                return Some((token, site));
            }
        }
    }
    None
}
