//! Choosing by the first byte of a lexeme.
//!
//! A `match` would become a jump table, and an indirect jump is predicted much worse than a few
//! tests of bits: JSON lexes half as fast. So a table gives each byte one bit for its arm, and the
//! kind of its token if it is a whole one.

use std::cmp::Reverse;

use super::graph::{Graph, NodeId};
use super::moves::{Exit, Move};

/// The bits of an entry that hold a kind of token.
pub(super) const KIND_BITS: u32 = 12;
/// How many arms have a bit of their own. One more bit stands for all the rest.
const BITS: usize = 31 - KIND_BITS as usize;

/// What to do for some first bytes.
pub(super) enum Arm {
    /// The byte is a token, whose kind is in its entry.
    Single,
    Move(Move),
    /// The moves that got no bit.
    Rest(Vec<(Move, Vec<u8>)>),
}

/// An arm, its bit, and a guess at how often it is taken.
pub(super) struct Choice {
    pub arm: Arm,
    pub bit: u32,
    pub weight: usize,
}

/// The entry of each byte, and the arms with the likeliest first.
pub(super) fn choices(graph: &Graph, arms: Vec<(Move, Vec<u8>)>) -> (Vec<u32>, Vec<Choice>) {
    let mut entries = vec![0; 256];
    let (mut singles, mut others) = (Vec::new(), Vec::new());
    for (step, bytes) in arms {
        if let Move::Last(Exit::Token(kind)) = step {
            for &byte in &bytes {
                entries[usize::from(byte)] = kind.into();
            }
            singles.extend(bytes);
        } else {
            others.push((step, bytes));
        }
    }
    others.sort_by_cached_key(|(step, _)| Reverse(weight(graph, *step)));
    let rest = others.split_off(others.len().min(BITS - 1));
    let rest_bytes: Vec<u8> = rest.iter().flat_map(|(_, bytes)| bytes).copied().collect();

    let mut choices = Vec::new();
    let mut add = |arm, bytes: &[u8], weight| {
        if bytes.is_empty() {
            return;
        }
        let bit = 1 << (KIND_BITS as usize + choices.len());
        for &byte in bytes {
            entries[usize::from(byte)] |= bit;
        }
        choices.push(Choice { arm, bit, weight });
    };
    add(Arm::Single, &singles, 48);
    for (step, bytes) in others {
        add(Arm::Move(step), &bytes, weight(graph, step));
    }
    add(Arm::Rest(rest), &rest_bytes, 1);
    (entries, choices)
}

/// Where to cut two or more choices so that both parts are about as likely.
pub(super) fn split(choices: &[Choice]) -> usize {
    let sum = |part: &[Choice]| part.iter().map(|choice| choice.weight).sum::<usize>();
    (1..choices.len())
        .min_by_key(|&cut| sum(&choices[..cut]).abs_diff(sum(&choices[cut..])))
        .unwrap_or(1)
}

/// In most languages gaps and words are commonest, and then other runs such as numbers and strings.
fn weight(graph: &Graph, step: Move) -> usize {
    let node: NodeId = match step {
        Move::Go(state) => graph.node_of[state],
        Move::Last(Exit::Skip) => return 16,
        _ => return 1,
    };
    let has = |step| graph.nodes[node].contains(&step);
    match has(Move::Stay) {
        true if has(Move::Stop(Exit::Skip)) || has(Move::Stop(Exit::Word)) => 32,
        true => 8,
        false => 2,
    }
}
