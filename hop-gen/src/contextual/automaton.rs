//! The automaton of the contextual form. `README.md` beside this file has an example.

use std::hash::{Hash, Hasher};

use super::places::PlaceId;
use super::terminals::Terminals;
use crate::collections::graph::set;
use crate::collections::index::{IdVec, ids, pack};
use crate::network::marks::GapId;
use crate::network::{NonterminalId, TerminalId};

ids! {
    /// A [`Context`].
    ContextId;
    /// A [`Class`].
    ClassId;
    /// The sorted rules of a class.
    RulesId;
    /// A set of rules that are called at one point.
    PredictionId;
}

/// A deterministic pushdown automaton that follows every derivation of the text read so far.
///
/// # Invariants
///
/// - Whenever a parser is in a context, each member is part of some sentence that begins with the
///   text read. So an error is found at its first token.
/// - Just one derivation of that text leads to each member. So the backward pass has one path.
/// - Each move has a way for every member of its target, in order.
#[derive(Default)]
pub struct Automaton {
    /// The states.
    pub contexts: IdVec<ContextId, Context>,
    /// The moves that all contexts with one prediction have, unless they have their own.
    pub predictions: IdVec<PredictionId, Vec<Move>>,
    /// What reductions give.
    pub classes: IdVec<ClassId, Class>,
    /// Where each root starts.
    pub roots: Vec<ContextId>,
}

impl Automaton {
    /// The terminals that `context` does anything with. Its lookaheads are merged, so some stacks
    /// may not allow them all.
    pub fn terminals(&self, context: ContextId) -> Vec<TerminalId> {
        let context = &self.contexts[context];
        let predicted = context
            .prediction
            .map_or(&[][..], |it| &self.predictions[it]);
        let mut terminals = Vec::new();
        for it in context.moves.iter().chain(predicted) {
            if let Letter::Terminal(terminal) = it.letter {
                terminals.push(terminal);
            }
        }
        for reduction in context.reduction.iter().chain(&context.carries) {
            terminals.append(&mut reduction.terminals.list());
        }
        terminals.extend(context.rest.iter().flat_map(|it| it.terminals.list()));
        terminals
    }

    /// The contexts that a parser can be in between two tokens, each once.
    pub fn between_tokens(&self) -> Vec<ContextId> {
        let own = self.contexts.iter().map(|context| &context.moves);
        let moves = own.chain(self.predictions.iter()).flatten();
        let shifts = moves.filter(|it| matches!(it.letter, Letter::Terminal(_)));
        set(shifts.map(|it| it.to).chain(self.roots.iter().copied()))
    }
}

/// A state of one rule, in a handle that is open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Member {
    /// The rule and its state.
    pub place: PlaceId,
    /// How many callers lie above the one at which its handle began. The members of one depth are
    /// a *group*.
    pub depth: u16,
    /// Whether the rule could end here, but that has been seen to.
    pub is_spent: bool,
}

impl Member {
    /// A number that sorts the oldest group first. It leaves `is_spent` out.
    #[inline(always)]
    pub fn key(self) -> u64 {
        pack(u32::from(u16::MAX - self.depth), self.place.0)
    }
}

impl Hash for Member {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.key());
    }
}

/// A state of the automaton: what it needs to know of the whole stack.
pub struct Context {
    /// Sorted by [`Member::key`], so dropping the youngest group changes no other's rank. That
    /// group has depth 0.
    pub members: Vec<Member>,
    /// Its own moves.
    pub moves: Vec<Move>,
    /// What its youngest group calls.
    pub prediction: Option<PredictionId>,
    /// How the youngest group ends, where nothing else can go on. It comes before `moves`.
    pub reduction: Option<Reduction>,
    /// How groups end, where others may go on. They come before `moves` too.
    pub carries: Vec<Reduction>,
    /// What is left of it without the youngest group.
    pub rest: Option<Rest>,
    /// The first way found to get here.
    pub birth: Birth,
}

/// A context without its youngest group.
pub struct Rest {
    /// The terminals that only older groups have a use for.
    pub terminals: Terminals,
    /// How many callers go.
    pub pops: u16,
    /// The context of the others.
    pub context: ContextId,
}

/// What a move reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Letter {
    /// A token.
    Terminal(TerminalId),
    /// A reduced handle.
    Class(ClassId),
}

/// A transition.
pub struct Move {
    /// What it reads.
    pub letter: Letter,
    /// Whether a handle may begin at the token, so that the source becomes a caller.
    pub pushes: bool,
    /// How many callers no member of the target needs.
    pub pops: u16,
    /// Where it leads.
    pub to: ContextId,
    /// One for each member of `to`.
    pub ways: Vec<Way>,
}

/// The end of one group's handle.
pub struct Reduction {
    /// The next terminals for which it is done.
    pub terminals: Terminals,
    /// What the group's caller then reads.
    pub class: ClassId,
    /// One for each rule of the class, and then one for each carried member.
    pub ways: Vec<Way>,
    /// Why members are carried, if any are.
    pub conflict: Option<Conflict>,
}

/// What a reduction gives to a caller.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Class {
    /// The rules that fit the handle.
    pub rules: RulesId,
    /// The depth of the handle's group.
    pub depth: u16,
    /// The members that go on in case the handle does not end here after all.
    pub carried: Vec<Member>,
}

/// How a member, or a rule of a class, was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Way {
    /// From where.
    pub source: Source,
    /// The marks on the way.
    pub gap: GapId,
}

/// What comes before a [`Way`]. A rank is a place among a context's members, or among a class's
/// rules and carried members.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    /// Nothing: the handle begins with this token.
    Start,
    /// This rank of the class that is read, or else of the context that is left.
    Rank(u32),
    /// A member of the caller has read a rule of the class.
    Call {
        /// The member's rank.
        caller: u32,
        /// The rule's rank.
        callee: u32,
    },
}

/// A way into a context. It names only what was found earlier.
#[derive(Clone, Copy, Debug)]
pub enum Birth {
    /// The input begins.
    Root(NonterminalId),
    /// A token is read.
    Shift {
        /// The context before it.
        from: ContextId,
        /// The token.
        terminal: TerminalId,
        /// Whether `from` became a caller.
        pushes: bool,
    },
    /// The youngest group of `from` is dropped.
    Drop {
        /// The context with that group.
        from: ContextId,
        /// How many callers go.
        pops: u16,
    },
    /// A class is read.
    Call {
        /// The context that reads it.
        caller: ContextId,
        /// The class.
        class: ClassId,
        /// How many callers go.
        pops: u16,
    },
}

/// Two readings of the token after a context.
#[derive(Clone, Copy, Debug)]
pub struct Conflict {
    /// Where they part.
    pub context: ContextId,
    /// The token.
    pub terminal: TerminalId,
    /// The members of the context that disagree.
    pub readings: [Reading; 2],
}

/// One side of a [`Conflict`].
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    /// Whose it is.
    pub member: Member,
    /// Whether its rule ends before the token. Otherwise it reads the token, or its callee does.
    pub ends: bool,
}

/// The first reduction found that gives a class.
#[derive(Clone, Copy)]
pub struct ClassBirth {
    /// Where it is done.
    pub context: ContextId,
    /// Why members are carried, if any are.
    pub conflict: Option<Conflict>,
}
