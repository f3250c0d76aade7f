//! Precedence levels, with the trees that yacc's declarations give.

use super::elements::Want;
use super::{Lowering, Recipe};
use crate::collections::index::ids;
use crate::collections::intern::Interner;
use crate::grammar::{Alternative, Associativity, ElementKind, Rule, RuleId};
use crate::network::marks::{Child, Frame, GapId, Key, Mark};
use crate::network::{Draft, Growth, Network, Nonterminal, NonterminalId, StateId, TooLarge};

/// How to write precedence levels in a network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Levels {
    /// As a ladder of rules.
    Expanded,
    /// As a loop over operands and operators, which defers each operator until a looser one comes.
    Looped,
}

ids! {
    /// The loosest levels allowed down the left and the right edge of an operand.
    BoundsId;
    /// The levels whose operator is waiting with only tighter ones above it.
    WaitingId;
}

/// The loosest level that an operator's left and right operand may have on the edge that touches
/// it.
pub fn operand_levels(rule: &Rule, level: usize) -> (usize, usize) {
    match rule.levels[level] {
        Some(Associativity::Left) => (level, level + 1),
        Some(Associativity::Right) => (level + 1, level),
        Some(Associativity::Neither) => (level + 1, level + 1),
        None => (level, level),
    }
}

/// Whether an operator has a `!token` on the far side of an operand, or is nothing but its operand.
fn is_irregular(own: RuleId, alternative: &Alternative) -> bool {
    let (left, right) = alternative.operands(own);
    let is_not = |end: Option<&crate::grammar::Element>| {
        end.is_some_and(|it| matches!(it.kind, ElementKind::Not(_)))
    };
    left && (is_not(alternative.elements.first()) || alternative.matching().count() == 1)
        || right && is_not(alternative.elements.last())
}

impl Lowering<'_> {
    /// Gives `network` the rule `own`, which has levels.
    pub(super) fn levels(
        &mut self,
        own: RuleId,
        levels: Levels,
        network: &mut Network,
        growth: &mut Growth,
    ) -> Result<(), TooLarge> {
        let alternatives = &self.grammar.rules[own].alternatives;
        if levels == Levels::Expanded
            || alternatives
                .iter()
                .any(|alternative| is_irregular(own, alternative))
        {
            return self.ladder(own, network, growth);
        }
        network.rules[NonterminalId(own.0)] = self.operator_loop(own)?;
        growth.count(&network.rules[NonterminalId(own.0)])
    }

    /// One rule for each pair of bounds on an operand's edges. Two bounds are needed because a
    /// loose prefix operator may end a tight operand, and a loose postfix one may begin it.
    fn ladder(
        &mut self,
        own: RuleId,
        network: &mut Network,
        growth: &mut Growth,
    ) -> Result<(), TooLarge> {
        let rule = &self.grammar.rules[own];
        let loosest = |shape, from: usize, cap: usize| {
            let fitting = rule
                .alternatives
                .iter()
                .filter(|it| it.operands(own) == shape && it.level >= from);
            fitting.map(|it| it.level).fold(cap.max(from), usize::min)
        };
        let tighten = |left, right| {
            (
                loosest((true, false), left, right),
                loosest((false, true), right, left),
            )
        };
        let base = network.rules.len() as u32 - 1;
        let nonterminal = |id: BoundsId| NonterminalId(if id.0 == 0 { own.0 } else { base + id.0 });

        let mut bounds = Interner::<BoundsId, (usize, usize)>::starting_with((0, 0));
        let mut seen = 0;
        while let Some((id, (left, right))) = bounds.next_after(&mut seen) {
            let mut draft = Draft::new(own);
            for (index, alternative) in rule.alternatives.iter().enumerate() {
                let (has_left, has_right) = alternative.operands(own);
                if has_left && alternative.level < left || has_right && alternative.level < right {
                    continue;
                }
                let (before, after) = operand_levels(rule, alternative.level);
                let operands = [
                    has_left.then(|| nonterminal(bounds.intern(tighten(left, before)))),
                    has_right.then(|| nonterminal(bounds.intern(tighten(after, right)))),
                ];
                self.alternative(
                    &mut draft,
                    (StateId::START, Draft::EXIT),
                    own,
                    index,
                    operands,
                )?;
            }
            let lowered = draft.finish(&mut self.gaps)?;
            growth.count(&lowered)?;
            match id.0 {
                0 => network.rules[nonterminal(id)] = lowered,
                _ => network.rules.push(lowered),
            }
        }
        Ok(())
    }

    /// Operator-precedence parsing as marks. States need only know of a waiting operator where
    /// meeting another of its level is an error (`%nonassoc`) or an ambiguity (no
    /// associativity).
    fn operator_loop(&mut self, own: RuleId) -> Result<Nonterminal, TooLarge> {
        let rule = &self.grammar.rules[own];
        let unwind_to =
            |level: usize| (rule.levels.len() > level).then(|| Mark::Unwind(key(rule, level)));
        let is_tracked = |level: usize| {
            matches!(rule.levels[level], None | Some(Associativity::Neither))
                && rule
                    .alternatives
                    .iter()
                    .any(|it| it.level == level && it.operands(own).0)
        };
        let mut draft = Draft::new(own);
        let mut waiting = Interner::<WaitingId, Vec<usize>>::starting_with(Vec::new());
        // For each waiting set, the states before and after an operand.
        let mut places = vec![(draft.pass(StateId::START, GapId::EMPTY), draft.state())];
        let mut seen = 0;
        while let Some((id, levels)) = waiting.next_after(&mut seen) {
            if seen > 256 {
                return Err(TooLarge {
                    rule: own,
                    what: "more than 8 levels that do not associate",
                });
            }
            let (before, after) = places[id.0 as usize];
            draft.link(after, self.gaps.of(unwind_to(0).as_slice()), Draft::EXIT);
            for (index, alternative) in rule.alternatives.iter().enumerate() {
                let (level, (has_left, has_right)) = (alternative.level, alternative.operands(own));
                if !has_left && !has_right {
                    self.alternative(&mut draft, (before, after), own, index, [None; 2])?;
                    continue;
                }
                let mut start = before;
                if has_left {
                    let meets_own_level = levels.contains(&level);
                    if meets_own_level && rule.levels[level].is_some() {
                        continue;
                    }
                    start = self.mark(
                        &mut draft,
                        after,
                        unwind_to(operand_levels(rule, level).0).as_slice(),
                    );
                    if meets_own_level {
                        draft.link(after, self.gaps.of(unwind_to(level + 1).as_slice()), start);
                    }
                }
                let mut still: Vec<usize> = levels
                    .iter()
                    .copied()
                    .filter(|looser| *looser < level)
                    .collect();
                still.extend((has_right && is_tracked(level)).then_some(level));
                let next = waiting.intern(still).0 as usize;
                if next == places.len() {
                    places.push((draft.state(), draft.state()));
                }
                let end = if has_right {
                    places[next].0
                } else {
                    places[next].1
                };
                self.operator(&mut draft, (start, end), own, index);
            }
        }
        draft.finish(&mut self.gaps)
    }

    /// Adds what stands between an operator's outer operands.
    fn operator(
        &mut self,
        draft: &mut Draft,
        (mut at, end): (StateId, StateId),
        own: RuleId,
        index: usize,
    ) {
        let rule = &self.grammar.rules[own];
        let alternative = &rule.alternatives[index];
        let (has_left, has_right) = alternative.operands(own);
        let Recipe { label, values } = self.recipe(own, index);
        let mut elements = alternative.elements.iter().zip(values);

        let mut opening = vec![Mark::Open(Frame::Node)];
        if let Some((operand, value)) = has_left.then(|| elements.next()).flatten() {
            opening = vec![Mark::Wrap(Frame::Node, Child::Node)];
            opening.extend(self.after_operand(own, operand, value));
        }
        let right = has_right.then(|| elements.next_back()).flatten();
        at = self.mark(draft, at, &opening);
        for (element, value) in elements {
            at = self.element(
                draft,
                at,
                element,
                Want {
                    value,
                    names: Vec::new(),
                },
            );
        }
        let mut closing = right.map_or(Vec::new(), |(operand, value)| {
            self.after_operand(own, operand, value)
        });
        closing.push(Mark::Close(label));
        let mut gap = self.gaps.of(&closing);
        if has_right {
            gap = self.gaps.defer(vec![gap], key(rule, alternative.level));
        }
        draft.link(at, gap, end);
    }
}

fn key(rule: &Rule, level: usize) -> Key {
    Key::Level((rule.levels.len() - 1 - level) as u32)
}
