//! pest's pairs to one rule.

use super::lexemes::{Lexemes, too_deep};
use super::literal::{literal, name};
use super::tree::{self, Alternative, Element, ElementKind, Name, TypePiece};
use super::{Pair, Parsed, Rule, child, children, raw_span, required, rust};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Action, Associativity, Code, SpanBinding};
use crate::limits;

/// The rule at `pair`, which has no mistake.
pub fn rule(lexemes: &Lexemes, pair: &Pair, warnings: &mut Vec<Diagnostic>) -> Parsed<tree::Rule> {
    let own = name(&required(child(pair, Rule::name)))?;
    let mut parameters = Vec::new();
    if let Some(list) = child(pair, Rule::parameters) {
        for parameter in list.into_inner() {
            parameters.push(name(&parameter)?);
        }
    }
    let value = child(pair, Rule::rule_type)
        .map(|value| rule_type(lexemes, lexemes.span(&value), &parameters, warnings));

    let reader = Reader {
        lexemes,
        rule: &own.text,
    };
    let (mut levels, mut alternatives) = (Vec::new(), Vec::new());
    // A level that is just `%error` is no level.
    for level in children(pair, Rule::level).filter(has_alternative) {
        for alternative in children(&level, Rule::alternative) {
            alternatives.push(reader.alternative(&alternative, levels.len())?);
        }
        levels.push(child(&level, Rule::associativity).map(associativity));
    }
    if levels == [None] {
        levels.clear();
    }
    let catch = catch(lexemes, pair, &own.text)?;
    Ok(tree::Rule {
        name: own,
        start: raw_span(pair).start,
        public: child(pair, Rule::public).is_some(),
        docs: lexemes.docs(raw_span(pair).start),
        parameters,
        value,
        levels,
        alternatives,
        catch,
    })
}

fn has_alternative(level: &Pair) -> bool {
    child(level, Rule::alternative).is_some()
}

/// The block after `%error` in `rule`, which is called `name`.
fn catch(lexemes: &Lexemes, rule: &Pair, name: &str) -> Parsed<Option<Code>> {
    let place = |catch: &Pair| lexemes.span(&required(child(catch, Rule::catch_word)));
    let levels: Vec<Pair> = children(rule, Rule::level).collect();
    let mut catches = levels.iter().flat_map(|level| children(level, Rule::catch));
    let Some(first) = catches.next() else {
        return Ok(None);
    };
    if let Some(second) = catches.next() {
        let error = Diagnostic::error("duplicate", format!("`{name}` has `%error` twice"))
            .at(place(&second), "again here")
            .at(place(&first), "first here")
            .help("keep one: it gives the value whichever alternative is damaged");
        return Err(error.into());
    }
    if !levels.iter().any(has_alternative) {
        let error = Diagnostic::error("syntax", format!("`{name}` has nothing but `%error`"))
            .at(place(&first), "this matches no input")
            .help("move it to the rule whose damaged text it stands for, as one more alternative");
        return Err(error.into());
    }
    let bare = levels.iter().find(|level| !has_alternative(level));
    if let Some(word) = bare.and_then(|level| child(level, Rule::associativity)) {
        let error = Diagnostic::error("syntax", "this level has nothing but `%error`")
            .at(place(&first), "this belongs to the whole rule")
            .help(format!("remove `%{}`", word.as_str()));
        return Err(error.into());
    }
    let block = required(child(&first, Rule::block));
    Ok(Some(lexemes.code(raw_span(&block))))
}

fn associativity(word: Pair) -> Associativity {
    match word.as_str() {
        "left" => Associativity::Left,
        "right" => Associativity::Right,
        _ => Associativity::Neither,
    }
}

/// The type at `span`, cut at each parameter's name that is not part of a longer path.
fn rule_type(
    lexemes: &Lexemes,
    span: Span,
    parameters: &[Name],
    warnings: &mut Vec<Diagnostic>,
) -> Vec<TypePiece> {
    let tokens = lexemes.within(span);
    let is_colon = |index: usize| tokens.get(index).is_some_and(|token| token.text == ":");
    let code = |start, end| TypePiece::Code(lexemes.code(Span { start, end }));
    let mut pieces = Vec::new();
    // The first token that no piece holds yet.
    let mut from = 0;
    // A parameter may be called `type`, so syn gets another word in its place.
    let mut as_rust = tokens.to_vec();
    for (index, token) in tokens.iter().enumerate() {
        let word = token.text.trim_start_matches("r#");
        let Some(parameter) = parameters.iter().position(|name| name.text == word) else {
            continue;
        };
        if is_colon(index.wrapping_sub(1)) || is_colon(index + 1) {
            continue;
        }
        if from < index {
            // This takes the space in `&mut item`, which keeps two words apart.
            pieces.push(code(tokens[from].span.start, token.span.start));
        }
        pieces.push(TypePiece::Parameter(parameter));
        as_rust[index].text = "T";
        from = index + 1;
    }
    if from < tokens.len() {
        pieces.push(code(tokens[from].span.start, span.end));
    }
    warnings.extend(rust::check::<syn::Type>(&as_rust, "type"));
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
        // `%glue` may stand on either side of the bindings.
        let parts = pair.clone().into_inner();
        let parts = Vec::from_iter(parts.filter(|part| part.as_rule() != Rule::glue));
        let mut parts = parts.into_iter().peekable();
        let span_binding = parts.next_if(|part| part.as_rule() == Rule::span_binding);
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
                span_binding: None,
                glue: None,
                kind,
                span,
            };
            depth -= 1;
        }
        let name_in = |binding: Pair| name(&required(child(&binding, Rule::name)));
        let is_gap = primary.as_rule() == Rule::gap;
        let span_name = span_binding.map(name_in).transpose()?;
        element.span_binding = span_name.map(|name| SpanBinding { name, is_gap });
        element.binding = binding.map(name_in).transpose()?;
        element.glue = self.glue(pair);
        Ok(element)
    }

    fn glue(&self, pair: &Pair) -> Option<Span> {
        child(pair, Rule::glue).map(|glue| self.lexemes.span(&glue))
    }

    fn primary(&self, pair: &Pair, depth: usize) -> Parsed<Element> {
        let mut parts = pair.clone().into_inner();
        let kind = match pair.as_rule() {
            Rule::string => ElementKind::Literal(literal(pair)?),
            Rule::not => ElementKind::Not(Box::new(Element {
                glue: self.glue(pair),
                ..self.primary(&required(parts.next_back()), depth)?
            })),
            Rule::gap => ElementKind::Group(vec![Vec::new()]),
            Rule::group => ElementKind::Group(
                children(pair, Rule::sequence)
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
            span_binding: None,
            glue: None,
            kind,
            span: self.lexemes.span(pair),
        })
    }
}
