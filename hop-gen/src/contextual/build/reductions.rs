//! When a context reduces, and what it carries along.
//!
//! On a token that only the youngest group's end allows, the group is just reduced. If the token
//! also suits another member, that is a *conflict*, at which an LR parser generator gives up. Here
//! the youngest group that can end is reduced all the same, and the class *carries* every other
//! member that the token suits. They stand beside the reduction's result in the next context, and
//! later tokens weed them out.

use super::{Builder, Clash};
use crate::collections::index::Id;
use crate::contextual::automaton::{
    Class, ClassBirth, ClassId, Conflict, ContextId, Member, Reading, Reduction, RulesId, Source,
    Way,
};
use crate::contextual::terminals::Terminals;
use crate::network::TerminalId;
use crate::network::marks::GapId;

impl Builder<'_> {
    /// Adds the plain reduction of a new context, as yet for no terminal.
    pub(super) fn add_reduction(&mut self, id: ContextId, members: &[Member]) {
        let lookaheads = self.context_nodes[id].members.lookaheads;
        for (rank, &member) in members.iter().enumerate() {
            if self.can_end(member) {
                self.lookaheads.watch(lookaheads.plus(rank), id);
            }
        }
        let Some((rules, ways)) = self.exits(id, 0) else {
            return;
        };
        let class = Class {
            rules,
            depth: 0,
            carried: Vec::new(),
        };
        let class = self.give_class(id, class, None);
        self.automaton.contexts[id].reduction = Some(Reduction {
            terminals: self.places.no_terminals(),
            class,
            ways,
            conflict: None,
        });
    }

    #[inline(always)]
    fn can_end(&self, member: Member) -> bool {
        !member.is_spent && !self.places[member.place].exits.is_empty()
    }

    /// The rules that can end in the group at `depth`, with a way for each.
    fn exits(&mut self, id: ContextId, depth: u16) -> Option<(RulesId, Vec<Way>)> {
        let (mut rules, mut ways) = (Vec::new(), Vec::new());
        for (rank, &member) in self.subsets[id].iter().enumerate() {
            if member.depth != depth || !self.can_end(member) {
                continue;
            }
            let place = &self.places[member.place];
            for &gap in &place.exits {
                // Members are sorted, so all the exits of one rule come together.
                if rules.last() == Some(&place.rule) {
                    self.clashes.push(Clash {
                        birth: self.automaton.contexts[id].birth,
                        place: member.place,
                        depth,
                    });
                    continue;
                }
                let source = Source::Rank(rank as u32);
                rules.push(place.rule);
                ways.push(Way { source, gap });
            }
        }
        // The end of a root is the end of the parse.
        if self.places.network.roots.contains(rules.first()?) {
            return None;
        }
        Some((self.rule_sets.intern(rules), ways))
    }

    /// Numbers `class`, and sends it to the callers of its group in `context`.
    fn give_class(
        &mut self,
        context: ContextId,
        class: Class,
        conflict: Option<Conflict>,
    ) -> ClassId {
        let group = self.context_nodes[context].members.group(class.depth);
        let id = self.classes.intern(class);
        if id.index() == self.class_nodes.len() {
            let nodes = self.nodes(&self.classes[id].carried.clone());
            self.class_nodes.push(nodes);
            self.class_births.push(ClassBirth { context, conflict });
        }
        self.origins.give(group.expect("the group can end"), id);
        id
    }

    /// Chooses between shifting, reducing, carrying and dropping, for the lookaheads so far.
    pub(super) fn decide(&mut self, id: ContextId) {
        let members = self.subsets[id].clone();
        let (older, youngest) = members.split_at(members.partition_point(|it| it.depth > 0));
        let (ends, older_ends) = (
            self.ends(id, older.len(), youngest),
            self.ends(id, 0, older),
        );
        let mut suits_youngest = self.first(youngest);
        let mut suits_older = self.first(older);
        suits_older.add(&older_ends);

        let mut conflicts = ends.and(&suits_youngest);
        conflicts.add(&ends.and(&suits_older));
        conflicts.add(&older_ends.and(&suits_youngest));
        suits_youngest.add(&ends);

        let carries = self.carries(id, &members, &conflicts);
        let context = &mut self.automaton.contexts[id];
        context.carries = carries;
        if let Some(reduction) = &mut context.reduction {
            reduction.terminals = ends.without(&conflicts);
        }
        if let Some(rest) = &mut context.rest {
            rest.terminals = suits_older.without(&suits_youngest);
        }
    }

    /// The terminals before which some of `members` can end. The first has the rank `start`.
    fn ends(&self, id: ContextId, start: usize, members: &[Member]) -> Terminals {
        let lookaheads = self.context_nodes[id].members.lookaheads.plus(start);
        let mut ends = self.places.no_terminals();
        for (place, &member) in members.iter().enumerate() {
            if self.can_end(member) {
                ends.add(&self.lookaheads[lookaheads.plus(place)]);
            }
        }
        ends
    }

    /// The reductions for `conflicts`. Terminals that suit the same members share one.
    fn carries(
        &mut self,
        id: ContextId,
        members: &[Member],
        conflicts: &Terminals,
    ) -> Vec<Reduction> {
        let (mut carries, mut left) = (Vec::new(), conflicts.clone());
        while let Some(terminal) = left.first() {
            let alike = self.alike(id, members, terminal, &left);
            left = left.without(&alike);
            carries.extend(self.carry(id, members, alike));
        }
        carries
    }

    /// The terminals `among` some that each member takes just as it takes `terminal`.
    fn alike(
        &self,
        id: ContextId,
        members: &[Member],
        terminal: TerminalId,
        among: &Terminals,
    ) -> Terminals {
        let mut alike = among.clone();
        let mut agree_on = |set: &Terminals| {
            alike = if set.contains(terminal) {
                alike.and(set)
            } else {
                alike.without(set)
            };
        };
        let lookaheads = self.context_nodes[id].members.lookaheads;
        for (rank, &member) in members.iter().enumerate() {
            agree_on(&self.places[member.place].first);
            if self.can_end(member) {
                agree_on(&self.lookaheads[lookaheads.plus(rank)]);
            }
        }
        alike
    }

    /// The reduction for a conflict on `terminals`, which are alike, unless it is excused.
    fn carry(
        &mut self,
        context: ContextId,
        members: &[Member],
        terminals: Terminals,
    ) -> Option<Reduction> {
        let terminal = terminals.first()?;
        let lookaheads = self.context_nodes[context].members.lookaheads;
        let ends = |rank: usize| {
            self.can_end(members[rank]) && self.lookaheads[lookaheads.plus(rank)].contains(terminal)
        };
        let ending = (0..members.len()).rfind(|rank| ends(*rank));
        let ending = members[ending.expect("in a conflict some member ends")];
        if self.is_excused(ending) {
            return None;
        }

        let (mut carried, mut ranks, mut rival) = (Vec::new(), Vec::new(), None);
        for (rank, &member) in members.iter().enumerate() {
            let place = &self.places[member.place];
            // An older group's turn to end comes later, when this one's result has joined it.
            let ends_later = member.depth > ending.depth && ends(rank);
            if ends_later || place.first.contains(terminal) {
                let is_spent = !ends_later && !place.exits.is_empty();
                carried.push(Member { is_spent, ..member });
                ranks.push(rank);
                // A member that began elsewhere tells more than one of the same group.
                if rival.is_none() || member.depth != ending.depth {
                    let ends = ends_later;
                    rival = Some(Reading { member, ends });
                }
            }
        }
        let ending = Reading {
            member: ending,
            ends: true,
        };
        let conflict = Conflict {
            context,
            terminal,
            readings: [ending, rival.expect("in a conflict another member goes on")],
        };

        let depth = ending.member.depth;
        let (rules, mut ways) = self.exits(context, depth)?;
        let class = Class {
            rules,
            depth,
            carried,
        };
        let class = self.give_class(context, class, Some(conflict));
        self.connect_carried(context, class, &ranks);
        for rank in ranks {
            let (source, gap) = (Source::Rank(rank as u32), GapId::EMPTY);
            ways.push(Way { source, gap });
        }
        Some(Reduction {
            terminals,
            class,
            ways,
            conflict: Some(conflict),
        })
    }

    /// Makes the members that `class` carries continue those of `context` at `ranks`.
    fn connect_carried(&mut self, context: ContextId, class: ClassId, ranks: &[usize]) {
        let from = &mut self.context_nodes[context];
        if from.carried.contains(&class) {
            return;
        }
        from.carried.push(class);
        let (from, to) = (&from.members, &self.class_nodes[class]);
        for (place, &member) in self.classes[class].carried.iter().enumerate() {
            let lookahead = from.lookaheads.plus(ranks[place]);
            self.lookaheads.flow(lookahead, to.lookaheads.plus(place));
            self.origins
                .connect(to.group_of(member), from.group_of(member));
        }
    }
}
