//! Joins all of a lexer's automata into one, and numbers what their states do.

use std::collections::BTreeMap;

use hop_runtime::internal::{
    Closer, Detail, LexerAction, LexerExtras, Lists, ModeStep, NO_EXTRAS, NO_TOKEN, Piece,
};

use super::budget::{self, Limit};
use super::dfa::{AcceptId, Dfa, StateId};
use super::mode::Branch;
use super::pattern::{Compiler, GuardId};
use super::{Built, tables, utf8};
use crate::collections::index::{Id, IdVec, ids};
use crate::collections::intern::Interner;
use crate::grammar::{CloserPiece, Code, ModeChange, ModeId, PatternKind, TokenId};

ids! {
    /// One of the joined automata.
    StartId;
}

/// What a state does: an action, with a [`Detail`] whose guard has no place in the tables yet.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Outcome {
    action: LexerAction,
    guard: Option<StartId>,
    otherwise: Option<AcceptId>,
    rank: u16,
    closer: Option<u16>,
}

/// A branch that accepts in some state.
#[derive(Clone, Copy)]
pub(super) struct Candidate<'b, 'g> {
    pub branch: &'b Branch<'g>,
    /// What it yields there. A skip yields [`TokenId::END`].
    pub kind: TokenId,
    pub guard: Option<GuardId>,
}

/// A closer whose lists have no place in the tables yet.
struct CloserDraft<'g> {
    pattern: &'g PatternKind,
    pieces: Vec<u16>,
    parts: Vec<StartId>,
}

/// The automata so far.
pub(super) struct Linker<'g> {
    pub compiler: Compiler<'g>,
    dfa: Dfa,
    starts: IdVec<StartId, StateId>,
    outcomes: Interner<AcceptId, Outcome>,
    /// The paths of the scanners, as the actions number them.
    scanners: Vec<Code>,
    guards: BTreeMap<GuardId, StartId>,
    closers: Vec<CloserDraft<'g>>,
}

/// Where each automaton starts in a finished lexer.
pub(super) struct Starts {
    /// In [`Built::dfa`].
    pub exact: IdVec<StartId, StateId>,
    /// In [`Built::fast`].
    pub fast: IdVec<StartId, StateId>,
}

impl<'g> Linker<'g> {
    pub fn new(compiler: Compiler<'g>) -> Self {
        Self {
            compiler,
            dfa: Dfa::default(),
            starts: IdVec::default(),
            outcomes: Interner::default(),
            scanners: Vec::new(),
            guards: BTreeMap::new(),
            closers: Vec::new(),
        }
    }

    /// Adds an automaton that begins at its first state, and accepts what this linker has numbered.
    pub fn add(&mut self, dfa: Dfa) -> StartId {
        let start = self.dfa.append(dfa);
        self.starts.add(start)
    }

    /// The same for one of which it matters only where it accepts.
    fn add_recognizer(&mut self, mut dfa: Dfa) -> StartId {
        let accept = self.no_token();
        for state in dfa.states.iter_mut() {
            state.accept = state.accept.and(Some(accept));
        }
        self.add(dfa)
    }

    /// Merges equal states if that is due, or with `is_last` in any case.
    pub fn merge(&mut self, is_last: bool) -> Result<(), Limit> {
        if is_last || self.dfa.states.len() > budget::UNMERGED_STATES {
            self.dfa = self.dfa.minimised(&mut self.starts);
            let size = self.dfa.states.len().max(self.outcomes.len());
            if size > budget::STATES {
                return Err(Limit::States(size));
            }
        }
        Ok(())
    }

    /// The number of the action [`NO_TOKEN`].
    pub fn no_token(&mut self) -> AcceptId {
        self.no_token_unless(None, None)
    }

    /// The same with a `guard`, and what a state accepts if that fails.
    pub fn no_token_unless(
        &mut self,
        guard: Option<GuardId>,
        otherwise: Option<AcceptId>,
    ) -> AcceptId {
        let guard = guard.map(|guard| self.guard(guard));
        self.outcomes.intern(Outcome {
            action: LexerAction {
                token: NO_TOKEN,
                scanner: None,
                change: ModeStep::Stay,
            },
            guard,
            otherwise: guard.and(otherwise),
            rank: 0,
            closer: None,
        })
    }

    pub fn is_unguarded(&self, accept: AcceptId) -> bool {
        self.outcomes[accept].guard.is_none()
    }

    /// What a state accepts where `candidate` wins, or if its guard fails `otherwise`.
    ///
    /// Tokens and modes fit 16 bits by their limits. So do scanners and closers in a lexer that is
    /// accepted, since each has a state of its own.
    pub fn action(
        &mut self,
        candidate: &Candidate<'_, 'g>,
        otherwise: Option<AcceptId>,
    ) -> AcceptId {
        let Branch { lexeme, rank, .. } = *candidate.branch;
        let change = match lexeme.change {
            None => ModeStep::Stay,
            Some(ModeChange::Push(mode)) => ModeStep::Push(mode.0 as u16),
            Some(ModeChange::Pop) => ModeStep::Pop,
            Some(ModeChange::Switch(mode)) => ModeStep::Switch(mode.0 as u16),
        };
        let is_contested = self.compiler.grammar.contextual_lexer;
        let outcome = Outcome {
            action: LexerAction {
                token: candidate.kind.0 as u16,
                scanner: lexeme.scanner.as_ref().map(|it| self.scanner(it) as u16),
                change,
            },
            guard: candidate.guard.map(|guard| self.guard(guard)),
            otherwise: candidate.guard.and(otherwise),
            rank: if is_contested { rank } else { 0 },
            closer: self.closer(candidate.branch).map(|index| index as u16),
        };
        self.outcomes.intern(outcome)
    }

    fn scanner(&mut self, path: &Code) -> usize {
        if let Some(index) = self.scanners.iter().position(|known| known == path) {
            return index;
        }
        self.scanners.push(path.clone());
        self.scanners.len() - 1
    }

    fn guard(&mut self, guard: GuardId) -> StartId {
        if let Some(&known) = self.guards.get(&guard) {
            return known;
        }
        let start = self.add_recognizer(self.compiler.guards[guard].clone());
        self.guards.insert(guard, start);
        start
    }

    fn closer(&mut self, branch: &Branch<'g>) -> Option<usize> {
        let pattern = &branch.pattern.kind;
        let bytes = |text: &[u8]| Vec::from_iter(text.iter().map(|it| Piece::Byte(*it).encode()));
        let pieces = match pattern {
            PatternKind::Nested(_, closer) => bytes(closer),
            PatternKind::Opened(_, closer) => {
                Vec::from_iter(closer.iter().flat_map(|it| match it {
                    CloserPiece::Text(text) => bytes(text),
                    CloserPiece::Group(parts) => {
                        let (first, end) = (parts.start as u8, parts.end as u8);
                        vec![Piece::Group { first, end }.encode()]
                    }
                }))
            }
            _ => return None,
        };
        if let Some(known) = self.closers.iter().position(|it| it.pattern == pattern) {
            return Some(known);
        }
        let parts = branch.parts.iter();
        let parts = parts.map(|it| self.add_recognizer(it.clone())).collect();
        self.closers.push(CloserDraft {
            pattern,
            pieces,
            parts,
        });
        Some(self.closers.len() - 1)
    }

    /// The lexer, once all is merged. `modes` are the automata of its modes.
    pub fn finish(self, modes: &IdVec<ModeId, StartId>, skip_bom: bool) -> (Built, Starts) {
        let grammar = self.compiler.grammar;
        let mut starts = Starts {
            exact: self.starts.clone(),
            fast: self.starts,
        };
        let outcomes = self.outcomes.as_slice();
        let fast = if grammar.bytes {
            self.dfa.clone()
        } else {
            let is_guarded = |accept: AcceptId| outcomes[accept.index()].guard.is_some();
            utf8::collapse(&self.dfa, &mut starts.fast, is_guarded)
        };

        let number = |start: StartId| tables::number(starts.fast[start]);
        let details = Vec::from_iter(outcomes.iter().map(|outcome| Detail {
            guard: outcome.guard.map_or(0, number),
            otherwise: tables::accept_number(outcome.otherwise),
            rank: outcome.rank,
            closer: outcome.closer,
        }));
        let (mut closers, mut lists) = (Vec::new(), Vec::new());
        for draft in self.closers {
            closers.push(Closer {
                pieces: lists.len() as u16,
                parts: lists.len() as u16 + 1,
                is_nested: matches!(draft.pattern, PatternKind::Nested(..)),
                ignores_case: grammar.ignore_case,
            });
            lists.extend([draft.pieces, draft.parts.into_iter().map(number).collect()]);
        }
        let has_details = details.iter().any(|detail| *detail != Detail::default());
        let extras = LexerExtras {
            details: if has_details { details } else { Vec::new() }.into(),
            closers: closers.into(),
            lists: Lists::from_iter(lists),
            ..NO_EXTRAS.clone()
        };

        let fast_starts: IdVec<_, _> = modes.iter().map(|it| starts.fast[*it]).collect();
        let actions = outcomes.iter().map(|outcome| outcome.action).collect();
        let built = Built {
            tables: tables::pack(&fast, &fast_starts, actions, skip_bom),
            extras,
            dfa: self.dfa,
            starts: modes.iter().map(|it| starts.exact[*it]).collect(),
            own_starts: modes.iter().map(|_| Vec::new()).collect(),
            scanners: self.scanners,
            bytes: grammar.bytes,
            fast,
            fast_starts,
        };
        (built, starts)
    }

    /// Whether the automaton at `start` has a token for the byte-order mark. All is merged.
    ///
    /// A class such as `[^,]` takes it only as it takes any character, and its author would not want
    /// it in the first token. So the mark must be treated differently from its unassigned neighbour.
    pub fn singles_out_bom(&self, start: StartId) -> bool {
        let after = |text: &str| self.dfa.walk(self.starts[start], text.as_bytes());
        after("\u{feff}").is_some() && after("\u{feff}") != after("\u{fefe}")
    }
}
