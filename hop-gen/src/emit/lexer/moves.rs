//! What each byte does in one state of the lexer's automaton, as direct code sees it.

use hop_runtime::internal::ModeStep;

use crate::lexer::Built;
use crate::lexer::dfa::StateId;

/// How many lead bytes of a state may need the tables before all of its bytes above ASCII go there.
const SCATTER_LIMIT: u8 = 8;

/// How direct code is done with a lexeme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exit {
    Token(u16),
    Skip,
    /// A name or a keyword, as the table of keywords says.
    Word,
    /// The tables lex it again from its start.
    Tables,
}

/// What a byte does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    /// It is taken, and the state stays.
    Stay,
    /// It is taken.
    Go(StateId),
    /// It is taken, and ends the lexeme.
    Last(Exit),
    /// It is not taken.
    Stop(Exit),
}

/// The move of each byte.
pub(super) type Moves = [Move; 256];

/// The moves of the state `id`.
pub(super) fn moves(built: &Built, id: StateId) -> Moves {
    let mut moves = [Move::Stop(exit(built, id)); 256];
    let mut scattered = 0;
    for edge in &built.fast.states[id].edges {
        let onward = &built.fast.states[edge.target].edges;
        // In text, a state that needs continuation bytes to go on is part of a Unicode class, and
        // those are large.
        let is_inside_character = !built.bytes
            && edge.first >= 0xc0
            && onward.first().is_some_and(|next| {
                (0x80..0xc0).contains(&next.first) && next.target != edge.target
            });
        let step = match edge.target {
            target if target == id => Move::Stay,
            _ if is_inside_character => Move::Stop(Exit::Tables),
            target if onward.is_empty() => Move::Last(exit(built, target)),
            target => Move::Go(target),
        };
        moves[edge.first.into()..=edge.last.into()].fill(step);
        if is_inside_character {
            scattered += edge.last - edge.first + 1;
        }
    }
    // What is left of a class such as `\w` above ASCII is too ragged to be worth testing for.
    if scattered > SCATTER_LIMIT {
        moves[0x80..].fill(Move::Stop(Exit::Tables));
    }
    moves
}

/// What happens when the match can go no further than `state`.
pub(super) fn exit(built: &Built, state: StateId) -> Exit {
    let Some(accept) = built.fast.states[state].accept else {
        return Exit::Tables;
    };
    let action = built.action(accept);
    if action.scanner.is_some() || !matches!(action.change, ModeStep::Stay) {
        Exit::Tables
    } else if action.token == 0 {
        Exit::Skip
    } else {
        Exit::Token(action.token)
    }
}
