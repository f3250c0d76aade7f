//! The moves of a context on tokens.
//!
//! A context has moves only on the tokens that its youngest group can read. On any other it drops
//! that group first. Otherwise a list would bury a dead caller under each of its items.

use std::rc::Rc;

use super::origins::Reader;
use super::predictions::{Opening, Prediction};
use super::{Builder, OriginId, Reached, Shared};
use crate::collections::graph::set;
use crate::collections::index::Id;
use crate::contextual::automaton::{
    Birth, ContextId, Letter, Member, PredictionId, Rest, Source, Way,
};
use crate::contextual::terminals::Terminals;
use crate::network::TerminalId;

impl Builder<'_> {
    /// Gives a new context all but its moves on classes and its carries.
    pub(super) fn expand(&mut self, id: ContextId) {
        let members = self.subsets[id].clone();
        let older = members.partition_point(|member| member.depth > 0);

        let own = self.predict(id, &members, older);
        if let Some(prediction) = own {
            self.subscribe(id, prediction);
        }
        self.automaton.contexts[id].prediction = own;
        self.context_nodes[id].prediction = own;

        // The youngest group's prediction has the moves for the tokens that only it can read.
        let mut terminals = self.places.no_terminals();
        if older > 0 {
            let (older, youngest) = members.split_at(older);
            terminals = self.first(youngest).and(&self.first(older));
            let predicts_one = |it: &Member| {
                let predicted = &self.places[it.place].predicted;
                !predicted.and(&terminals).is_empty()
            };
            if !terminals.is_empty() && older.iter().any(predicts_one) {
                self.context_nodes[id].prediction = self.predict(id, &members, 0);
            }
            self.add_rest(id, older);
        }
        for member in &members[older..] {
            for step in &self.places[member.place].shifts {
                terminals.insert(step.symbol);
            }
        }
        self.add_shifts(id, &members, &terminals);

        self.add_reduction(id, &members);
        self.context_nodes[id].is_expanded = true;
        self.undecided.push(id);
    }

    /// The terminals that some of `members` can read.
    pub(super) fn first(&self, members: &[Member]) -> Terminals {
        let mut first = self.places.no_terminals();
        for member in members {
            first.add(&self.places[member.place].first);
        }
        first
    }

    /// The prediction of the members of `id` from the rank `start` on, if they call anything.
    fn predict(&mut self, id: ContextId, members: &[Member], start: usize) -> Option<PredictionId> {
        let places = self.places;
        let mut called = Vec::new();
        for member in &members[start..] {
            for step in &places[member.place].calls {
                called.push(step.symbol);
            }
        }
        if called.is_empty() {
            return None;
        }
        let prediction = self.called.intern(set(called));
        if prediction.index() == self.predictions.len() {
            let called = self.called[prediction].clone();
            self.predictions.push(Shared {
                prediction: Rc::new(Prediction::new(called, places, &mut self.lookaheads)),
                reader: self.origins.add(Some(Reader::Prediction(prediction))),
                callers: Vec::new(),
                passed_on: Vec::new(),
            });
            self.automaton.predictions.push(Vec::new());
        }

        let shared = &self.predictions[prediction].prediction;
        for (rank, member) in members.iter().enumerate().skip(start) {
            let outer = self.context_nodes[id].members.lookaheads.plus(rank);
            for step in &places[member.place].calls {
                shared.note_call(step.symbol, step.to, outer, places, &mut self.lookaheads);
            }
        }
        Some(prediction)
    }

    /// Lets `caller` share the moves of `id`. The first caller brings them about.
    fn subscribe(&mut self, caller: ContextId, id: PredictionId) {
        let shared = &mut self.predictions[id];
        shared.callers.push(caller);
        for &class in &shared.passed_on {
            self.origins.give(self.context_nodes[caller].reader, class);
        }
        if shared.callers.len() > 1 {
            return;
        }
        let (prediction, reader) = (Rc::clone(&shared.prediction), shared.reader);
        for alike in prediction.shifts.chunk_by(|a, b| a.0.0 == b.0.0) {
            let terminal = alike[0].0;
            let reached = alike.iter().map(|it| begun(it.1, reader)).collect();
            let shift = self.make_move(Letter::Terminal(terminal), reached, |_| Birth::Shift {
                from: caller,
                terminal,
                pushes: true,
            });
            self.automaton.predictions[id].push(shift);
        }
    }

    /// Adds the context's own move on each of `terminals`.
    fn add_shifts(&mut self, from: ContextId, members: &[Member], terminals: &Terminals) {
        let nodes = &self.context_nodes[from];
        let mut steps = Vec::<(TerminalId, Reached)>::new();
        for (rank, &member) in members.iter().enumerate() {
            for step in &self.places[member.place].shifts {
                if terminals.contains(step.symbol) {
                    let reached = Reached {
                        member: Member {
                            place: step.to,
                            depth: member.depth,
                            is_spent: false,
                        },
                        way: Way {
                            source: Source::Rank(rank as u32),
                            gap: step.gap,
                        },
                        lookahead: nodes.members.lookaheads.plus(rank),
                        origin: nodes.members.group_of(member),
                    };
                    steps.push((step.symbol, reached));
                }
            }
        }
        let reader = nodes.reader;
        let prediction = nodes.prediction;
        let prediction = prediction.map(|id| Rc::clone(&self.predictions[id].prediction));

        steps.sort_by_key(|(terminal, _)| terminal.0);
        let mut rest = steps.as_slice();
        for terminal in terminals.list() {
            let mut reached = Vec::new();
            while let [(own, step), others @ ..] = rest
                && own.0 == terminal.0
            {
                reached.push(*step);
                rest = others;
            }
            let openings = prediction
                .as_ref()
                .map_or(&[][..], |it| it.shifts_of(terminal));
            let pushes = !openings.is_empty();
            if pushes {
                for it in &mut reached {
                    it.member.depth += 1;
                }
                reached.extend(openings.iter().map(|it| begun(it.1, reader)));
            }
            let shift = self.make_move(Letter::Terminal(terminal), reached, |_| Birth::Shift {
                from,
                terminal,
                pushes,
            });
            assert!(shift.pops == 0, "the youngest group reads the token");
            self.automaton.contexts[from].moves.push(shift);
        }
    }

    /// Adds the context of the `older` groups alone.
    fn add_rest(&mut self, from: ContextId, older: &[Member]) {
        let nodes = &self.context_nodes[from].members;
        let mut reached = Vec::with_capacity(older.len());
        for (rank, &member) in older.iter().enumerate() {
            reached.push(Reached {
                member,
                way: Way {
                    source: Source::Rank(rank as u32),
                    gap: Default::default(),
                },
                lookahead: nodes.lookaheads.plus(rank),
                origin: nodes.group_of(member),
            });
        }
        // Ranks stay as they are, so only the move's target is kept.
        let unread = Letter::Terminal(TerminalId::END);
        let drop = self.make_move(unread, reached, |pops| Birth::Drop { from, pops });
        self.automaton.contexts[from].rest = Some(Rest {
            terminals: self.places.no_terminals(),
            pops: drop.pops,
            context: drop.to,
        });
    }
}

/// The member that a predicted rule has after its first token.
fn begun(opening: Opening, caller: OriginId) -> Reached {
    Reached {
        member: Member {
            place: opening.to,
            depth: 0,
            is_spent: false,
        },
        way: Way {
            source: Source::Start,
            gap: opening.gap,
        },
        lookahead: opening.lookahead,
        origin: caller,
    }
}
