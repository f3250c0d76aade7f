//! The tables that only a parse with recovery reads.

use hop_runtime::internal::RecoveryTables;
use hop_runtime::internal::layout::{Effect, Purpose};

use super::limit::narrow;
use crate::collections::index::Id;
use crate::grammar::{Grammar, PatternKind};
use crate::lower::plan::{Argument, Plan, StackAction};
use crate::network::marks::StackId;

/// The tables, with `ops` from [`Steps::write`](super::ops::Steps::write).
pub fn write(grammar: &Grammar, plan: &Plan, ops: Vec<u16>) -> RecoveryTables {
    let of_actions = plan.actions.iter().map(|action| effect(plan, action));
    let of_catches = plan.catches.iter().map(|rule| {
        let stack = plan.rule_stacks[*rule];
        encode(Purpose::Catch, stack.as_slice(), stack)
    });
    RecoveryTables {
        ops: ops.into(),
        effects: of_actions.chain(of_catches).collect(),
        named_kinds: named_kinds(grammar).into(),
    }
}

/// The tokens that are no literals. After `token PLUS = "+";`, `PLUS` is still that literal.
/// Among the caller's tokens, those with no value count as literals.
fn named_kinds(grammar: &Grammar) -> Vec<u16> {
    if grammar.token_type.is_some() {
        let valued = grammar.tokens.entries().filter(|it| it.1.value.is_some());
        return valued.map(|(kind, _)| narrow(kind.index())).collect();
    }
    // For each token, the literal that each of its lexemes is, if it is one.
    let mut literals = grammar.tokens.filled(Vec::new());
    for lexeme in grammar.modes.iter().flat_map(|mode| &mode.lexemes) {
        let Some(token) = lexeme.token else {
            continue;
        };
        literals[token].push(match (&lexeme.patterns[..], &lexeme.scanner) {
            ([only], None) if matches!(only.kind, PatternKind::Literal(_)) => Some(&only.kind),
            _ => None,
        });
    }
    let mut named = Vec::new();
    for (kind, token) in grammar.tokens.entries() {
        let is_one_literal = match &literals[grammar.unglued(kind)][..] {
            [first @ Some(_), others @ ..] => others.iter().all(|other| other == first),
            _ => false,
        };
        if token.literal.is_none() && !is_one_literal {
            named.push(narrow(kind.index()));
        }
    }
    named
}

fn effect(plan: &Plan, action: &StackAction) -> Vec<u16> {
    match *action {
        StackAction::User(rule, _, ref arguments) => {
            let (mut purpose, mut pops) = (Purpose::Block, Vec::new());
            for argument in arguments {
                match argument {
                    Argument::Stack(stack) => pops.push(*stack),
                    Argument::Matched => purpose = Purpose::BlockOnText,
                }
            }
            encode(purpose, &pops, plan.rule_stacks[rule])
        }
        // A token that a repair added has no value of the caller's, as it has no text.
        StackAction::Text(to)
        | StackAction::Own(to)
        | StackAction::Move(Argument::Matched, to, _) => encode(Purpose::Text, &[], Some(to)),
        StackAction::Move(Argument::Stack(from), to, _) | StackAction::Some(from, to) => {
            encode(Purpose::Move, &[from], Some(to))
        }
        StackAction::Drop(from) => encode(Purpose::Move, &[from], None),
        StackAction::None(to) | StackAction::Span(to) | StackAction::Gap(to) => {
            encode(Purpose::Move, &[], Some(to))
        }
        StackAction::Tuple(ref parts, to) => encode(Purpose::Move, parts, Some(to)),
        StackAction::List(from, to) => encode(Purpose::List, &[from], Some(to)),
    }
}

fn encode(purpose: Purpose, pops: &[StackId], pushes: Option<StackId>) -> Vec<u16> {
    let number = |stack: &StackId| narrow(stack.index());
    let effect = Effect {
        purpose,
        pushes: pushes.as_ref().map(number),
        pops: &Vec::from_iter(pops.iter().map(number)),
    };
    effect.encode()
}
