//! Elements to edges, with the marks that name children and make values.

use super::alternatives::Scope;
use super::plan::{Argument, StackAction, StackType};
use super::{Lowering, nonterminal_of};
use crate::collections::graph::set;
use crate::grammar::{Element, ElementKind, RuleId, bound};
use crate::network::marks::{Child, Frame, GapId, Mark, StackId};
use crate::network::{Draft, StateId, Symbol, TerminalId};

/// What is asked of an element.
#[derive(Clone, Default)]
pub struct Want<'g> {
    /// Whether it leaves its value on its stack.
    pub value: bool,
    /// The bindings around it, which name its children.
    pub names: Vec<&'g str>,
}

impl<'g> Want<'g> {
    pub fn with_value(&self, value: bool) -> Self {
        Self {
            value,
            names: self.names.clone(),
        }
    }

    pub fn inside(mut self, element: &'g Element) -> Self {
        self.names.extend(
            element
                .binding
                .as_ref()
                .map(|binding| binding.text.trim_start_matches("r#")),
        );
        self
    }
}

impl<'g> Lowering<'g> {
    /// Adds `element` after the state `at`, and returns the state after it.
    pub(super) fn element(
        &mut self,
        draft: &mut Draft,
        at: StateId,
        element: &'g Element,
        want: Want<'g>,
    ) -> StateId {
        let want = want.inside(element);
        let stack = want.value.then(|| self.stack_of(element));
        match &element.kind {
            ElementKind::Token(token) => {
                let at = draft.read(at, Symbol::Terminal(TerminalId(token.0)), element.span);
                let mut marks = Vec::from_iter(self.field(Child::Token, &want));
                marks.extend(stack.map(|stack| self.apply(StackAction::Text(stack))));
                self.mark(draft, at, &marks)
            }
            ElementKind::Rule(rule) => {
                let at = draft.read(at, Symbol::Call(nonterminal_of(*rule)), element.span);
                let marks = self.after_call(*rule, &want);
                self.mark(draft, at, &marks)
            }
            ElementKind::Not(token) => draft.pass(at, self.gaps.forbidding(vec![*token])),
            ElementKind::Optional(item) => {
                let (mut some, mut none) = (Vec::new(), Vec::new());
                if let Some(stack) = stack {
                    let from = self.stack_of(item);
                    some.push(self.apply(StackAction::Some(from, stack)));
                    none.push(self.apply(StackAction::None(stack)));
                }
                let present = self.element(draft, at, item, want);
                let end = self.mark(draft, present, &some);
                draft.link(at, self.gaps.of(&none), end);
                end
            }
            ElementKind::Repeat {
                item,
                separator,
                at_least_one,
            } => {
                let (mut begin, mut end) = (Vec::new(), Vec::new());
                if let Some(stack) = stack {
                    let from = self.stack_of(item);
                    begin.push(Mark::Begin(from, false));
                    end.push(Mark::End(
                        self.plan.actions.intern(StackAction::List(from, stack)),
                    ));
                }
                let at = self.mark(draft, at, &begin);
                let before = draft.pass(at, GapId::EMPTY);
                let after = self.element(draft, before, item, want);
                let again = separator
                    .as_ref()
                    .map_or(after, |it| self.element(draft, after, it, Want::default()));
                draft.link(again, GapId::EMPTY, before);
                let done = draft.pass(after, GapId::EMPTY);
                if !at_least_one {
                    draft.link(at, GapId::EMPTY, done);
                }
                self.mark(draft, done, &end)
            }
            ElementKind::Group(choices) => {
                let end = draft.state();
                for choice in choices {
                    let scope = self.choice_scope(element, choice, &want);
                    let mut after = at;
                    if !scope.opening.is_empty() {
                        after = self.mark(draft, at, &scope.opening);
                    }
                    for (element, want) in choice.iter().zip(scope.wants) {
                        after = self.element(draft, after, element, want);
                    }
                    after = self.mark(draft, after, &scope.closing);
                    draft.link(after, GapId::EMPTY, end);
                }
                end
            }
        }
    }

    /// The scope of one alternative of `group`. `want` is what is asked of the group.
    pub(super) fn choice_scope(
        &mut self,
        group: &Element,
        elements: &'g [Element],
        want: &Want<'g>,
    ) -> Scope<'g> {
        let of_element = |it: &Element| want.with_value(want.value && it.binding.is_some());
        let mut scope = Scope {
            opening: Vec::new(),
            wants: Vec::from_iter(elements.iter().map(of_element)).into_iter(),
            closing: Vec::new(),
        };
        if !want.value {
            return scope;
        }

        let result = self.stack_of(group);
        let parts: Vec<_> = bound(elements).map(|part| self.stack_of(part)).collect();
        let is_one_token = matches!(elements, [it] if matches!(it.kind, ElementKind::Token(_)));
        // The stack that this alternative's value is made on, and the action if it needs a frame.
        let (made_on, framed) = match parts[..] {
            [] if is_one_token => {
                scope.closing.push(self.apply(StackAction::Text(result)));
                (result, None)
            }
            [] => (result, Some(StackAction::Text(result))),
            [only] => (only, None),
            _ => {
                let tuple = self.plan.stack_of(StackType::Tuple(parts.clone()));
                (tuple, Some(StackAction::Tuple(parts, tuple)))
            }
        };
        if let Some(action) = framed {
            scope.opening.push(Mark::Open(Frame::Group));
            let action = self.plan.actions.intern(action);
            scope.closing.push(Mark::CloseGroup(action));
        }
        if made_on != result {
            let action = StackAction::Move(Argument::Stack(made_on), result, group.span);
            scope.closing.push(self.apply(action));
        }
        scope
    }

    /// The marks after a match of `rule`, which name its node and drop a value that is not wanted.
    pub(super) fn after_call(&mut self, rule: RuleId, want: &Want<'g>) -> Vec<Mark> {
        let mut marks = Vec::from_iter(self.field(Child::Node, want));
        if !want.value
            && let Some(stack) = self.plan.rule_stacks[rule]
        {
            marks.push(self.apply(StackAction::Drop(stack)));
        }
        marks
    }

    fn field(&mut self, child: Child, want: &Want<'g>) -> Option<Mark> {
        let names = set(want.names.iter().map(|name| name.to_string()));
        (!names.is_empty()).then(|| Mark::Field(child, self.plan.fields.intern(names)))
    }

    pub(super) fn stack_of(&mut self, element: &Element) -> StackId {
        let value = self
            .grammar
            .value_type(element)
            .expect("the checks give a value to each element that needs one");
        self.plan.stack(self.grammar, &value)
    }

    pub(super) fn apply(&mut self, action: StackAction) -> Mark {
        Mark::Apply(self.plan.actions.intern(action))
    }

    pub(super) fn mark(&mut self, draft: &mut Draft, at: StateId, marks: &[Mark]) -> StateId {
        draft.pass(at, self.gaps.of(marks))
    }
}
