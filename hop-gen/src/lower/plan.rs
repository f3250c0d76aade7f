//! What marks refer to: node labels, field names, typed stacks, and the actions on those stacks.

use rustc_hash::FxHashMap;

use crate::collections::index::{Id, IdVec};
use crate::collections::intern::Interner;
use crate::diagnostic::Span;
use crate::grammar::{Grammar, RuleId, TokenId, TypePiece, ValueType};
use crate::network::marks::{ActionId, CatchId, FieldId, LabelId, StackId};

/// How the spelling of a type that the user wrote begins.
const WRITTEN: &str = "written ";

/// The meaning of the ids in a grammar's marks.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The alternatives that make nodes.
    pub labels: Interner<LabelId, Label>,
    /// The sets of names that a child can have.
    pub fields: Interner<FieldId, Vec<String>>,
    /// The type of each stack.
    pub stacks: IdVec<StackId, StackType>,
    /// The operations on the stacks.
    pub actions: Interner<ActionId, StackAction>,
    /// The stack of each rule that has a type.
    pub rule_stacks: IdVec<RuleId, Option<StackId>>,
    /// The rules with `%error`.
    pub catches: IdVec<CatchId, RuleId>,
    /// The place there of each rule.
    pub rule_catches: IdVec<RuleId, Option<CatchId>>,
    /// Whether some value is the text of several tokens, which must then be in order.
    pub joins_text: bool,
    by_spelling: FxHashMap<String, StackId>,
}

/// An alternative that makes a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    /// Its rule.
    pub rule: RuleId,
    /// Its place in the rule.
    pub alternative: usize,
    /// What gives its value, unless that is in place already.
    pub action: Option<ActionId>,
}

/// The type of a stack's values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StackType {
    /// A slice of the input.
    Text,
    /// A range of locations.
    Span,
    /// The type of this rule, and of all rules and tokens that spell theirs alike.
    Rule(RuleId),
    /// The type of this token, and of all that spell theirs alike.
    Token(TokenId),
    /// An `Option` of another stack's type.
    Option(StackId),
    /// A `Vec` of another stack's type.
    List(StackId),
    /// A tuple of other stacks' types.
    Tuple(Vec<StackId>),
}

/// Where an action finds an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Argument {
    /// On top of a stack.
    Stack(StackId),
    /// It is all the text that the frame matched.
    Matched,
}

/// An operation on the typed stacks.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum StackAction {
    /// Runs the user's block, with one argument for each binding, and pushes the result if the rule
    /// has a type.
    User(RuleId, usize, Vec<Argument>),
    /// Pushes the text of the frame, or with no frame that of the last token.
    Text(StackId),
    /// Pushes the span of the frame, or with no frame that of the last token.
    Span(StackId),
    /// Pushes the span between the last token and the next.
    Gap(StackId),
    /// Pushes the value that the caller gave the last token.
    Own(StackId),
    /// Moves a value to a stack whose type should be the same. If it is not, the fault is at the
    /// span.
    Move(Argument, StackId, Span),
    /// Drops the top value.
    Drop(StackId),
    /// Moves the top value of the first stack to the second, in `Some`.
    Some(StackId, StackId),
    /// Pushes `None`.
    None(StackId),
    /// Moves the open list's items from the first stack to the second, as a `Vec`.
    List(StackId, StackId),
    /// Moves the top values of several stacks to another, as a tuple.
    Tuple(Vec<StackId>, StackId),
}

impl StackAction {
    /// The stack that it pops, if it can run with no frame.
    pub fn popped(&self) -> Option<StackId> {
        match self {
            Self::Move(Argument::Stack(from), ..) | Self::Drop(from) | Self::Some(from, _) => {
                Some(*from)
            }
            _ => None,
        }
    }
}

impl Plan {
    /// A plan with a stack for every rule that has a type.
    pub fn new(grammar: &Grammar) -> Self {
        let mut plan = Self {
            labels: Interner::default(),
            fields: Interner::starting_with(Vec::new()),
            stacks: IdVec::default(),
            actions: Interner::default(),
            rule_stacks: grammar.rules.filled(None),
            catches: IdVec::default(),
            rule_catches: grammar.rules.filled(None),
            joins_text: false,
            by_spelling: FxHashMap::default(),
        };
        for (id, rule) in grammar.rules.entries() {
            if rule.value.is_some() {
                plan.rule_stack(grammar, id);
            }
            if rule.catch.is_some() {
                plan.rule_catches[id] = Some(plan.catches.add(id));
            }
        }
        plan
    }

    /// The number that the runtime has for a catch. Catches follow all the actions, so it is known
    /// only once the grammar is lowered.
    pub fn action_of_catch(&self, catch: CatchId) -> ActionId {
        ActionId::new(self.actions.len() + catch.index())
    }

    /// The stack for values of this type.
    pub fn stack(&mut self, grammar: &Grammar, value: &ValueType) -> StackId {
        let kind = match value {
            ValueType::Text => StackType::Text,
            ValueType::Span => StackType::Span,
            ValueType::Token(token) => {
                let entry = self.by_spelling.entry(spelling_of(grammar, *token));
                return *entry.or_insert_with(|| self.stacks.add(StackType::Token(*token)));
            }
            ValueType::Rule(rule) => return self.rule_stack(grammar, *rule),
            ValueType::Option(item) => StackType::Option(self.stack(grammar, item)),
            ValueType::List(item) => StackType::List(self.stack(grammar, item)),
            ValueType::Tuple(parts) => {
                StackType::Tuple(parts.iter().map(|part| self.stack(grammar, part)).collect())
            }
        };
        self.stack_of(kind)
    }

    /// The stack for the values of `token`, if it has a type and some stack has that too.
    pub fn token_stack(&self, grammar: &Grammar, token: TokenId) -> Option<StackId> {
        grammar.tokens[token].value.as_ref()?;
        self.by_spelling.get(&spelling_of(grammar, token)).copied()
    }

    /// Whether some value is a piece of the input.
    pub fn uses_text(&self) -> bool {
        self.actions.iter().any(|action| match action {
            StackAction::Text(_) | StackAction::Move(Argument::Matched, ..) => true,
            StackAction::User(.., arguments) => arguments.contains(&Argument::Matched),
            _ => false,
        })
    }

    /// The stack of a type built from other stacks' types.
    pub fn stack_of(&mut self, kind: StackType) -> StackId {
        *self
            .by_spelling
            .entry(format!("{kind:?}"))
            .or_insert_with(|| self.stacks.add(kind))
    }

    fn rule_stack(&mut self, grammar: &Grammar, rule: RuleId) -> StackId {
        if let Some(stack) = self.rule_stacks[rule] {
            return stack;
        }
        let mut spelling = String::from(WRITTEN);
        for piece in grammar.rules[rule].value.iter().flatten() {
            match piece {
                TypePiece::Code(code) => spelling += code.text.trim(),
                TypePiece::Argument(value) => {
                    spelling += &format!("{:?}", self.stack(grammar, value))
                }
            }
        }
        let stack = *self
            .by_spelling
            .entry(spelling)
            .or_insert_with(|| self.stacks.add(StackType::Rule(rule)));
        self.rule_stacks[rule] = Some(stack);
        stack
    }
}

fn spelling_of(grammar: &Grammar, token: TokenId) -> String {
    let value = grammar.tokens[token].value.as_ref();
    format!("{WRITTEN}{}", value.expect("it has a type").text.trim())
}
