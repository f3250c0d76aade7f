//! The ways to lex one lexeme, and what each asks of the text after it.
//!
//! A lexeme has not won until its rivals have failed, which may be several lexemes later. So it
//! leaves *watches*: automata that read on. With `KEY = r"[a-z]+"` and `VALUE = r".+"`:
//!
//! ```text
//! lexeme   text   watches after it
//! KEY      a      neither KEY nor VALUE may accept again
//! "="      =      VALUE accepts `a=`, so this is a loss of KEY
//! ```
//!
//! Whatever is not known counts as a way: the text after an opener or a scanner's pattern, the mode
//! after `pop`, and a rival with `except`.

use std::rc::Rc;

use regex_syntax::hir::Hir;
use rustc_hash::FxHashMap;

use crate::collections::index::{IdVec, ids};
use crate::collections::intern::Interner;
use crate::grammar::{ModeChange, ModeId, PatternKind, TokenId};
use crate::lexer::dfa::{AcceptId, Dfa, Edge, START, StateId, sweep};
use crate::lexer::mode::{Branch, ModeLexer};
use crate::lexer::pattern::{Compiler, GuardId};
use crate::lexer::{Kinds, readable};

/// How many steps all the searches of a grammar may take. One is about a move on a range of bytes.
const STEPS: usize = 200_000;

ids! {
    /// The tokens that the lexer tries, unglued. [`TokenId::END`] stands for the skips.
    RivalsId;
    /// A [`Probe`], by the order of discovery.
    ProbeId;
}

/// The search has used up its steps, and so proves nothing.
pub(super) struct OutOfSteps;

/// Where the lexer is between two lexemes.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub mode: ModeId,
    /// Whether nothing was skipped since the last token.
    pub touches: bool,
    /// Sorted. With none, all lexemes so far have won.
    pub watches: Vec<Watch>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Watch {
    demand: Demand,
    state: StateId,
    /// The kind of the lexeme that loses if the demand is not met.
    loser: TokenId,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Demand {
    /// None of these rivals accepts in the union of the mode.
    NoMatch(ModeId, RivalsId),
    /// The loser's own guard does not match.
    Absent(GuardId),
    /// The guard of this branch does match, and so rules it out.
    Present(GuardId, ModeId, AcceptId),
}

/// Why a lexeme is not seen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cause {
    Rival(ModeId, AcceptId),
    Guard,
    Except,
}

/// A text on which a lexeme loses.
#[derive(Clone)]
pub(super) struct Loss {
    /// Its kind, or [`TokenId::END`] for a skip.
    pub loser: TokenId,
    pub cause: Cause,
    /// Whether it is the lexeme that was being read, and not an earlier one.
    pub is_current: bool,
    /// From the start of the lexeme that was being read.
    pub text: Vec<u8>,
}

/// A lexeme to read.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Attempt {
    pub from: Place,
    /// Unglued, or [`TokenId::END`] for any skip.
    pub kind: TokenId,
    /// With none it only serves to answer the watches, and need not win.
    pub rivals: Option<RivalsId>,
    /// Whether to find every way, and not just the first of each branch.
    pub is_thorough: bool,
}

#[derive(Default)]
pub(super) struct Outcome {
    /// Where the lexer can get to, each with a text for the lexeme.
    pub ways: Vec<(Place, Vec<u8>)>,
    /// One for each loser and cause.
    pub losses: Vec<Loss>,
}

/// Where part of a lexeme has led: in its branch, its `except`, its mode's union and the watches.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Probe {
    own: StateId,
    except: Option<StateId>,
    union: StateId,
    watches: Vec<Watch>,
}

pub(super) struct Race<'a, 'g> {
    compiler: &'a mut Compiler<'g>,
    modes: &'a IdVec<ModeId, ModeLexer<'g>>,
    pub rivals: Interner<RivalsId, Kinds>,
    pub has_glue: bool,
    known: FxHashMap<Attempt, Rc<Outcome>>,
    steps: usize,
}

impl Place {
    /// The same, where any match of these `rivals` would keep a skip from being tried.
    pub fn without_match_of(mut self, rivals: RivalsId) -> Self {
        self.watches.push(Watch {
            demand: Demand::NoMatch(self.mode, rivals),
            state: START,
            loser: TokenId::END,
        });
        self
    }

    /// Why the input cannot end here.
    pub fn loss_at_end(&self) -> Option<Loss> {
        self.watches.iter().find_map(|watch| match watch.demand {
            Demand::Present(_, mode, branch) => Some(watch.loss(Cause::Rival(mode, branch))),
            _ => None,
        })
    }
}

impl Watch {
    fn loss(self, cause: Cause) -> Loss {
        Loss {
            loser: self.loser,
            cause,
            is_current: false,
            text: Vec::new(),
        }
    }
}

impl<'a, 'g> Race<'a, 'g> {
    pub fn new(compiler: &'a mut Compiler<'g>, modes: &'a IdVec<ModeId, ModeLexer<'g>>) -> Self {
        let mut tokens = compiler.grammar.tokens.iter();
        Self {
            has_glue: tokens.any(|it| it.unglued.is_some()),
            compiler,
            modes,
            rivals: Interner::default(),
            known: FxHashMap::default(),
            steps: 0,
        }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), OutOfSteps> {
        self.steps += steps;
        (self.steps <= STEPS).then_some(()).ok_or(OutOfSteps)
    }

    pub fn read(&mut self, attempt: Attempt) -> Result<Rc<Outcome>, OutOfSteps> {
        self.spend(1)?;
        if let Some(known) = self.known.get(&attempt) {
            return Ok(known.clone());
        }
        let mut outcome = Outcome::default();
        let branches = &self.modes[attempt.from.mode].branches;
        self.spend(branches.len() / 64)?;
        for (id, _) in branches.entries().filter(|it| it.1.kind() == attempt.kind) {
            self.read_branch(&attempt, id, &mut outcome)?;
        }
        let outcome = Rc::new(outcome);
        self.known.insert(attempt, outcome.clone());
        Ok(outcome)
    }

    /// A breadth-first search over the texts of one branch.
    fn read_branch(
        &mut self,
        attempt: &Attempt,
        id: AcceptId,
        outcome: &mut Outcome,
    ) -> Result<(), OutOfSteps> {
        let lexer = &self.modes[attempt.from.mode];
        let branch = &lexer.branches[id];
        let except = self.excepted(branch)?;
        let mut probes = Interner::<ProbeId, _>::starting_with(Probe {
            own: START,
            except: except.as_ref().map(|_| START),
            union: START,
            watches: attempt.from.watches.clone(),
        });
        let mut texts = IdVec::<ProbeId, Vec<u8>>::from(vec![Vec::new()]);
        let mut seen = 0;
        while let Some((here, probe)) = probes.next_after(&mut seen) {
            let own = &branch.dfa.states[probe.own];
            let excepted =
                Option::zip(except.as_ref(), probe.except).map(|(it, at)| &it.states[at]);
            if own.accept.is_some() || attempt.rivals.is_none() && probe.watches.is_empty() {
                let is_excepted = excepted.is_some_and(|it| it.accept.is_some());
                match self.end(attempt, id, &probe, is_excepted) {
                    Ok(watches) => {
                        // No other way asks less of what follows.
                        let is_best = watches.is_empty();
                        self.add_ways(attempt, branch, watches, &texts[here], outcome);
                        if is_best || !attempt.is_thorough {
                            return Ok(());
                        }
                    }
                    Err(loss) => outcome.add_loss(loss, &texts[here]),
                }
            }

            let union = &lexer.union.dfa.states[probe.union];
            let mut states = vec![own, union];
            states.extend(excepted);
            states.extend(
                probe
                    .watches
                    .iter()
                    .map(|it| &self.dfa(it).states[it.state]),
            );
            let mut places = Vec::new();
            let steps = sweep(&states, |first, last, targets| {
                if let (0, target) = targets[0] {
                    places.push(readable::best_place(&Edge {
                        first,
                        last,
                        target,
                    }));
                }
            });
            self.spend(places.len() + (steps + texts[here].len()) / 32)?;
            places.sort_unstable();
            for byte in places.into_iter().map(|place| readable::BYTES[place]) {
                let text = || [&texts[here][..], &[byte]].concat();
                let watches = match self.advance(&probe.watches, byte) {
                    Ok(watches) => watches,
                    Err(loss) => {
                        outcome.add_loss(loss, &text());
                        continue;
                    }
                };
                probes.intern(Probe {
                    own: own.next(byte).expect("it has this edge"),
                    except: excepted.and_then(|it| it.next(byte)),
                    union: union.next(byte).expect("it has each branch's edges"),
                    watches,
                });
                if probes.len() > texts.len() {
                    let text = text();
                    texts.push(text);
                }
            }
        }
        Ok(())
    }

    fn excepted(&mut self, branch: &Branch) -> Result<Option<Dfa>, OutOfSteps> {
        let texts = branch.lexeme.except.iter();
        let texts = Vec::from_iter(texts.map(|it| self.compiler.spellings(it)));
        if texts.is_empty() {
            return Ok(None);
        }
        self.spend(10 * texts.len())?;
        let dfa = self.compiler.regex(&Hir::alternation(texts));
        dfa.map(Some).map_err(|_| OutOfSteps)
    }

    /// The watches if the branch `id` ends at `probe`.
    fn end(
        &self,
        attempt: &Attempt,
        id: AcceptId,
        probe: &Probe,
        is_excepted: bool,
    ) -> Result<Vec<Watch>, Loss> {
        let (mode, loser, mut watches) = (attempt.from.mode, attempt.kind, probe.watches.clone());
        let Some(rivals) = attempt.rivals else {
            return Ok(watches);
        };
        let watch = Watch {
            demand: Demand::NoMatch(mode, rivals),
            state: probe.union,
            loser,
        };
        let current = |cause| Loss {
            is_current: true,
            ..watch.loss(cause)
        };
        if is_excepted {
            return Err(current(Cause::Except));
        }
        let branches = &self.modes[mode].branches;
        let wins_tie = |rival| rival < id && branches[rival].kind() != loser;
        let judged = self.judge(watch, (mode, rivals), wins_tie, &mut watches);
        judged.map_err(current)?;

        // Before a glued token, a keyword may end inside a word.
        let word_guard = branches[id].word_guard.filter(|_| !self.has_glue);
        let guard = word_guard.or(branches[id].guard_at(probe.own));
        watches.extend(guard.map(|guard| Watch {
            demand: Demand::Absent(guard),
            state: START,
            loser,
        }));
        watches.sort_unstable();
        watches.dedup();
        Ok(watches)
    }

    fn add_ways(
        &self,
        attempt: &Attempt,
        branch: &Branch,
        mut watches: Vec<Watch>,
        text: &[u8],
        outcome: &mut Outcome,
    ) {
        let is_opener = matches!(
            branch.pattern.kind,
            PatternKind::Nested(..) | PatternKind::Opened(..)
        );
        if is_opener || branch.lexeme.scanner.is_some() {
            watches.clear();
        }
        let modes = match branch.lexeme.change {
            None => vec![attempt.from.mode],
            Some(ModeChange::Push(mode) | ModeChange::Switch(mode)) => vec![mode],
            Some(ModeChange::Pop) => self.modes.ids().collect(),
        };
        for mode in modes {
            let place = Place {
                mode,
                touches: attempt.kind != TokenId::END,
                watches: watches.clone(),
            };
            if outcome.ways.iter().all(|(known, _)| *known != place) {
                outcome.ways.push((place, text.to_vec()));
            }
        }
    }

    fn dfa(&self, watch: &Watch) -> &Dfa {
        match watch.demand {
            Demand::NoMatch(mode, _) => &self.modes[mode].union.dfa,
            Demand::Absent(guard) | Demand::Present(guard, ..) => &self.compiler.guards[guard],
        }
    }

    /// What is left of `watches` after `byte`.
    fn advance(&self, watches: &[Watch], byte: u8) -> Result<Vec<Watch>, Loss> {
        let mut left = Vec::new();
        for &watch in watches {
            let dfa = self.dfa(&watch);
            let Some(state) = dfa.states[watch.state].next(byte) else {
                if let Demand::Present(_, mode, branch) = watch.demand {
                    return Err(watch.loss(Cause::Rival(mode, branch)));
                }
                continue;
            };
            let watch = Watch { state, ..watch };
            match watch.demand {
                Demand::NoMatch(mode, rivals) => {
                    let judged = self.judge(watch, (mode, rivals), |_| true, &mut left);
                    judged.map_err(|cause| watch.loss(cause))?;
                }
                _ if dfa.states[state].accept.is_none() => left.push(watch),
                Demand::Absent(_) => return Err(watch.loss(Cause::Guard)),
                Demand::Present(..) => {}
            }
        }
        left.sort_unstable();
        left.dedup();
        Ok(left)
    }

    /// Fails if a rival accepts at `watch` that `would_win`. Otherwise adds what is left to watch.
    fn judge(
        &self,
        watch: Watch,
        (mode, rivals): (ModeId, RivalsId),
        would_win: impl Fn(AcceptId) -> bool,
        watches: &mut Vec<Watch>,
    ) -> Result<(), Cause> {
        let lexer = &self.modes[mode];
        let mut can_go_on = false;
        for (id, state) in lexer.union.members(watch.state) {
            let rival = &lexer.branches[id];
            let is_sure = rival.lexeme.except.is_empty() || rival.kind() == watch.loser;
            if !is_sure || !self.rivals[rivals].contains(&rival.kind()) {
                continue;
            }
            can_go_on |= !rival.dfa.states[state].edges.is_empty();
            if rival.dfa.states[state].accept.is_some() && would_win(id) {
                let guard = rival.word_guard.or(rival.guard_at(state));
                watches.push(Watch {
                    demand: Demand::Present(guard.ok_or(Cause::Rival(mode, id))?, mode, id),
                    state: START,
                    ..watch
                });
            }
        }
        watches.extend(can_go_on.then_some(watch));
        Ok(())
    }
}

impl Outcome {
    fn add_loss(&mut self, loss: Loss, text: &[u8]) {
        let key = |it: &Loss| (it.loser, it.cause, it.is_current);
        if self.losses.iter().all(|known| key(known) != key(&loss)) {
            let text = text.to_vec();
            self.losses.push(Loss { text, ..loss });
        }
    }
}
