//! Says why a construction gave no parser, with text that shows it.

use rustc_hash::FxHashSet;

use super::automaton::{Birth, Conflict, ContextId, Reading};
use super::build::{Built, Clash, Stop};
use super::chart::{Chart, Item};
use super::history::History;
use super::places::{PlaceId, Places};
use crate::collections::graph::set;
use crate::diagnostic::Span;
use crate::grammar::{RuleId, TokenId};
use crate::network::shortest::{Ambiguous, Shortest};
use crate::network::{Edge, NonterminalId, Symbol, TerminalId, TooLarge};

/// How many clashes get a sentence. Many have one cause.
const MOST_CLASHES: usize = 24;

/// How many kinds of conflict in one history are checked on their text, and how many of each kind.
const MOST_CONFLICTS: usize = 8;

/// Why a network has no automaton.
pub enum Obstacle {
    /// These sentences have two derivations.
    Ambiguous(Vec<Ambiguous>),
    /// Two readings can go on side by side for ever, and differ in how deep they nest.
    Divergence(Box<Divergence>),
    /// It outgrew a limit.
    TooLarge(TooLarge),
}

/// What may end a divergence, and what to report if nothing does.
pub struct Divergence {
    /// Its conflicts that merged lookaheads may have made: a rule, and a token it may end before.
    pub doubtful: Vec<(RuleId, TerminalId)>,
    /// Whether some text has the conflict that recurs most. The grammar is then not LR(1).
    pub is_real: bool,
    /// The rules whose handles pile up.
    pub nested: Vec<NonterminalId>,
    /// The rules that end or go on at its conflicts, those most to blame first.
    pub rivals: Vec<NonterminalId>,
    /// Where its readings part, if some text was found to show that.
    pub dilemma: Option<Dilemma>,
    /// How much work the construction took. See [`super::MAX_WORK`].
    pub work: usize,
}

/// Two sentences that agree up to a point, and already differ in their trees.
#[derive(Clone, Debug)]
pub struct Dilemma {
    /// Their start rule.
    pub start: RuleId,
    /// How many tokens stand before the point. The next is the same in both, too.
    pub point: usize,
    /// The two.
    pub sides: [Side; 2],
}

/// One sentence of a [`Dilemma`].
#[derive(Clone, Debug)]
pub struct Side {
    /// Its tokens, without the end of the input.
    pub tokens: Vec<TokenId>,
    /// A rule that only this side has just so.
    pub rule: RuleId,
    /// The tokens which that rule matches. They reach the point at least.
    pub matched: std::ops::Range<usize>,
    /// The last element before the point if the rule ends there, and otherwise the next.
    pub site: Span,
}

/// Looks into a construction that failed.
pub struct Inquiry<'a> {
    built: &'a Built,
    places: &'a Places<'a>,
    shortest: Shortest<'a>,
}

impl<'a> Inquiry<'a> {
    pub fn new(built: &'a Built, places: &'a Places) -> Self {
        Self {
            built,
            places,
            shortest: Shortest::new(places.network),
        }
    }

    pub fn obstacle(&self) -> Obstacle {
        let sentences = self.ambiguous_sentences();
        if !sentences.is_empty() {
            return Obstacle::Ambiguous(sentences);
        }
        match (self.built.stop, self.built.clashes.first()) {
            (Some(Stop::TooDeep(context)), _) => {
                Obstacle::Divergence(self.too_deep(context).into())
            }
            (Some(Stop::TooLarge), _) | (_, None) => {
                let what = "more than 60,000 parser states or 4,000,000 transitions";
                Obstacle::TooLarge(TooLarge::of_grammar(self.places.network, what))
            }
            // No text was found for it, so it may come from a conflict that no input has.
            (_, Some(clash)) => {
                let history = self.built.input(clash.birth, self.places);
                Obstacle::Divergence(self.divergence(&history, Vec::new()).into())
            }
        }
    }

    /// A sentence for each kind of clash that real text has, shortest first.
    fn ambiguous_sentences(&self) -> Vec<Ambiguous> {
        let mut places = FxHashSet::default();
        let distinct = self
            .built
            .clashes
            .iter()
            .filter(|it| places.insert(it.place));
        let mut sentences = Vec::new();
        for clash in distinct.take(MOST_CLASHES) {
            if let Some(sentence) = self.sentence(clash)
                && !sentences.contains(&sentence)
            {
                sentences.push(sentence);
            }
        }
        // An ambiguous operator diverges too, and a dive may get there before any clash.
        if sentences.is_empty()
            && let Some(Stop::TooDeep(context)) = self.built.stop
        {
            sentences.extend(self.ambiguity_before(self.built.automaton.contexts[context].birth));
        }
        sentences.sort_by_key(|sentence| sentence.tokens.len());
        sentences
    }

    fn sentence(&self, clash: &Clash) -> Option<Ambiguous> {
        // Without carrying, every member of a context is as real as the context's text.
        let mut births = self.built.class_births.iter();
        if births.any(|birth| birth.conflict.is_some()) {
            return self.ambiguity_before(clash.birth);
        }
        let handle = self.built.handle(clash.birth, clash.depth, self.places);
        Some(self.completed(clash.place, handle.text))
    }

    /// An ambiguous sentence, if a part of the text that leads to `birth` has two derivations.
    fn ambiguity_before(&self, birth: Birth) -> Option<Ambiguous> {
        let History { text, root, .. } = self.built.input(birth, self.places);
        let (item, end) = Chart::new(self.places, root?, &text)?.twice?;
        Some(self.completed(item.place, text[item.origin..end].to_vec()))
    }

    fn completed(&self, place: PlaceId, text: Vec<TerminalId>) -> Ambiguous {
        let place = &self.places[place];
        self.shortest.ambiguous(place.rule, place.state, text)
    }

    fn too_deep(&self, id: ContextId) -> Divergence {
        let context = &self.built.automaton.contexts[id];
        let depth = context.members[0].depth;
        // The callers near either end may have nothing to do with the pile.
        let mut nested = Vec::new();
        for middle in (depth / 2).saturating_sub(4)..depth.min(depth / 2 + 4) {
            let handle = self.built.handle(context.birth, middle, self.places);
            let (Some(caller), Some(&first)) = (handle.caller, handle.text.first()) else {
                continue;
            };
            for member in &self.built.automaton.contexts[caller].members {
                let place = &self.places[member.place];
                if member.depth == 0 && place.first.contains(first) {
                    nested.push(place.rule);
                }
            }
        }
        let history = self.built.handle(context.birth, depth, self.places);
        self.divergence(&history, set(nested))
    }

    fn divergence(&self, history: &History, nested: Vec<NonterminalId>) -> Divergence {
        let mut doubtful = Vec::new();
        let (mut dilemma, mut is_real, mut rivals) = (None, None, Vec::new());
        for conflict in self.by_blame(&history.conflicts).take(MOST_CONFLICTS) {
            let found = self.shortest_dilemma(&conflict);
            is_real.get_or_insert(found.is_some());
            for reading in conflict.readings {
                let rule = self.places[reading.member.place].rule;
                if !rivals.contains(&rule) {
                    rivals.push(rule);
                }
            }
            match found {
                Some(found) if spans_groups(&conflict) => _ = dilemma.get_or_insert(found),
                Some(_) => {}
                None => {
                    let ending = conflict.readings.iter().filter(|reading| reading.ends);
                    doubtful.extend(ending.map(|it| (self.rule_of(it), conflict.terminal)));
                }
            }
        }
        let mut others = history.overlap.iter().chain(history.conflicts.last());
        Divergence {
            doubtful,
            is_real: is_real.unwrap_or(false),
            nested,
            rivals,
            work: self.built.work,
            dilemma: dilemma.or_else(|| others.find_map(|it| self.shortest_dilemma(it))),
        }
    }

    /// The first conflict of each kind. A kind that comes again and again is what piles up.
    fn by_blame(&self, conflicts: &[Conflict]) -> impl Iterator<Item = Conflict> {
        let kind = |it: &Conflict| (it.readings[0].member.place, it.terminal);
        let mut kinds = Vec::<(Conflict, usize)>::new();
        for conflict in conflicts {
            match kinds.iter_mut().find(|it| kind(&it.0) == kind(conflict)) {
                Some((_, count)) => *count += 1,
                None => kinds.push((*conflict, 1)),
            }
        }
        kinds.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
        kinds.into_iter().map(|(conflict, _)| conflict)
    }

    fn rule_of(&self, reading: &Reading) -> RuleId {
        self.places.network.rules[self.places[reading.member.place].rule].origin
    }

    /// The dilemma of the first conflict like `conflict` that has one. Those that were found early
    /// have short texts.
    fn shortest_dilemma(&self, conflict: &Conflict) -> Option<Dilemma> {
        let kind = |it: &Conflict| {
            let sides = it.readings.map(|side| (self.rule_of(&side), side.ends));
            (sides, spans_groups(it))
        };
        let contexts = self.built.automaton.contexts.iter();
        let all = contexts
            .flat_map(|it| &it.carries)
            .flat_map(|it| &it.conflict);
        let alike = all.filter(|it| kind(it) == kind(conflict));
        let mut candidates = alike.take(MOST_CONFLICTS).chain([conflict]);
        candidates.find_map(|it| self.dilemma(it))
    }

    /// A sentence for each reading, if the text of the conflict's context allows both.
    fn dilemma(&self, conflict: &Conflict) -> Option<Dilemma> {
        let birth = self.built.automaton.contexts[conflict.context].birth;
        let History { text, root, .. } = self.built.input(birth, self.places);
        let mut chart = Chart::new(self.places, root?, &text)?;
        let mut side = |reading: Reading| {
            let Reading { member, ends } = reading;
            let own = self.built.handle(birth, member.depth, self.places).text;
            let item = Item {
                place: member.place,
                origin: text.len().checked_sub(own.len())?,
            };
            let rest = chart.completion(item, ends, conflict.terminal, &self.shortest)?;
            let tokens = self
                .places
                .network
                .tokens(&[&text[..], &rest.text].concat());
            Some(Side {
                rule: self.rule_of(&reading),
                matched: item.origin..tokens.len().min(text.len() + rest.own),
                site: self.site(reading, text.last().copied(), conflict.terminal)?,
                tokens,
            })
        };
        Some(Dilemma {
            sides: [side(conflict.readings[0])?, side(conflict.readings[1])?],
            start: self.places.network.rules[root?].origin,
            point: text.len(),
        })
    }

    /// The element that `reading` has just read if it ends, or else the one that reads `next`.
    fn site(&self, reading: Reading, last: Option<TerminalId>, next: TerminalId) -> Option<Span> {
        let place = &self.places[reading.member.place];
        let rule = &self.places.network.rules[place.rule];
        let edge = if reading.ends {
            let into = rule.edges().map(|(_, edge)| edge);
            let into = into.filter(|edge| edge.to == place.state);
            into.min_by_key(|edge| match edge.symbol {
                Symbol::Terminal(terminal) if Some(terminal) == last => 0,
                Symbol::Call(_) => 1,
                Symbol::Terminal(_) => 2,
            })
        } else {
            let reads = |edge: &&Edge| match edge.symbol {
                Symbol::Terminal(terminal) => terminal == next,
                Symbol::Call(callee) => self.places.start(callee).first.contains(next),
            };
            rule.states[place.state].edges.iter().find(reads)
        };
        Some(edge?.site)
    }
}

/// Whether the two readings began at different tokens. Only then can their handles pile up.
fn spans_groups(conflict: &Conflict) -> bool {
    conflict.readings[0].member.depth != conflict.readings[1].member.depth
}
