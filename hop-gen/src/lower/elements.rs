//! Elements to edges, with the marks that name children and make values.

use super::Lowering;
use super::plan::{Argument, StackAction, StackType};
use crate::collections::graph::set;
use crate::diagnostic::Span;
use crate::grammar::{Element, ElementKind, RuleId, bound};
use crate::network::marks::{Child, Frame, GapId, Mark, StackId};
use crate::network::{Draft, NonterminalId, StateId, Symbol, TerminalId};

/// What is asked of an element.
#[derive(Clone, Default)]
pub struct Want<'g> {
    /// Whether it leaves its value on its stack.
    pub value: bool,
    /// The bindings around it, which name its children.
    pub names: Vec<&'g str>,
}

impl<'g> Want<'g> {
    fn with_value(&self, value: bool) -> Self {
        Self {
            value,
            names: self.names.clone(),
        }
    }

    fn inside(mut self, element: &'g Element) -> Self {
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
                let at = draft.read(at, Symbol::Call(NonterminalId(rule.0)), element.span);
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
                    let after = self.choice(
                        draft,
                        at,
                        choice,
                        &want,
                        stack.map(|stack| (stack, element.span)),
                    );
                    draft.link(after, GapId::EMPTY, end);
                }
                end
            }
        }
    }

    /// Adds one alternative of a group. `result` has the stack for the group's value, and the
    /// group's place.
    fn choice(
        &mut self,
        draft: &mut Draft,
        mut at: StateId,
        elements: &'g [Element],
        want: &Want<'g>,
        result: Option<(StackId, Span)>,
    ) -> StateId {
        let mut closing = Vec::new();
        if let Some((stack, span)) = result {
            let parts: Vec<_> = bound(elements).map(|part| self.stack_of(part)).collect();
            let (made, action) = match (parts.as_slice(), elements) {
                (
                    [],
                    [
                        Element {
                            kind: ElementKind::Token(_),
                            ..
                        },
                    ],
                ) => {
                    closing.push(self.apply(StackAction::Text(stack)));
                    (stack, None)
                }
                ([], _) => (stack, Some(StackAction::Text(stack))),
                ([only], _) => (*only, None),
                _ => {
                    let tuple = self.plan.stack_of(StackType::Tuple(parts.clone()));
                    (tuple, Some(StackAction::Tuple(parts, tuple)))
                }
            };
            if let Some(action) = action {
                at = self.mark(draft, at, &[Mark::Open(Frame::Group)]);
                closing.push(Mark::CloseGroup(self.plan.actions.intern(action)));
            }
            if made != stack {
                closing.push(self.apply(StackAction::Move(Argument::Stack(made), stack, span)));
            }
        }
        for element in elements {
            at = self.element(
                draft,
                at,
                element,
                want.with_value(result.is_some() && element.binding.is_some()),
            );
        }
        self.mark(draft, at, &closing)
    }

    /// The marks after an operand that the caller reads itself.
    pub(super) fn after_operand(
        &mut self,
        rule: RuleId,
        element: &'g Element,
        value: bool,
    ) -> Vec<Mark> {
        self.after_call(
            rule,
            &Want {
                value,
                names: Vec::new(),
            }
            .inside(element),
        )
    }

    fn after_call(&mut self, rule: RuleId, want: &Want<'g>) -> Vec<Mark> {
        let mut marks = Vec::from_iter(self.field(Child::Node, want));
        let unwanted = self.plan.rule_stacks[rule].filter(|_| !want.value);
        marks.extend(unwanted.map(|stack| self.apply(StackAction::Drop(stack))));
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
