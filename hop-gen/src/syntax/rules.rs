//! pest's pairs to one rule.

use super::lexemes::{Lexemes, too_deep};
use super::literal::{literal, name};
use super::tree::{self, Alternative, Element, ElementKind, Name, TypePiece};
use super::{Pair, Parsed, Rule, child, raw_span, required};
use crate::diagnostic::Span;
use crate::grammar::{Action, Associativity};
use crate::limits;

/// The rule at `pair`, which has no mistake.
pub fn rule(lexemes: &Lexemes, pair: &Pair) -> Parsed<tree::Rule> {
    let own = name(&required(child(pair, Rule::name)))?;
    let parameters = child(pair, Rule::parameters)
        .into_iter()
        .flat_map(Pair::into_inner);
    let parameters = parameters
        .map(|parameter| name(&parameter))
        .collect::<Parsed<Vec<_>>>()?;
    let value = child(pair, Rule::rule_type)
        .map(|value| type_pieces(lexemes, lexemes.span(&value), &parameters));

    let reader = Reader {
        lexemes,
        rule: &own.text,
    };
    let (mut levels, mut alternatives) = (Vec::new(), Vec::new());
    for level in pair
        .clone()
        .into_inner()
        .filter(|part| part.as_rule() == Rule::level)
    {
        for alternative in level
            .clone()
            .into_inner()
            .filter(|part| part.as_rule() == Rule::alternative)
        {
            alternatives.push(reader.alternative(&alternative, levels.len())?);
        }
        levels.push(
            child(&level, Rule::associativity).map(|word| match word.as_str() {
                "left" => Associativity::Left,
                "right" => Associativity::Right,
                _ => Associativity::Neither,
            }),
        );
    }
    if levels == [None] {
        levels.clear();
    }
    let (public, docs) = (
        child(pair, Rule::public).is_some(),
        lexemes.docs(raw_span(pair).start),
    );
    Ok(tree::Rule {
        name: own,
        public,
        docs,
        parameters,
        value,
        levels,
        alternatives,
    })
}

/// Cuts a type at each parameter's name that is not part of a longer path.
fn type_pieces(lexemes: &Lexemes, span: Span, parameters: &[Name]) -> Vec<TypePiece> {
    let tokens = lexemes.within(span);
    let is_colon = |index: usize| tokens.get(index).is_some_and(|token| token.text == ":");
    let code = |from: usize, to: usize| {
        (from < to).then(|| {
            TypePiece::Code(lexemes.code(Span {
                start: tokens[from].span.start,
                end: tokens[to - 1].span.end,
            }))
        })
    };
    let (mut pieces, mut from) = (Vec::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        let parameter = parameters
            .iter()
            .position(|name| name.text == token.text.trim_start_matches("r#"));
        if let Some(parameter) =
            parameter.filter(|_| !is_colon(index.wrapping_sub(1)) && !is_colon(index + 1))
        {
            let mut before = code(from, index);
            // The space in `&mut item` keeps two words apart.
            if let Some(TypePiece::Code(before)) = &mut before {
                *before = lexemes.code(Span {
                    start: before.span.start,
                    end: token.span.start,
                });
            }
            pieces.extend(before.into_iter().chain([TypePiece::Parameter(parameter)]));
            from = index + 1;
        }
    }
    pieces.extend(code(from, tokens.len()));
    pieces
}

struct Reader<'a> {
    lexemes: &'a Lexemes<'a>,
    rule: &'a str,
}

impl Reader<'_> {
    fn alternative(&self, pair: &Pair, level: usize) -> Parsed<Alternative> {
        let sequence = required(child(pair, Rule::sequence));
        let action = child(pair, Rule::action).map(|action| Action {
            block: self
                .lexemes
                .code(raw_span(&required(child(&action, Rule::block)))),
            fallible: child(&action, Rule::fallible).is_some(),
        });
        Ok(Alternative {
            elements: self.elements(&sequence, 0)?,
            level,
            action,
            span: self.lexemes.span(&sequence),
        })
    }

    /// The elements of a sequence, which `depth` others enclose.
    fn elements(&self, sequence: &Pair, depth: usize) -> Parsed<Vec<Element>> {
        sequence
            .clone()
            .into_inner()
            .map(|element| self.element(&element, depth))
            .collect()
    }

    /// An element, argument or separator.
    fn element(&self, pair: &Pair, depth: usize) -> Parsed<Element> {
        let mut parts = pair.clone().into_inner().peekable();
        let binding = parts.next_if(|part| part.as_rule() == Rule::binding);
        let primary = required(parts.next());
        // Each suffix wraps all that stands before it.
        let mut depth = depth + parts.len();
        if depth > limits::NESTING {
            return Err(too_deep(self.rule, self.lexemes.span(&primary)).into());
        }
        let mut element = self.primary(&primary, depth)?;
        for suffix in parts {
            let span = Span {
                start: element.span.start,
                end: self.lexemes.span(&suffix).end,
            };
            let item = Box::new(element);
            let kind = if suffix.as_rule() == Rule::question {
                ElementKind::Optional(item)
            } else {
                let separator = child(&suffix, Rule::separator)
                    .map(|part| self.element(&part, depth))
                    .transpose()?;
                let at_least_one = suffix.as_str().starts_with('+');
                ElementKind::Repeat {
                    item,
                    separator: separator.map(Box::new),
                    at_least_one,
                }
            };
            element = Element {
                binding: None,
                kind,
                span,
            };
            depth -= 1;
        }
        element.binding = binding
            .map(|binding| name(&required(child(&binding, Rule::name))))
            .transpose()?;
        Ok(element)
    }

    fn primary(&self, pair: &Pair, depth: usize) -> Parsed<Element> {
        let mut parts = pair.clone().into_inner();
        let kind = match pair.as_rule() {
            Rule::string => ElementKind::Literal(literal(pair)?),
            Rule::not => ElementKind::Not(Box::new(self.primary(&required(parts.next()), depth)?)),
            Rule::group => ElementKind::Group(
                parts
                    .map(|part| self.elements(&part, depth + 1))
                    .collect::<Parsed<_>>()?,
            ),
            _ => {
                let name = name(&required(parts.next()))?;
                ElementKind::Reference(
                    name,
                    parts
                        .map(|part| self.element(&part, depth + 1))
                        .collect::<Parsed<_>>()?,
                )
            }
        };
        Ok(Element {
            binding: None,
            kind,
            span: self.lexemes.span(pair),
        })
    }
}
