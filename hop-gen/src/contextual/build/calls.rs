//! The moves of a caller on classes.
//!
//! The target has up to three kinds of member. With the reduced group at depth `d`:
//!
//! | members | depth |
//! | --- | --- |
//! | those that the reduction carried | as they had |
//! | the predicted rules that begin with the handle | `d`, as they began where it did |
//! | the caller's own, after their call | their depth in the caller, plus `d + 1` |

use std::rc::Rc;

use super::predictions::Climb;
use super::{Builder, Clash, OriginId, Reached};
use crate::collections::index::pack;
use crate::contextual::automaton::{
    Birth, ClassId, ContextId, Letter, Member, PredictionId, Source, Way,
};
use crate::network::marks::GapId;

impl Builder<'_> {
    /// Gives the prediction a move on `class` if that is the same for all its callers, and
    /// otherwise passes the class on to each.
    pub(super) fn share_class(&mut self, id: PredictionId, class: ClassId) {
        let caller = self.predictions[id].callers[0];
        let climb = self.climb(id, caller, class);
        let shared = &mut self.predictions[id];
        let called = &shared.prediction.called;
        let is_called = called.iter().any(|rule| climb.match_of(*rule).is_some());
        if is_called || !self.classes[class].carried.is_empty() {
            shared.passed_on.push(class);
            for &caller in &shared.callers {
                self.origins.give(self.context_nodes[caller].reader, class);
            }
        } else if !climb.openings.is_empty() {
            let reader = shared.reader;
            let reached = self.openings(&climb, 0, reader);
            let birth = |pops| Birth::Call {
                caller,
                class,
                pops,
            };
            let call = self.make_move(Letter::Class(class), reached, birth);
            self.automaton.predictions[id].push(call);
        }
    }

    /// Adds the caller's own move on `class`.
    pub(super) fn read_class(&mut self, caller: ContextId, class: ClassId) {
        let prediction = self.context_nodes[caller].prediction;
        let climb = self.climb(prediction.expect("a caller calls"), caller, class);
        let depth = self.classes[class].depth;

        let mut reached = self.openings(&climb, depth, self.context_nodes[caller].reader);
        self.add_callers(&mut reached, caller, &climb, depth + 1);
        self.add_carried(&mut reached, caller, class);
        if reached.is_empty() {
            return;
        }
        let birth = |pops| Birth::Call {
            caller,
            class,
            pops,
        };
        let call = self.make_move(Letter::Class(class), reached, birth);
        self.automaton.contexts[caller].moves.push(call);
    }

    fn climb(&mut self, id: PredictionId, caller: ContextId, class: ClassId) -> Rc<Climb> {
        let rules = self.classes[class].rules;
        if let Some(known) = self.climbs.get(&pack(id.0, rules.0)) {
            return Rc::clone(known);
        }
        let prediction = &self.predictions[id].prediction;
        let climb = Rc::new(prediction.climb(&self.rule_sets[rules], self.places, self.gaps));
        for &place in &climb.clashes {
            let pops = 0;
            self.clashes.push(Clash {
                birth: Birth::Call {
                    caller,
                    class,
                    pops,
                },
                place,
                depth: self.classes[class].depth,
            });
        }
        self.climbs.insert(pack(id.0, rules.0), Rc::clone(&climb));
        climb
    }

    /// The predicted rules that begin with the handle. Their exits are copy rules, and so spent.
    fn openings(&self, climb: &Climb, depth: u16, origin: OriginId) -> Vec<Reached> {
        let mut reached = Vec::with_capacity(climb.openings.len() + 2);
        for &(opening, rank) in &climb.openings {
            reached.push(Reached {
                member: Member {
                    place: opening.to,
                    depth,
                    is_spent: !self.places[opening.to].exits.is_empty(),
                },
                way: Way {
                    source: Source::Rank(rank),
                    gap: opening.gap,
                },
                lookahead: opening.lookahead,
                origin,
            });
        }
        reached
    }

    /// Adds the members of `id` that call a match, now `deeper` than they were.
    fn add_callers(
        &mut self,
        reached: &mut Vec<Reached>,
        id: ContextId,
        climb: &Climb,
        deeper: u16,
    ) {
        let nodes = &self.context_nodes[id].members;
        for (rank, &member) in self.subsets[id].iter().enumerate() {
            for step in &self.places[member.place].calls {
                let Some(callee) = climb.match_of(step.symbol) else {
                    continue;
                };
                reached.push(Reached {
                    member: Member {
                        place: step.to,
                        depth: member.depth + deeper,
                        is_spent: false,
                    },
                    way: Way {
                        source: Source::Call {
                            caller: rank as u32,
                            callee: callee.rank,
                        },
                        gap: self.gaps.join(callee.gap, step.gap),
                    },
                    lookahead: nodes.lookaheads.plus(rank),
                    origin: nodes.group_of(member),
                });
            }
        }
    }

    fn add_carried(&self, reached: &mut Vec<Reached>, caller: ContextId, id: ClassId) {
        let (class, nodes) = (&self.classes[id], &self.class_nodes[id]);
        let caller = &self.context_nodes[caller];
        let rules = self.rule_sets[class.rules].len();
        for (place, &member) in class.carried.iter().enumerate() {
            // Many reductions can give one class, so the caller knows a group's origin better.
            let through_caller = match member.depth.checked_sub(class.depth) {
                None => None,
                Some(0) => Some(caller.reader),
                Some(deeper) => caller.members.group(deeper - 1),
            };
            reached.push(Reached {
                member,
                way: Way {
                    source: Source::Rank((rules + place) as u32),
                    gap: GapId::EMPTY,
                },
                lookahead: nodes.lookaheads.plus(place),
                origin: through_caller.unwrap_or_else(|| nodes.group_of(member)),
            });
        }
    }
}
