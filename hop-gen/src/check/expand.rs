//! Rules as written to rules with names resolved, one for each distinct list of arguments.
//!
//! A name that `names` has reported becomes [`TokenId::END`], which ends and has a value and so
//! causes no more errors.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::names::Rules;
use super::tokens::Tokens;
use super::{Report, contextual, values};
use crate::collections::index::IdVec;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{
    Alternative, Element, ElementKind, Grammar, Rule, RuleId, SpanBinding, TokenId, TypePiece,
    ValueType,
};
use crate::limits;
use crate::syntax::tree::{self, File, Name};

/// Fills `grammar.rules`. Returns false, leaving them incomplete, if a limit was passed.
pub(super) fn rules(
    file: &File,
    rules: &Rules,
    tokens: &mut Tokens,
    grammar: &mut Grammar,
    report: &mut Report,
) -> bool {
    let (instances, ids) = Default::default();
    let mut expander = Expander {
        rules,
        tokens,
        report,
        instances,
        ids,
        with_arguments: 0,
        expanded_elements: 0,
        glued: None,
    };
    let is_first = |rule: &&tree::Rule| rules[rule.name.text.as_str()].name.span == rule.name.span;
    for rule in file
        .rules
        .iter()
        .filter(is_first)
        .filter(|rule| rule.parameters.is_empty())
    {
        let id = expander.instances.add(Rc::new(Instance {
            rule,
            arguments: Vec::new(),
            span: rule.name.span,
        }));
        expander.ids.insert((&rule.name.text, Vec::new()), id);
    }
    let done = expander.expand_all(grammar).and_then(|()| {
        // Types depend on which tokens have a value. The modes may add literals later.
        grammar.tokens = expander.tokens.list.clone();
        expander.fill_types(grammar)
    });
    done.map_err(|error| report.add(*error)).is_ok()
}

/// The result of a step that may pass a limit.
type Limited<T> = Result<T, Box<Diagnostic>>;

/// A rule with the arguments of one use.
struct Instance<'file> {
    rule: &'file tree::Rule,
    arguments: Vec<Argument>,
    /// The first such use.
    span: Span,
}

struct Argument {
    element: Element,
    shape: Shape,
}

/// An element without its spans, so that equal arguments give one instance.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Shape {
    text: String,
    size: usize,
    depth: usize,
}

impl Shape {
    fn of(element: &Element) -> Self {
        let mut shape = Self::default();
        shape.add(element, 0);
        shape
    }

    fn add(&mut self, element: &Element, depth: usize) {
        self.size += 1;
        self.depth = self.depth.max(depth);
        self.text.extend([
            "(",
            element.binding.as_ref().map_or("", |binding| &binding.text),
            ":",
        ]);
        if let Some(SpanBinding { name, is_gap }) = &element.span_binding {
            self.text
                .extend([name.text.as_str(), if *is_gap { "@.." } else { "@" }]);
        }
        match &element.kind {
            ElementKind::Token(_) | ElementKind::Rule(_) | ElementKind::Not(_) => {
                self.text.push_str(&format!("{:?}", element.kind));
            }
            ElementKind::Optional(item) => self.add(item, depth + 1),
            ElementKind::Repeat {
                item,
                separator,
                at_least_one,
            } => {
                self.text.push(if *at_least_one { '+' } else { '*' });
                [item]
                    .into_iter()
                    .chain(separator)
                    .for_each(|part| self.add(part, depth + 1));
            }
            ElementKind::Group(choices) => {
                for choice in choices {
                    self.text.push('|');
                    choice.iter().for_each(|part| self.add(part, depth + 1));
                }
            }
        }
        self.text.push(')');
    }
}

struct Expander<'a, 'file, 'tokens, 'report> {
    rules: &'a Rules<'file>,
    tokens: &'a mut Tokens<'tokens>,
    report: &'a mut Report<'report>,
    instances: IdVec<RuleId, Rc<Instance<'file>>>,
    ids: BTreeMap<(&'file str, Vec<Shape>), RuleId>,
    with_arguments: usize,
    expanded_elements: usize,
    /// Inside a `%glue`, how many tokens that has marked.
    glued: Option<usize>,
}

impl Expander<'_, '_, '_, '_> {
    /// Expanding one instance may queue more, so there is no recursion from rule to rule.
    fn expand_all(&mut self, grammar: &mut Grammar) -> Limited<()> {
        while let Some(instance) = self.instances.get(grammar.rules.len()).cloned() {
            let rule = instance.rule;
            let mut alternatives = Vec::new();
            for tree::Alternative {
                elements,
                level,
                action,
                span,
            } in &rule.alternatives
            {
                let elements = self.sequence(elements, &instance, 0)?;
                alternatives.push(Alternative {
                    elements,
                    level: *level,
                    action: action.clone(),
                    span: *span,
                });
            }
            grammar.rules.push(Rule {
                name: rule.name.text.clone(),
                public: rule.public,
                docs: rule.docs.clone(),
                value: rule.value.as_ref().map(|_| Vec::new()),
                levels: rule.levels.clone(),
                opaque_wrappers: false,
                alternatives,
                catch: rule.catch.clone(),
                span: rule.name.span,
            });
        }
        Ok(())
    }

    fn sequence(
        &mut self,
        elements: &[tree::Element],
        within: &Instance,
        depth: usize,
    ) -> Limited<Vec<Element>> {
        let mut sequence = Vec::new();
        for written in elements {
            let element = self.element(written, within, depth)?;
            match (element.kind, &written.kind) {
                // `!token`, whether written here or passed as an argument.
                (
                    ElementKind::Group(mut choices),
                    tree::ElementKind::Not(_) | tree::ElementKind::Reference(..),
                ) if is_lookahead(&choices) => {
                    let span_name = element.span_binding.map(|it| it.name);
                    if let Some(binding) = element.binding.or(span_name) {
                        let error = Diagnostic::error(
                            "no-value",
                            "`!` matches no text, so it cannot be bound",
                        );
                        self.report
                            .add(error.at(binding.span, "remove this binding"));
                    }
                    sequence.append(&mut choices[0]);
                }
                (kind, _) => sequence.push(Element { kind, ..element }),
            }
        }
        Ok(sequence)
    }

    /// A `!` becomes a group of its tokens, which [`Self::sequence`] dissolves.
    fn element(
        &mut self,
        element: &tree::Element,
        within: &Instance,
        depth: usize,
    ) -> Limited<Element> {
        let (Some(glue), None) = (element.glue, self.glued) else {
            return self.unglued_element(element, within, depth);
        };
        self.glued = Some(0);
        let expanded = self.unglued_element(element, within, depth);
        if self.glued.take() == Some(0) {
            let warning = Diagnostic::warning("unused", "this `%glue` marks no token")
                .at(glue, "")
                .at(element.span, "the tokens of a rule are not marked")
                .help("put `%glue` before each token that can begin that rule, in a copy of it");
            self.report.add(warning);
        }
        expanded
    }

    /// The same, but for a `%glue` of its own.
    fn unglued_element(
        &mut self,
        element: &tree::Element,
        within: &Instance,
        depth: usize,
    ) -> Limited<Element> {
        self.spend(1, within)?;
        let mut inner = |element| self.element(element, within, depth + 1).map(Box::new);
        let mut kind = match &element.kind {
            tree::ElementKind::Optional(item) => ElementKind::Optional(inner(item)?),
            tree::ElementKind::Repeat {
                item,
                separator,
                at_least_one,
            } => ElementKind::Repeat {
                item: inner(item)?,
                separator: separator.as_deref().map(inner).transpose()?,
                at_least_one: *at_least_one,
            },
            tree::ElementKind::Literal(literal) => ElementKind::Token(self.tokens.literal(literal)),
            tree::ElementKind::Reference(name, arguments) => {
                self.reference(name, arguments, within, depth)?
            }
            tree::ElementKind::Group(choices) => ElementKind::Group(
                choices
                    .iter()
                    .map(|choice| self.sequence(choice, within, depth + 1))
                    .collect::<Limited<_>>()?,
            ),
            tree::ElementKind::Not(operand) => {
                let operand = self.element(operand, within, depth)?;
                self.lookahead(&operand, element.span)
            }
        };
        // The other kinds have had their tokens marked on the way. A parameter may stand for many.
        if let Some(count) = &mut self.glued
            && let tree::ElementKind::Literal(_) | tree::ElementKind::Reference(..) = element.kind
        {
            contextual::map_tokens(&mut kind, &mut |token| {
                *count += 1;
                self.tokens.glued(token)
            });
        }
        Ok(Element {
            binding: element.binding.clone(),
            span_binding: element.span_binding.clone(),
            kind,
            span: element.span,
        })
    }

    fn lookahead(&mut self, operand: &Element, span: Span) -> ElementKind {
        let mut tokens = Vec::new();
        if !collect_tokens(operand, &mut tokens) {
            let error = Diagnostic::error("syntax", "`!` looks at one token only")
                .at(operand.span, "this is not a token");
            self.report.add(error.help(
                "name the tokens that must not come next, as in `!\"else\"` or `!(\"(\" | NAME)`",
            ));
            tokens = vec![TokenId::END];
        }
        let not = |token| Element::unbound(ElementKind::Not(token), span);
        ElementKind::Group(vec![tokens.into_iter().map(not).collect()])
    }

    fn reference(
        &mut self,
        name: &Name,
        written: &[tree::Element],
        within: &Instance,
        depth: usize,
    ) -> Limited<ElementKind> {
        if let Some(index) = within.rule.parameter(name) {
            let Argument { element, shape } = &within.arguments[index];
            if depth + shape.depth > limits::NESTING {
                return Err(too_large(
                    within,
                    format!("nests more than {} levels deep", limits::NESTING),
                ));
            }
            self.spend(shape.size, within)?;
            return Ok(element.kind.clone());
        }
        let Some(&rule) = self
            .rules
            .get(name.text.as_str())
            .filter(|rule| rule.parameters.len() == written.len())
        else {
            return Ok(ElementKind::Token(
                self.tokens
                    .named
                    .get(name.text.as_str())
                    .map_or(TokenId::END, |token| token.id),
            ));
        };
        let mut arguments = Vec::new();
        for argument in written {
            let element = self.element(argument, within, 0)?;
            arguments.push(Argument {
                shape: Shape::of(&element),
                element,
            });
        }
        let key = (
            rule.name.text.as_str(),
            arguments
                .iter()
                .map(|argument| argument.shape.clone())
                .collect(),
        );
        if let Some(&id) = self.ids.get(&key) {
            return Ok(ElementKind::Rule(id));
        }
        let instance = Instance {
            rule,
            arguments,
            span: name.span,
        };
        self.with_arguments += 1;
        if self.with_arguments > limits::INSTANCES {
            return Err(too_large(
                &instance,
                format!("passes the limit of {} instances", limits::INSTANCES),
            ));
        }
        let id = self.instances.add(Rc::new(instance));
        self.ids.insert(key, id);
        Ok(ElementKind::Rule(id))
    }

    fn spend(&mut self, elements: usize, within: &Instance) -> Limited<()> {
        self.expanded_elements += if within.arguments.is_empty() {
            0
        } else {
            elements
        };
        if self.expanded_elements > limits::EXPANDED_ELEMENTS {
            return Err(too_large(
                within,
                format!("passes the limit of {} elements", limits::EXPANDED_ELEMENTS),
            ));
        }
        Ok(())
    }

    /// Puts the types of arguments in place of parameters' names.
    fn fill_types(&mut self, grammar: &mut Grammar) -> Limited<()> {
        let mut sizes = grammar.rules.filled(1);
        for (id, instance) in self.instances.entries() {
            let Some(written) = &instance.rule.value else {
                continue;
            };
            let mut pieces = Vec::new();
            for piece in written {
                pieces.push(match piece {
                    tree::TypePiece::Code(code) => TypePiece::Code(code.clone()),
                    &tree::TypePiece::Parameter(index) => {
                        let argument = &instance.arguments[index].element;
                        let reason = format!(
                            "the type of `{}` needs this argument's value",
                            instance.rule.name.text
                        );
                        values::require(grammar, argument, &reason, self.report);
                        let value = grammar.value_type(argument).unwrap_or(ValueType::Text);
                        // The rules in an argument were numbered before the instance, so their
                        // sizes are known.
                        sizes[id] += type_size(&value, &sizes);
                        if sizes[id] > limits::TYPE_PARTS {
                            return Err(too_large(
                                instance,
                                format!("has a type of over {} parts", limits::TYPE_PARTS),
                            ));
                        }
                        TypePiece::Argument(value)
                    }
                });
            }
            grammar.rules[id].value = Some(pieces);
        }
        Ok(())
    }
}

fn is_lookahead(choices: &[Vec<Element>]) -> bool {
    let is_not = |part: &Element| matches!(part.kind, ElementKind::Not(_));
    matches!(choices, [only] if !only.is_empty() && only.iter().all(is_not))
}

/// Adds the tokens of `element` to `tokens`, and returns whether it is a token or a choice of
/// tokens.
fn collect_tokens(element: &Element, tokens: &mut Vec<TokenId>) -> bool {
    match &element.kind {
        ElementKind::Token(token) => {
            tokens.push(*token);
            true
        }
        ElementKind::Group(choices) => choices
            .iter()
            .all(|choice| matches!(&choice[..], [only] if collect_tokens(only, tokens))),
        _ => false,
    }
}

fn type_size(value: &ValueType, rules: &IdVec<RuleId, usize>) -> usize {
    match value {
        ValueType::Text | ValueType::Span | ValueType::Token(_) => 1,
        ValueType::Rule(rule) => rules[*rule],
        ValueType::Option(item) | ValueType::List(item) => 1 + type_size(item, rules),
        ValueType::Tuple(parts) => {
            1 + parts
                .iter()
                .map(|part| type_size(part, rules))
                .sum::<usize>()
        }
    }
}

fn too_large(instance: &Instance, problem: String) -> Box<Diagnostic> {
    Diagnostic::error(
        "too-large",
        format!(
            "with its arguments filled in, `{}` {problem}",
            instance.rule.name.text
        ),
    )
    .at(instance.span, "")
    .help("a rule that uses itself must pass its parameters on unchanged, or it expands for ever")
    .into()
}
