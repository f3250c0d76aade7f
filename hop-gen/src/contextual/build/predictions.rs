//! A *prediction* is what can begin where some rules are called. Many contexts call the same rules,
//! and share it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lookaheads::{LookaheadId, Lookaheads};
use crate::contextual::places::{PlaceId, Places};
use crate::network::marks::{GapId, Gaps};
use crate::network::{NonterminalId, TerminalId};

/// The first edge of a predicted rule.
#[derive(Clone, Copy)]
pub struct Opening {
    pub gap: GapId,
    pub to: PlaceId,
    /// That of the rule.
    pub lookahead: LookaheadId,
}

/// The rules that are called, and all that those can begin with.
pub struct Prediction {
    /// Sorted.
    pub called: Vec<NonterminalId>,
    lookaheads: FxHashMap<NonterminalId, LookaheadId>,
    /// The first edges that read a token, sorted by it.
    pub shifts: Vec<(TerminalId, Opening)>,
    /// The first edges that call each rule.
    calls: FxHashMap<NonterminalId, Vec<Opening>>,
}

/// A rule that a reduced handle matches.
#[derive(Clone, Copy)]
pub struct Match {
    pub rule: NonterminalId,
    /// The rank in the class of the rule that it copies, or of itself.
    pub rank: u32,
    /// The marks of the copy rules between the two.
    pub gap: GapId,
}

/// What a class is under a prediction.
#[derive(Default)]
pub struct Climb {
    /// Its rules, closed under copy rules and sorted. A `NAME` is thus at once an `expr`, however
    /// long the ladder between them.
    pub matches: Vec<Match>,
    /// The rules that begin with a match and go on, each with the rank in the class. The gaps
    /// include those of the match.
    pub openings: Vec<(Opening, u32)>,
    /// The last places of the rules that match in two ways.
    pub clashes: Vec<PlaceId>,
}

impl Climb {
    /// The match of `rule`, if it has one.
    #[inline(always)]
    pub fn match_of(&self, rule: NonterminalId) -> Option<&Match> {
        let place = self.matches.binary_search_by_key(&rule.0, |it| it.rule.0);
        Some(&self.matches[place.ok()?])
    }
}

impl Prediction {
    pub fn new(called: Vec<NonterminalId>, places: &Places, lookaheads: &mut Lookaheads) -> Self {
        let mut prediction = Self {
            lookaheads: FxHashMap::from_iter(called.iter().map(|it| (*it, lookaheads.add(1)))),
            shifts: Vec::new(),
            calls: FxHashMap::default(),
            called,
        };
        let mut pending = prediction.called.clone();
        while let Some(rule) = pending.pop() {
            let (start, lookahead) = (places.start(rule), prediction.lookaheads[&rule]);
            let opening = |gap, to| Opening { gap, to, lookahead };
            for step in &start.shifts {
                let opening = opening(step.gap, step.to);
                prediction.shifts.push((step.symbol, opening));
            }
            for step in &start.calls {
                let callee = step.symbol;
                prediction.lookaheads.entry(callee).or_insert_with(|| {
                    pending.push(callee);
                    lookaheads.add(1)
                });
                let openings = prediction.calls.entry(callee).or_default();
                openings.push(opening(step.gap, step.to));
                prediction.note_call(callee, step.to, lookahead, places, lookaheads);
            }
        }
        prediction.shifts.sort_by_key(|(terminal, _)| terminal.0);
        prediction
    }

    /// Lets `callee` be followed by all that follows a call which leads to `after`. `outer` is the
    /// lookahead of the calling rule.
    pub fn note_call(
        &self,
        callee: NonterminalId,
        after: PlaceId,
        outer: LookaheadId,
        places: &Places,
        lookaheads: &mut Lookaheads,
    ) {
        let (inner, after) = (self.lookaheads[&callee], &places[after]);
        lookaheads.include(inner, &after.first);
        if !after.exits.is_empty() {
            lookaheads.flow(outer, inner);
        }
    }

    /// The first edges that read `terminal`.
    pub fn shifts_of(&self, terminal: TerminalId) -> &[(TerminalId, Opening)] {
        let start = self.shifts.partition_point(|it| it.0.0 < terminal.0);
        let count = self.shifts[start..].partition_point(|it| it.0.0 == terminal.0);
        &self.shifts[start..start + count]
    }

    /// What a handle of `rules` is here.
    pub fn climb(&self, rules: &[NonterminalId], places: &Places, gaps: &mut Gaps) -> Climb {
        let mut climb = Climb::default();
        let mut matched = FxHashSet::default();
        for (rank, &rule) in (0..).zip(rules) {
            // Contexts are shared, so a class can reach a caller that wants only some of it.
            if self.lookaheads.contains_key(&rule) {
                let gap = GapId::EMPTY;
                climb.matches.push(Match { rule, rank, gap });
                matched.insert(rule);
            }
        }
        let mut seen = 0;
        while let Some(&Match { rule, rank, gap }) = climb.matches.get(seen) {
            seen += 1;
            for opening in self.calls.get(&rule).into_iter().flatten() {
                let (after, gap) = (&places[opening.to], gaps.join(gap, opening.gap));
                if after.goes_on() {
                    climb.openings.push((Opening { gap, ..*opening }, rank));
                }
                for &exit in &after.exits {
                    if matched.insert(after.rule) {
                        let (rule, gap) = (after.rule, gaps.join(gap, exit));
                        climb.matches.push(Match { rule, rank, gap });
                    } else {
                        climb.clashes.push(opening.to);
                    }
                }
            }
        }
        climb.matches.sort_by_key(|it| it.rule.0);
        climb
    }
}
