//! The warnings of a contextual lexer, which depend on what its parser allows.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use super::allowed::Allowed;
use super::dfa::START;
use super::mode::{Branch, ModeLexer};
use super::pattern::Compiler;
use super::{Kinds, reserved, shadowed, swallowed, unreachable};
use crate::collections::index::IdVec;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, TokenId};
use crate::network::{Network, Symbol};

/// For a grammar whose parser has this `network`. Without `contextual_lexer;` there are none.
pub fn in_context(grammar: &Grammar, network: &Network) -> Vec<Diagnostic> {
    if !grammar.contextual_lexer {
        return Vec::new();
    }
    let mut compiler = Compiler::new(grammar);
    let modes = grammar.modes.iter();
    let modes = modes.map(|mode| ModeLexer::new(&mut compiler, mode));
    // The lexer itself needs no union of a whole mode, so one that is too large is no fault.
    let Ok(modes) = modes.collect::<Result<IdVec<_, _>, _>>() else {
        return Vec::new();
    };
    let allowed = Allowed::new(grammar, network);

    let edges = network.rules.iter().flat_map(|rule| rule.edges());
    let used = Kinds::from_iter(edges.filter_map(|(_, edge)| match edge.symbol {
        Symbol::Terminal(terminal) => Some(network.terminals[terminal].token),
        Symbol::Call(_) => None,
    }));
    let glued = Kinds::from_iter(used.iter().filter_map(|it| grammar.tokens[*it].unglued));

    // For each token that is used, the kinds that are allowed at all of its uses.
    let rivals = grammar.tokens.filled(OnceCell::new());
    let rivals_of = |token: TokenId| {
        let kinds = used
            .iter()
            .filter(|it| token != TokenId::END && grammar.unglued(**it) == token);
        let sets = kinds.filter_map(|kind| allowed.beside(*kind, None));
        sets.reduce(|one, other| &one & &other).unwrap_or_default()
    };
    let is_tried = |loser: &Branch, rival: &Branch| match (loser.kind(), rival.kind()) {
        (loser, kind) if kind == loser => true,
        (_, TokenId::END) => glued.is_empty(),
        (loser, kind) => {
            rival.lexeme.except.is_empty()
                && rivals[loser]
                    .get_or_init(|| rivals_of(loser))
                    .contains(&kind)
        }
    };

    let (mut warnings, mut reported) = (Vec::new(), BTreeSet::new());
    for lexer in modes.iter() {
        // Where a glued token matches, no skip is tried.
        let may_keep_blanks = lexer.branches.iter().any(|it| {
            let begins_with = |blank: &u8| it.dfa.states[START].next(*blank).is_some();
            glued.contains(&it.kind()) && b" \t\r\n".iter().any(begins_with)
        });
        let is_exposed = |token: TokenId| !may_keep_blanks && used.contains(&token);
        let swallowed = swallowed::warn(&mut compiler, lexer, &is_exposed, &mut warnings);
        // The parser is asked only if some token would lose against all others.
        let mut suspicions = Vec::new();
        shadowed::warn(grammar, lexer, &|_, _| true, &swallowed, &mut suspicions);
        if !suspicions.is_empty() {
            reported.extend(shadowed::warn(
                grammar,
                lexer,
                &is_tried,
                &swallowed,
                &mut warnings,
            ));
        }
        reported.extend(swallowed);
    }
    unreachable::warn(
        &mut compiler,
        &modes,
        Some(&allowed),
        &reported,
        &mut warnings,
    );
    reserved::warn(grammar, &mut warnings);
    super::limit_warnings(&mut warnings);
    warnings
}
