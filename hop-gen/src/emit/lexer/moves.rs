//! What each byte does in one state of the lexer's automaton, as direct code sees it.

use hop_runtime::internal::{ModeStep, NO_TOKEN};

use crate::lexer::Built;
use crate::lexer::dfa::StateId;

/// How many lead bytes of a state may need the tables before all of its bytes above ASCII go there.
const SCATTER_LIMIT: u8 = 8;

/// How direct code is done with a lexeme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exit {
    Token(u16),
    Skip,
    /// A token that ended one byte earlier, unless that was the lexeme's start.
    Back(u16),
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
    if let Some(guard) = guard_of(built, id) {
        let back = token_before(built, id).map_or(Exit::Tables, Exit::Back);
        for edge in &built.fast.states[guard].edges {
            let fails = built.fast.states[edge.target].accept.is_some();
            let how = if fails { back } else { Exit::Tables };
            moves[edge.first.into()..=edge.last.into()].fill(Move::Stop(how));
        }
    }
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
            target if onward.is_empty() && guard_of(built, target).is_none() => {
                Move::Last(exit(built, target))
            }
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

/// What happens when the match can go no further than `state`, and any guard of that holds.
pub(super) fn exit(built: &Built, state: StateId) -> Exit {
    let Some(accept) = built.fast.states[state].accept else {
        return Exit::Tables;
    };
    let action = built.action(accept);
    let is_plain = action.scanner.is_none() && built.detail(accept).closer.is_none();
    if !is_plain || action.change != ModeStep::Stay || action.token == NO_TOKEN {
        Exit::Tables
    } else if action.token == 0 {
        Exit::Skip
    } else {
        Exit::Token(action.token)
    }
}

/// Where the guard on what `state` accepts starts, if there is one.
pub(super) fn guard_of(built: &Built, state: StateId) -> Option<StateId> {
    let guard = built.detail(built.fast.states[state].accept?).guard;
    guard.checked_sub(1).map(|it| StateId(it.into()))
}

/// The token that is left if the guard of `state` fails, if that always ended one byte earlier.
///
/// So it is with `until "{{"`, whose text is found only once the first `{` has been read.
fn token_before(built: &Built, state: StateId) -> Option<u16> {
    let states = &built.fast.states;
    // A keyword has no use for it, and there may be hundreds of those.
    let is_keyword = states[guard_of(built, state)?].next(b'_').is_some();
    if is_keyword || built.detail(states[state].accept?).otherwise != 0 {
        return None;
    }
    let edges_to = |target: StateId| {
        let all = states.entries();
        let all = all.flat_map(|(id, it)| it.edges.iter().map(move |edge| (id, edge)));
        all.filter(move |(_, edge)| edge.target == target)
    };
    let mut token = None;
    for (source, edge) in edges_to(state) {
        let is_only_a_start = states[source].accept.is_none() && edges_to(source).next().is_none();
        if is_only_a_start {
            continue;
        }
        let guard = guard_of(built, source).map(|guard| &states[guard]);
        let mut bytes = edge.first..=edge.last;
        let may_fail = guard.is_some_and(|guard| bytes.any(|byte| guard.next(byte).is_some()));
        match exit(built, source) {
            Exit::Token(kind) if !may_fail && *token.get_or_insert(kind) == kind => {}
            _ => return None,
        }
    }
    token
}
