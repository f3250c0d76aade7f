//! Warnings for a part of a rule that no text can reach, because the lexer never gives it a token.
//!
//! | step | module |
//! | --- | --- |
//! | Each use of a token is a *site*, with those that can stand before and after it. | `sites` |
//! | A search looks for a text that gives a site its token. | `search` |
//! | It asks in what ways one lexeme can win. | `race` |
//!
//! Each step errs towards finding a text, so a warning is certain. Past the limit on steps there is
//! none.

mod race;
mod search;
mod sites;

use std::collections::{BTreeMap, BTreeSet};

use super::allowed::Allowed;
use super::mode::ModeLexer;
use super::pattern::Compiler;
use super::readable::{describe, literal};
use super::shadowed::TIES;
use crate::collections::index::IdVec;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Grammar, ModeId, TokenId};
use race::{Cause, Race};
use search::{Blame, Search};
use sites::{NodeId, Site, Sites};

/// One token that takes too much can spoil every rule.
const MOST_WARNINGS: usize = 8;

/// Adds the warnings of a grammar. The `reported` tokens already have one.
pub(super) fn warn<'g>(
    compiler: &mut Compiler<'g>,
    modes: &IdVec<ModeId, ModeLexer<'g>>,
    allowed: Option<&Allowed>,
    reported: &BTreeSet<TokenId>,
    warnings: &mut Vec<Diagnostic>,
) {
    let grammar = compiler.grammar;
    let lexemes = grammar.modes.iter().flat_map(|mode| &mode.lexemes);
    let lexed = BTreeSet::from_iter(lexemes.filter_map(|it| it.token));
    let mut kinds = grammar.tokens.ids().skip(1);
    // Such a grammar needs its caller's lexer.
    if grammar.token_type.is_some() || kinds.any(|it| !lexed.contains(&grammar.unglued(it))) {
        return;
    }

    let sites = Sites::new(grammar);
    // A rule with parameters has a site in each of its instances.
    let mut uses = BTreeMap::<Span, Vec<(NodeId, Site)>>::new();
    for (node, site) in sites.nodes.entries() {
        if let Some(site) = site.filter(|it| it.token != TokenId::END) {
            uses.entry(site.span).or_default().push((node, site));
        }
    }
    let mut search = Search::new(grammar, &sites, allowed, Race::new(compiler, modes));
    let (mut parts, mut causes) = (Vec::<Span>::new(), Vec::new());
    'uses: for instances in uses.values() {
        let site = instances[0].1;
        if parts.iter().any(|it| it.contains(site.span))
            || reported.contains(&grammar.unglued(site.token))
        {
            continue;
        }
        let mut first = None;
        for &(node, site) in instances {
            match search.blame(node, site.token) {
                Ok(Some(blame)) => _ = first.get_or_insert(blame),
                Ok(None) => continue 'uses,
                Err(_) => return,
            }
        }
        let blame = first.expect("a use has an instance");
        let cause = (blame.loss.loser, blame.loss.cause);
        parts.push(site.part);
        if !causes.contains(&cause) && causes.len() < MOST_WARNINGS {
            causes.push(cause);
            warnings.push(warning(grammar, modes, site, &blame));
        }
    }
}

fn warning(
    grammar: &Grammar,
    modes: &IdVec<ModeId, ModeLexer>,
    site: Site,
    Blame { trail, loss, .. }: &Blame,
) -> Diagnostic {
    // The loser's own text, and all that was read from its start.
    let place = trail.iter().rposition(|(kind, _)| *kind == loss.loser);
    let from_loser = &trail[place.filter(|_| !loss.is_current).unwrap_or(trail.len())..];
    let texts = Vec::from_iter(
        from_loser
            .iter()
            .map(|it| &it.1[..])
            .chain([&loss.text[..]]),
    );
    let (own, whole) = (literal(texts[0]), literal(&texts.concat()));

    let name = |token: TokenId| format!("`{}`", grammar.tokens[token].name);
    let loser = match loss.loser {
        TokenId::END => format!("the skip that {} needs before it", name(site.token)),
        token => format!("token {}", name(token)),
    };
    let mut other_place = grammar.tokens[loss.loser].span;
    let (cause, note, help) = match loss.cause {
        Cause::Except => (
            format!("`except` leaves {loser} no text here"),
            format!("it matches {own}, but that stands after `except`"),
            format!("take {own} out of the `except`"),
        ),
        Cause::Guard => (
            format!("{loser} does not match before what must follow it"),
            format!("in {whole} it would match {own}, but not before that text"),
            "change what must not follow the token, or what the rule puts after it".into(),
        ),
        Cause::Rival(mode, branch) => {
            let lexeme = modes[mode].branches[branch].lexeme;
            let winner = describe(grammar, lexeme);
            other_place = lexeme.span;
            let note = match texts.len() {
                1 if loss.is_current => format!("both match {own}; {TIES}"),
                1 => format!("{winner} is glued and matches in {own}, so no skip is tried"),
                _ => format!(
                    "{loser} should match {own} in {whole}, but {winner} runs on, and the longest match wins"
                ),
            };
            let cause = match lexeme.token == Some(loss.loser) {
                true => format!("{winner} runs on into what must follow it"),
                false => format!("{winner} takes the text of {loser}"),
            };
            let help = match lexeme.token {
                None => format!("narrow the skip, so that it does not match {whole}"),
                Some(_) if !modes[mode].branches[branch].is_literal() => {
                    format!("narrow {winner}, so that it does not match {whole}")
                }
                Some(_) if loss.is_current => format!("use {winner} in its place"),
                Some(_) => format!("write {winner} as several tokens in the rules"),
            };
            (cause, note, help)
        }
    };

    let rule = &grammar.rules[site.rule];
    let is_alternative = rule.alternatives.iter().any(|it| it.span == site.part);
    let part = if is_alternative {
        "alternative"
    } else {
        "part"
    };
    let message = format!("no text can reach this {part} of `{}`: {cause}", rule.name);
    let mut warning = Diagnostic::warning("shadowed", message)
        .at(site.span, "the lexer never gives this token here");
    if other_place != site.span && other_place != Span::default() {
        let is_rival = matches!(loss.cause, Cause::Rival(..));
        warning = warning.at(other_place, if is_rival { "this wins" } else { "" });
    }
    let before = trail.iter().flat_map(|(_, text)| text);
    warning.example = String::from_utf8(before.chain(&loss.text).copied().collect()).ok();
    warning.note(note).help(help)
}
