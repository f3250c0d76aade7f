//! Alternatives to edges, with the marks that make their nodes and run their actions.

use super::Lowering;
use super::elements::{Want, is_one_token};
use super::plan::{Argument, Label, StackAction};
use crate::diagnostic::Span;
use crate::grammar::{Alternative, Element, ElementKind, Part, RuleId, ValueType, bound};
use crate::levels::{Branch, Segment, Side};
use crate::network::marks::{Frame, GapId, Mark};
use crate::network::{Draft, NonterminalId, StateId, Symbol, TooLarge};

/// An alternative of a rule or a group, while its elements are being added.
pub(super) struct Scope<'g> {
    /// The marks before its elements.
    pub opening: Vec<Mark>,
    /// What is asked of each element that is still to come.
    pub wants: std::vec::IntoIter<Want<'g>>,
    /// The marks after them.
    pub closing: Vec<Mark>,
}

/// What one segment of a branch adds to an automaton.
pub(super) enum Lowered<'g> {
    Marks(Vec<Mark>),
    /// A call of the rule itself at this place, and then marks.
    Operand(Side, Span, Vec<Mark>),
    Element(&'g Element, Want<'g>),
}

/// The scopes that are open at one segment of a branch, outermost first.
pub(super) struct Scopes<'g>(Vec<Scope<'g>>);

impl<'g> Scopes<'g> {
    /// Opens the alternative of `own` that `branch` lies in, and returns the marks that do so.
    pub fn open(lowering: &mut Lowering<'g>, own: RuleId, branch: &Branch) -> (Self, Vec<Mark>) {
        let mut scope = lowering.alternative_scope(own, branch.alternative);
        let opening = std::mem::take(&mut scope.opening);
        (Self(vec![scope]), opening)
    }

    /// Goes past the next segment.
    pub fn pass(&mut self, lowering: &mut Lowering<'g>, segment: Segment<'g>) -> Lowered<'g> {
        match segment {
            Segment::Element(element) => Lowered::Element(element, self.next_want()),
            Segment::Operand(element, side) => {
                let ElementKind::Rule(own) = element.kind else {
                    unreachable!("an operand is a use of a rule")
                };
                let marks = lowering.after_call(own, &self.next_want().inside(element));
                Lowered::Operand(side, element.span, marks)
            }
            Segment::Enter(element, choice) => {
                let want = self.next_want().inside(element);
                let mut scope = lowering.inner_scope(element, choice, &want);
                let opening = std::mem::take(&mut scope.opening);
                self.0.push(scope);
                Lowered::Marks(opening)
            }
            Segment::Leave => Lowered::Marks(self.close()),
        }
    }

    /// Closes the innermost scope, and returns the marks that do so.
    pub fn close(&mut self) -> Vec<Mark> {
        let scope = self.0.pop().expect("a branch leaves only what it entered");
        debug_assert_eq!(scope.wants.len(), 0, "each element has a segment");
        scope.closing
    }

    fn next_want(&mut self) -> Want<'g> {
        let want = self.0.last_mut().and_then(|scope| scope.wants.next());
        want.expect("each segment has an element")
    }
}

impl<'g> Lowering<'g> {
    /// Adds a branch of `own` between two states, calling `operands` on its left and its right.
    pub(super) fn branch(
        &mut self,
        outer: &mut Draft,
        (from, to): (StateId, StateId),
        own: RuleId,
        branch: &Branch<'g>,
        operands: [NonterminalId; 2],
    ) -> Result<(), TooLarge> {
        // A draft of its own shows which edges come first, whatever options stand in front.
        let mut draft = Draft::new(own);
        let (mut scopes, opening) = Scopes::open(self, own, branch);
        let mut at = self.mark(&mut draft, StateId::START, &opening);
        for segment in &branch.segments {
            at = match scopes.pass(self, *segment) {
                Lowered::Marks(marks) => self.mark(&mut draft, at, &marks),
                Lowered::Operand(side, site, marks) => {
                    let called = draft.read(at, Symbol::Call(operands[side as usize]), site);
                    self.mark(&mut draft, called, &marks)
                }
                Lowered::Element(element, want) => self.element(&mut draft, at, element, want),
            };
        }
        draft.link(at, self.gaps.of(&scopes.close()), Draft::EXIT);

        let eager = draft.finish(&mut self.gaps)?;
        let start = self.copy_opening_late(outer, &eager, to);
        outer.link(from, GapId::EMPTY, start);
        Ok(())
    }

    /// The scope of one alternative of a rule or a group that is written out in its caller.
    fn inner_scope(&mut self, element: &'g Element, choice: usize, want: &Want<'g>) -> Scope<'g> {
        match &element.kind {
            ElementKind::Rule(rule) => {
                let mut scope = self.alternative_scope(*rule, choice);
                scope.closing.extend(self.after_call(*rule, want));
                scope
            }
            ElementKind::Group(choices) => self.choice_scope(element, &choices[choice], want),
            _ => unreachable!("only rules and groups are entered"),
        }
    }

    fn alternative_scope(&mut self, rule: RuleId, index: usize) -> Scope<'g> {
        let alternative = &self.grammar.rules[rule].alternatives[index];
        let Some(copied) = alternative.copied() else {
            return self.node_scope(rule, index);
        };
        let has_value = |part: &Part| self.grammar.part_type(*part).is_some();
        let wants = wants(
            alternative,
            alternative.yielded().filter(has_value).as_slice(),
        );
        let mut closing = Vec::from_iter(self.pass_on(rule, copied, alternative));
        closing.extend(self.plan.rule_catches[rule].map(Mark::Catch));
        Scope {
            opening: Vec::new(),
            wants,
            closing,
        }
    }

    /// The mark that hands the value of `copied` on as that of `rule`, unless it is in place.
    fn pass_on(&mut self, rule: RuleId, copied: RuleId, alternative: &Alternative) -> Option<Mark> {
        let from = self.plan.rule_stacks[copied]?;
        let action = match self.plan.rule_stacks[rule] {
            Some(to) if to == from => return None,
            Some(to) => StackAction::Move(Argument::Stack(from), to, alternative.span),
            None => StackAction::Drop(from),
        };
        Some(self.apply(action))
    }

    /// The scope of an alternative that makes a node.
    fn node_scope(&mut self, rule: RuleId, index: usize) -> Scope<'g> {
        let alternative = &self.grammar.rules[rule].alternatives[index];
        let result = self.plan.rule_stacks[rule];
        let mut used: Vec<Part> = match (&alternative.action, result) {
            (Some(_), _) => bound(&alternative.elements).collect(),
            (None, Some(_)) => Vec::from_iter(alternative.yielded()),
            (None, None) => Vec::new(),
        };
        let mut arguments = Vec::new();
        if let [only] = used[..]
            && self.is_whole_text(alternative, only)
        {
            if let ElementKind::Group(choices) = &only.element.kind {
                self.plan.joins_text |= !choices.iter().all(|it| is_one_token(it));
            }
            arguments.push(Argument::Matched);
            used.clear();
        }
        for &part in &used {
            arguments.push(Argument::Stack(self.stack_of_part(part)));
        }

        let action = match (&alternative.action, arguments.first(), result) {
            (Some(_), ..) => Some(StackAction::User(rule, index, arguments)),
            (None, Some(&from), Some(to)) if from != Argument::Stack(to) => {
                Some(StackAction::Move(from, to, alternative.span))
            }
            _ => None,
        };
        let label = Label {
            rule,
            alternative: index,
            action: action.map(|action| self.plan.actions.intern(action)),
        };
        Scope {
            opening: vec![Mark::Open(Frame::Node)],
            wants: wants(alternative, &used),
            closing: vec![Mark::Close(self.plan.labels.intern(label))],
        }
    }

    /// Whether `part` is all the text of `alternative`, which needs no stack.
    fn is_whole_text(&self, alternative: &Alternative, part: Part) -> bool {
        let picks_a_part = match &part.element.kind {
            ElementKind::Group(choices) => bound(&choices[0]).next().is_some(),
            _ => false,
        };
        alternative.matching().count() == 1
            && self.grammar.part_type(part) == Some(ValueType::Text)
            && !picks_a_part
    }
}

/// What a rule's alternative asks of its elements, if it has a use for these `parts`.
fn wants<'g>(alternative: &'g Alternative, parts: &[Part]) -> std::vec::IntoIter<Want<'g>> {
    let want = |element| Want::default().of(element, parts);
    Vec::from_iter(alternative.elements.iter().map(want)).into_iter()
}
