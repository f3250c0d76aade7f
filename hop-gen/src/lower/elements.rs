//! Elements to edges, with the marks that name children and make values.

use super::alternatives::Scope;
use super::plan::{Argument, StackAction, StackType};
use super::{Lowering, nonterminal_of};
use crate::collections::graph::set;
use crate::grammar::{Element, ElementKind, Part, RuleId, TokenId, bound};
use crate::network::marks::{ActionId, Child, Frame, GapId, Mark, StackId};
use crate::network::{Draft, StateId, Symbol, TerminalId};

/// What is asked of an element.
#[derive(Clone, Default)]
pub struct Want<'g> {
    /// Whether it leaves its value on its stack.
    pub value: bool,
    /// Whether it leaves its span on the stack of spans, once it has ended.
    pub span: bool,
    /// The bindings around it, which name its children.
    pub names: Vec<&'g str>,
}

impl<'g> Want<'g> {
    /// What is asked of `element`, which lies inside, if these `parts` are used.
    pub fn of(&self, element: &Element, parts: &[Part]) -> Self {
        let is_used = |is_span| {
            let mut own = parts.iter().filter(|it| std::ptr::eq(it.element, element));
            own.any(|part| part.is_span == is_span)
        };
        Self {
            value: is_used(false),
            span: is_used(true),
            names: self.names.clone(),
        }
    }

    pub fn inside(mut self, element: &'g Element) -> Self {
        if let Some(binding) = &element.binding {
            self.names.push(binding.text.trim_start_matches("r#"));
        }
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
                marks.extend(stack.map(|stack| self.token_value(*token, stack)));
                if want.span {
                    marks.push(Mark::Apply(self.span_action(StackAction::Span)));
                }
                self.mark(draft, at, &marks)
            }
            ElementKind::Rule(rule) => {
                let at = draft.read(at, Symbol::Call(nonterminal_of(*rule)), element.span);
                let marks = self.after_call(*rule, &want);
                self.mark(draft, at, &marks)
            }
            ElementKind::Not(token) => draft.pass(at, self.gaps.forbidding(vec![*token])),
            ElementKind::Optional(_) | ElementKind::Repeat { .. } if want.span => {
                let opened = self.mark(draft, at, &[Mark::Open(Frame::Group)]);
                let want = Want {
                    span: false,
                    ..want
                };
                let end = self.element(draft, opened, element, want);
                let action = self.span_action(StackAction::Span);
                self.mark(draft, end, &[Mark::CloseGroup(action)])
            }
            ElementKind::Optional(item) => self.optional(draft, at, item, want, stack),
            ElementKind::Repeat {
                item,
                separator,
                at_least_one,
            } => {
                let [begin, end] = self.list_marks(item, stack);
                let begun = self.mark(draft, at, &begin);
                let before_item = draft.pass(begun, GapId::EMPTY);
                let after_item = self.element(draft, before_item, item, want);
                let again = match separator {
                    Some(it) => self.element(draft, after_item, it, Want::default()),
                    None => after_item,
                };
                draft.link(again, GapId::EMPTY, before_item);
                let done = draft.pass(after_item, GapId::EMPTY);
                if !at_least_one {
                    draft.link(begun, GapId::EMPTY, done);
                }
                self.mark(draft, done, &end)
            }
            ElementKind::Group(choices) => {
                let end = draft.state();
                for choice in choices {
                    let scope = self.choice_scope(element, choice, &want);
                    let after = self.choice(draft, at, choice, scope);
                    draft.link(after, GapId::EMPTY, end);
                }
                end
            }
        }
    }

    /// The mark that pushes the value of the last token, which is of the kind `token`.
    fn token_value(&mut self, token: TokenId, stack: StackId) -> Mark {
        self.apply(match self.grammar.tokens[token].value {
            Some(_) => StackAction::Own(stack),
            None => StackAction::Text(stack),
        })
    }

    /// An action that pushes to the stack of spans.
    fn span_action(&mut self, action: fn(StackId) -> StackAction) -> ActionId {
        let stack = self.plan.stack_of(StackType::Span);
        self.plan.actions.intern(action(stack))
    }

    /// Adds `item?`. `result` is the stack for its value, if that is wanted.
    fn optional(
        &mut self,
        draft: &mut Draft,
        at: StateId,
        item: &'g Element,
        want: Want<'g>,
        result: Option<StackId>,
    ) -> StateId {
        let (mut some, mut none) = (Vec::new(), Vec::new());
        if let Some(result) = result {
            let from = self.stack_of(item);
            some.push(self.apply(StackAction::Some(from, result)));
            none.push(self.apply(StackAction::None(result)));
        }
        let present = self.element(draft, at, item, want);
        let end = self.mark(draft, present, &some);
        draft.link(at, self.gaps.of(&none), end);
        end
    }

    /// The marks before and after a repeat of `item`. `result` is as for an option.
    fn list_marks(&mut self, item: &Element, result: Option<StackId>) -> [Vec<Mark>; 2] {
        let Some(result) = result else {
            return Default::default();
        };
        let items = self.stack_of(item);
        let collect = self.plan.actions.intern(StackAction::List(items, result));
        [vec![Mark::Begin(items, false)], vec![Mark::End(collect)]]
    }

    /// Adds one alternative of a group.
    fn choice(
        &mut self,
        draft: &mut Draft,
        mut at: StateId,
        elements: &'g [Element],
        scope: Scope<'g>,
    ) -> StateId {
        if !scope.opening.is_empty() {
            at = self.mark(draft, at, &scope.opening);
        }
        for (element, want) in elements.iter().zip(scope.wants) {
            at = self.element(draft, at, element, want);
        }
        self.mark(draft, at, &scope.closing)
    }

    /// The scope of one alternative of `group`. `want` is what is asked of the group.
    pub(super) fn choice_scope(
        &mut self,
        group: &Element,
        elements: &'g [Element],
        want: &Want<'g>,
    ) -> Scope<'g> {
        let used = Vec::from_iter(bound(elements).filter(|_| want.value));
        let mut scope = Scope {
            opening: Vec::new(),
            wants: Vec::from_iter(elements.iter().map(|it| want.of(it, &used))).into_iter(),
            closing: Vec::new(),
        };
        if want.value {
            self.add_group_value(&mut scope, group, elements);
        }
        if want.span && group.span_binding.as_ref().is_some_and(|it| it.is_gap) {
            let action = self.span_action(StackAction::Gap);
            scope.closing.push(Mark::Apply(action));
        } else if want.span {
            scope.opening.insert(0, Mark::Open(Frame::Group));
            let action = self.span_action(StackAction::Span);
            scope.closing.push(Mark::CloseGroup(action));
        }
        scope
    }

    /// Adds the marks that make the value of `group` from its alternative `elements`.
    fn add_group_value(&mut self, scope: &mut Scope, group: &Element, elements: &[Element]) {
        let result = self.stack_of(group);
        let parts: Vec<_> = bound(elements).map(|it| self.stack_of_part(it)).collect();
        // The stack that this alternative's value is made on, and the action if it needs a frame.
        let (made_on, framed) = match parts[..] {
            [] if is_one_token(elements) => {
                scope.closing.push(self.apply(StackAction::Text(result)));
                (result, None)
            }
            [] => {
                self.plan.joins_text = true;
                (result, Some(StackAction::Text(result)))
            }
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
    }

    /// The marks after a match of `rule`, which name its node, drop a value that is not wanted,
    /// and push a span that is.
    pub(super) fn after_call(&mut self, rule: RuleId, want: &Want<'g>) -> Vec<Mark> {
        let mut marks = Vec::from_iter(self.field(Child::Node, want));
        if !want.value
            && let Some(stack) = self.plan.rule_stacks[rule]
        {
            marks.push(self.apply(StackAction::Drop(stack)));
        }
        if want.span {
            let action = self.span_action(StackAction::Span);
            marks.extend([
                Mark::Wrap(Frame::Group, Child::Node),
                Mark::CloseGroup(action),
            ]);
        }
        marks
    }

    fn field(&mut self, child: Child, want: &Want<'g>) -> Option<Mark> {
        let names = set(want.names.iter().map(|name| name.to_string()));
        if names.is_empty() {
            return None;
        }
        Some(Mark::Field(child, self.plan.fields.intern(names)))
    }

    pub(super) fn stack_of(&mut self, element: &Element) -> StackId {
        let value = self
            .grammar
            .value_type(element)
            .expect("the checks give a value to each element that needs one");
        self.plan.stack(self.grammar, &value)
    }

    pub(super) fn stack_of_part(&mut self, part: Part) -> StackId {
        match part.is_span {
            true => self.plan.stack_of(StackType::Span),
            false => self.stack_of(part.element),
        }
    }

    pub(super) fn apply(&mut self, action: StackAction) -> Mark {
        Mark::Apply(self.plan.actions.intern(action))
    }

    pub(super) fn mark(&mut self, draft: &mut Draft, at: StateId, marks: &[Mark]) -> StateId {
        draft.pass(at, self.gaps.of(marks))
    }
}

/// Whether an alternative of a group is just a token.
pub(super) fn is_one_token(elements: &[Element]) -> bool {
    matches!(elements, [only] if matches!(only.kind, ElementKind::Token(_)))
}
