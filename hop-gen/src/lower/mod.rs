//! The checked grammar to its first network.

mod elements;
mod levels;
pub mod plan;

use rustc_hash::FxHashMap;

use elements::Want;
pub use levels::{Levels, operand_levels};
use plan::{Argument, Label, Plan, StackAction};

use crate::grammar::{Alternative, Element, ElementKind, Grammar, RuleId, ValueType, bound};
use crate::network::marks::{Child, Frame, Gap, GapId, Gaps, LabelId, Mark, StackId};
use crate::network::{
    Draft, Edge, Growth, Network, Nonterminal, NonterminalId, StateId, Symbol, Terminal,
    TerminalId, TooLarge,
};

/// Makes networks of one grammar, and keeps what their marks refer to.
pub struct Lowering<'g> {
    /// The grammar.
    pub grammar: &'g Grammar,
    /// The gaps of all its networks.
    pub gaps: Gaps,
    /// What the marks refer to.
    pub plan: Plan,
}

/// How an alternative makes its node and value.
struct Recipe {
    label: LabelId,
    /// For each element, whether its value goes on a stack.
    values: Vec<bool>,
}

impl<'g> Lowering<'g> {
    /// Starts on `grammar`.
    pub fn new(grammar: &'g Grammar) -> Self {
        Self {
            grammar,
            gaps: Gaps::default(),
            plan: Plan::new(grammar),
        }
    }

    /// The grammar as a trimmed network, still with its empty matches, copy rules and `!token`.
    pub fn network(&mut self, levels: Levels) -> Result<Network, TooLarge> {
        let grammar = self.grammar;
        let terminals = grammar
            .tokens
            .ids()
            .map(|token| Terminal { token, after: None })
            .collect();
        let rules = grammar
            .rules
            .ids()
            .map(|origin| Nonterminal {
                origin,
                states: Default::default(),
            })
            .collect();
        let mut network = Network {
            rules,
            roots: Vec::new(),
            terminals,
        };
        let mut growth = Growth::default();
        for (id, rule) in grammar.rules.entries() {
            if rule.levels.is_empty() {
                let mut draft = Draft::new(id);
                for index in 0..rule.alternatives.len() {
                    self.alternative(
                        &mut draft,
                        (StateId::START, Draft::EXIT),
                        id,
                        index,
                        [None; 2],
                    )?;
                }
                network.rules[NonterminalId(id.0)] = draft.finish(&mut self.gaps)?;
                growth.count(&network.rules[NonterminalId(id.0)])?;
            } else {
                self.levels(id, levels, &mut network, &mut growth)?;
            }
        }
        for start in grammar.starts() {
            let (mut draft, site) = (Draft::new(start), grammar.rules[start].span);
            let at = draft.read(StateId::START, Symbol::Call(NonterminalId(start.0)), site);
            let at = draft.read(at, Symbol::Terminal(TerminalId::END), site);
            draft.link(at, GapId::EMPTY, Draft::EXIT);
            let root = network.rules.add(draft.finish(&mut self.gaps)?);
            network.roots.push(root);
        }
        Ok(network.trimmed())
    }

    /// Adds an alternative between two states. `operands` are the rules to call for its first and
    /// last element.
    fn alternative(
        &mut self,
        outer: &mut Draft,
        (from, to): (StateId, StateId),
        rule: RuleId,
        index: usize,
        operands: [Option<NonterminalId>; 2],
    ) -> Result<(), TooLarge> {
        let alternative = &self.grammar.rules[rule].alternatives[index];
        let mut draft = Draft::new(rule);
        let (opening, values, closing) = match alternative.copied() {
            Some(copied) => (None, Vec::new(), self.pass_on(rule, copied, alternative)),
            None => {
                let Recipe { label, values } = self.recipe(rule, index);
                (
                    Some(Mark::Open(Frame::Node)),
                    values,
                    Some(Mark::Close(label)),
                )
            }
        };
        let mut at = self.mark(&mut draft, StateId::START, opening.as_slice());
        let ends = [
            alternative.matching().next(),
            alternative.matching().next_back(),
        ];
        for (place, element) in alternative.elements.iter().enumerate() {
            let value = values
                .get(place)
                .copied()
                .unwrap_or(opening.is_none() && self.has_value(element));
            let is_this =
                |end: &Option<&Element>| end.is_some_and(|end| std::ptr::eq(end, element));
            at = match ends
                .iter()
                .zip(operands)
                .find_map(|(end, operand)| operand.filter(|_| is_this(end)))
            {
                Some(operand) => {
                    let at = draft.read(at, Symbol::Call(operand), element.span);
                    let marks = self.after_operand(rule, element, value);
                    self.mark(&mut draft, at, &marks)
                }
                None => self.element(
                    &mut draft,
                    at,
                    element,
                    Want {
                        value,
                        names: Vec::new(),
                    },
                ),
            };
        }
        draft.link(at, self.gaps.of(closing.as_slice()), Draft::EXIT);

        let eager = draft.finish(&mut self.gaps)?.states;
        let mut is_first = eager[StateId::START].edges.iter();
        let mut detours = FxHashMap::default();
        let start = outer.copy_with(&eager, to, |outer, source, edge| {
            let edge = if is_first.next().is_some() {
                self.open_late(outer, &mut detours, rule, edge)
            } else {
                edge
            };
            outer.edge(source, edge);
        });
        outer.link(from, GapId::EMPTY, start);
        Ok(())
    }

    fn has_value(&self, element: &Element) -> bool {
        self.grammar.value_type(element).is_some()
    }

    /// The mark that hands the value of `copied` on as that of `rule`, unless it is in place
    /// already.
    fn pass_on(&mut self, rule: RuleId, copied: RuleId, alternative: &Alternative) -> Option<Mark> {
        let from = self.plan.rule_stacks[copied]?;
        match self.plan.rule_stacks[rule] {
            Some(to) if to == from => None,
            Some(to) => Some(self.apply(StackAction::Move(
                Argument::Stack(from),
                to,
                alternative.span,
            ))),
            None => Some(self.apply(StackAction::Drop(from))),
        }
    }

    fn recipe(&mut self, rule: RuleId, index: usize) -> Recipe {
        let alternative = &self.grammar.rules[rule].alternatives[index];
        let result = self.plan.rule_stacks[rule];
        let wanted: Vec<&Element> = match alternative.action {
            Some(_) => bound(&alternative.elements).collect(),
            None => alternative
                .yielded()
                .filter(|_| result.is_some())
                .into_iter()
                .collect(),
        };
        // Text that is the whole match needs no stack, unless a group's binding picks a part of it.
        let is_whole = |element: &Element| {
            alternative.matching().count() == 1
                && self.grammar.value_type(element) == Some(ValueType::Text)
                && !matches!(&element.kind, ElementKind::Group(choices) if bound(&choices[0]).next().is_some())
        };
        let whole = wanted.first().is_some_and(|element| is_whole(element));
        let arguments: Vec<_> = wanted
            .iter()
            .map(|element| {
                if whole {
                    Argument::Matched
                } else {
                    Argument::Stack(self.stack_of(element))
                }
            })
            .collect();
        let action = match (&alternative.action, arguments.first(), result) {
            (Some(_), ..) => Some(StackAction::User(rule, index, arguments)),
            (None, Some(&from), Some(to)) if from != Argument::Stack(to) => {
                Some(StackAction::Move(from, to, alternative.span))
            }
            _ => None,
        };
        let action = action.map(|action| self.plan.actions.intern(action));
        let is_wanted =
            |element: &Element| !whole && wanted.iter().any(|it| std::ptr::eq(*it, element));
        Recipe {
            label: self.plan.labels.intern(Label {
                rule,
                alternative: index,
                action,
            }),
            values: alternative.elements.iter().map(is_wanted).collect(),
        }
    }

    /// Moves the marks of an alternative's first edge to after its symbol, where that has the same
    /// effect. Edges that then go on alike share a state of `detours`.
    fn open_late(
        &mut self,
        draft: &mut Draft,
        detours: &mut FxHashMap<(GapId, StateId), StateId>,
        rule: RuleId,
        edge: Edge,
    ) -> Edge {
        let (child, stack) = match edge.callee() {
            // A rule beyond the user's is a part of this one's levels.
            Some(callee) => (
                Child::Node,
                *self
                    .plan
                    .rule_stacks
                    .get(callee.0 as usize)
                    .unwrap_or(&self.plan.rule_stacks[rule]),
            ),
            None => (Child::Token, None),
        };
        let Gap { marks, forbidden } = self.gaps[edge.gap].clone();
        let Some(late) = self.late_marks(&marks, child, stack) else {
            return edge;
        };
        let to = *detours
            .entry((self.gaps.of(&late), edge.to))
            .or_insert_with_key(|&(late, next)| {
                let detour = draft.state();
                draft.link(detour, late, next);
                detour
            });
        Edge {
            gap: self.gaps.forbidding(forbidden),
            to,
            ..edge
        }
    }

    /// Marks to follow a child with the effect of `marks` before it. `stack` is where the child
    /// leaves a value.
    fn late_marks(
        &self,
        marks: &[Mark],
        child: Child,
        stack: Option<StackId>,
    ) -> Option<Vec<Mark>> {
        let late = |(place, mark): (usize, &Mark)| match *mark {
            Mark::Open(frame) => Some(Mark::Wrap(frame, child)),
            Mark::Begin(items, _) => {
                let is_empty = matches!(marks.get(place + 1), Some(Mark::End(_)));
                Some(Mark::Begin(items, !is_empty && Some(items) == stack))
            }
            Mark::End(_) if matches!(marks[place - 1], Mark::Begin(..)) => Some(*mark),
            Mark::Apply(action) if matches!(self.plan.actions[action], StackAction::None(_)) => {
                Some(*mark)
            }
            _ => None,
        };
        marks.iter().enumerate().map(late).collect()
    }
}
