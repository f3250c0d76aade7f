//! The user's actions as functions, and the function that moves values between them and the typed
//! stacks.

use super::module::{Module, Piece};
use super::names::identifier;
use super::{INLINE, RUNTIME, error_type, text_type};
use crate::grammar::{Grammar, RuleId, TypePiece, ValueType, bound};
use crate::lower::plan::{Argument, Plan, StackAction, StackType};
use crate::network::marks::{ActionId, StackId};

/// Writes the code that deals in the user's types. It stands in the user's scope, so every path of
/// ours is absolute.
pub struct Actions<'a> {
    /// The grammar.
    pub grammar: &'a Grammar,
    /// Its stacks and actions.
    pub plan: &'a Plan,
}

impl Actions<'_> {
    /// The type `__HopStacks`, a function for each of the user's blocks, and `__hop_act`.
    pub fn write(&self, out: &mut Module) {
        out.push("type __HopStacks<'hop_room, 'input> = ");
        self.stack_tree(out, 0..self.plan.stacks.len(), &|out, stack| {
            out.push(format!("\n{RUNTIME}::Stack<'hop_room, "));
            self.stack_type(out, stack);
            out.push(">");
        });
        out.push(";\n");
        for (id, action) in self.plan.actions.entries() {
            if let StackAction::User(rule, alternative, _) = action {
                self.user_function(out, id, *rule, *alternative);
            }
        }

        out.push(format!("\n{INLINE}\nfn __hop_act<'input>("));
        self.state_parameter(out);
        let text = text_type(self.grammar);
        out.push(format!(
            "stacks: &mut __HopStacks<'_, 'input>, action: ::core::primitive::u16, site: {RUNTIME}::Site<'_, 'input, {text}>) \
             -> ::core::result::Result<(), "
        ));
        error_type(out, self.grammar);
        out.push(format!("> {{\n    let {} = stacks;\n", self.pattern()));
        self.dispatch(out, 0..self.plan.actions.len() as u32, 1);
        out.push("    ::core::result::Result::Ok(())\n}\n");
    }

    /// Chooses among `actions` by halving. A `match` would become a jump table, which many
    /// processors predict badly.
    fn dispatch(&self, out: &mut Module, actions: std::ops::Range<u32>, depth: usize) {
        let indent = "    ".repeat(depth);
        match actions.len() as u32 {
            0 => {}
            1 => {
                out.push(indent);
                self.arm(out, ActionId(actions.start));
                out.push("\n");
            }
            count => {
                let middle = actions.start + count / 2;
                out.push(format!("{indent}if action < {middle} {{\n"));
                self.dispatch(out, actions.start..middle, depth + 1);
                out.push(format!("{indent}}} else {{\n"));
                self.dispatch(out, middle..actions.end, depth + 1);
                out.push(format!("{indent}}}\n"));
            }
        }
    }

    /// A pattern that names each stack `s0`, `s1` and so on.
    pub fn pattern(&self) -> String {
        let mut out = Module::default();
        self.stack_tree(&mut out, 0..self.plan.stacks.len(), &|out, stack| {
            out.push(name(stack))
        });
        out.pieces
            .iter()
            .filter_map(|piece| {
                if let Piece::Generated(text) = piece {
                    Some(&**text)
                } else {
                    None
                }
            })
            .collect()
    }

    fn stack_tree(
        &self,
        out: &mut Module,
        stacks: std::ops::Range<usize>,
        leaf: &dyn Fn(&mut Module, StackId),
    ) {
        match stacks.len() {
            0 => out.push("()"),
            1 => leaf(out, StackId(stacks.start as u32)),
            count => {
                out.push("(");
                self.stack_tree(out, stacks.start..stacks.start + count / 2, leaf);
                out.push(", ");
                self.stack_tree(out, stacks.start + count / 2..stacks.end, leaf);
                out.push(")");
            }
        }
    }

    /// `state: &mut Type, ` if the grammar has a state.
    pub fn state_parameter(&self, out: &mut Module) {
        if let Some(state) = &self.grammar.state {
            out.push("state: &mut (");
            out.pieces.push(Piece::User(state.clone()));
            out.push("), ");
        }
    }

    fn stack_type(&self, out: &mut Module, stack: StackId) {
        self.value_type(out, &self.stack_value(stack));
    }

    fn stack_value(&self, stack: StackId) -> ValueType {
        match &self.plan.stacks[stack] {
            StackType::Text => ValueType::Text,
            StackType::Rule(rule) => ValueType::Rule(*rule),
            StackType::Option(item) => ValueType::Option(Box::new(self.stack_value(*item))),
            StackType::List(item) => ValueType::List(Box::new(self.stack_value(*item))),
            StackType::Tuple(parts) => {
                ValueType::Tuple(parts.iter().map(|part| self.stack_value(*part)).collect())
            }
        }
    }

    /// The Rust type of a value. A rule with no type has `()`.
    pub fn value_type(&self, out: &mut Module, value: &ValueType) {
        let (open, parts, close) = match value {
            ValueType::Text => return out.push(format!("&'input {}", text_type(self.grammar))),
            ValueType::Rule(rule) => {
                let Some(pieces) = &self.grammar.rules[*rule].value else {
                    return out.push("()");
                };
                return pieces.iter().for_each(|piece| match piece {
                    TypePiece::Code(code) => out.pieces.push(Piece::User(code.clone())),
                    TypePiece::Argument(argument) => self.value_type(out, argument),
                });
            }
            ValueType::Option(item) => (
                "::core::option::Option<".to_owned(),
                std::slice::from_ref(&**item),
                ">",
            ),
            ValueType::List(item) => (
                format!("{RUNTIME}::Vec<"),
                std::slice::from_ref(&**item),
                ">",
            ),
            ValueType::Tuple(parts) => ("(".to_owned(), parts.as_slice(), ")"),
        };
        out.push(open);
        for (place, part) in parts.iter().enumerate() {
            out.push(if place > 0 { ", " } else { "" });
            self.value_type(out, part);
        }
        out.push(close);
    }

    /// Whether the block gets `state`, and whether it gets `span`. A binding of that name takes the
    /// place of either.
    fn extras(&self, rule: RuleId, index: usize) -> (bool, bool) {
        let alternative = &self.grammar.rules[rule].alternatives[index];
        let is_free = |name| {
            bound(&alternative.elements)
                .flat_map(|it| &it.binding)
                .all(|it| it.text != name)
        };
        let mentions_span = alternative
            .action
            .as_ref()
            .is_some_and(|action| action.block.text.contains("span"));
        (
            self.grammar.state.is_some() && is_free("state"),
            mentions_span && is_free("span"),
        )
    }

    fn user_function(&self, out: &mut Module, id: ActionId, rule: RuleId, index: usize) {
        let alternative = &self.grammar.rules[rule].alternatives[index];
        let action = alternative
            .action
            .as_ref()
            .expect("the plan calls only blocks that exist");
        let (has_state, has_span) = self.extras(rule, index);
        out.push(format!("\n#[inline]\nfn __hop_action_{}<'input>(", id.0));
        if has_state {
            self.state_parameter(out);
        }
        out.push(if has_span {
            "span: ::core::ops::Range<::core::primitive::usize>, "
        } else {
            ""
        });
        for element in bound(&alternative.elements) {
            let binding = element.binding.as_ref().expect("it is bound");
            out.push("mut ");
            match identifier(&binding.text) {
                same if same == binding.text => out.pieces.push(Piece::User(binding.clone())),
                escaped => out.push(escaped),
            }
            out.push(": ");
            self.value_type(
                out,
                &self
                    .grammar
                    .value_type(element)
                    .expect("a binding in an action has a value"),
            );
            out.push(", ");
        }
        out.push(if action.fallible {
            ")\n    -> ::core::result::Result<"
        } else {
            ")\n    -> "
        });
        self.value_type(out, &ValueType::Rule(rule));
        if action.fallible {
            out.push(", ");
            error_type(out, self.grammar);
            out.push(">");
        }
        out.push(" ");
        out.pieces.push(Piece::Origin(action.block.span));
        out.push("\n");
        out.pieces.push(Piece::User(action.block.clone()));
        out.push(" ");
        out.pieces.push(Piece::Origin(action.block.span));
        out.push("\n");
    }

    fn arm(&self, out: &mut Module, id: ActionId) {
        let (to, setup, value) = match &self.plan.actions[id] {
            StackAction::User(rule, index, arguments) => {
                let (has_state, has_span) = self.extras(*rule, *index);
                let extras = [(has_state, "state, "), (has_span, "site.span(), ")];
                let extras: String = extras
                    .iter()
                    .filter(|extra| extra.0)
                    .map(|extra| extra.1)
                    .collect();
                let is_fallible = self.grammar.rules[*rule].alternatives[*index]
                    .action
                    .iter()
                    .any(|it| it.fallible);
                let (setup, list) = pop_all(arguments);
                let call = format!(
                    "__hop_action_{}({extras}{list}){}",
                    id.0,
                    if is_fallible { "?" } else { "" }
                );
                (self.plan.rule_stacks[*rule], setup, call)
            }
            StackAction::Move(from, to, span) => {
                out.push(format!("let value = {}; {}.push(", take(*from), name(*to)));
                out.pieces.push(Piece::Blamed("value".to_owned(), *span));
                out.push("); ");
                return out.pieces.push(Piece::Origin(*span));
            }
            StackAction::Text(to) => (Some(*to), String::new(), take(Argument::Matched)),
            StackAction::Drop(from) => (None, String::new(), take(Argument::Stack(*from))),
            StackAction::Some(from, to) => (
                Some(*to),
                String::new(),
                format!(
                    "::core::option::Option::Some({})",
                    take(Argument::Stack(*from))
                ),
            ),
            StackAction::None(to) => (
                Some(*to),
                String::new(),
                "::core::option::Option::None".to_owned(),
            ),
            StackAction::List(from, to) => (
                Some(*to),
                String::new(),
                format!("{}.list(site.base())", name(*from)),
            ),
            StackAction::Tuple(parts, to) => {
                let (setup, list) = pop_all(&Vec::from_iter(
                    parts.iter().map(|part| Argument::Stack(*part)),
                ));
                (Some(*to), setup, format!("({list})"))
            }
        };
        out.push(match to {
            Some(to) => format!("{setup}let value = {value}; {}.push(value);", name(to)),
            None => format!("{setup}let _ = {value};"),
        });
    }
}

/// A stack's variable.
pub fn name(stack: StackId) -> String {
    format!("s{}", stack.0)
}

fn take(argument: Argument) -> String {
    match argument {
        Argument::Stack(stack) => format!("{}.pop()", name(stack)),
        Argument::Matched => "site.text()".to_owned(),
    }
}

/// Statements that pop the arguments, last first, and the list of their variables.
fn pop_all(arguments: &[Argument]) -> (String, String) {
    let statements = arguments
        .iter()
        .enumerate()
        .rev()
        .map(|(place, it)| format!("let a{place} = {}; ", take(*it)));
    (
        statements.collect(),
        (0..arguments.len())
            .map(|place| format!("a{place}, "))
            .collect(),
    )
}
