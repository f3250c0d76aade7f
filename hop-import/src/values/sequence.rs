//! A sequence of symbols with its action. Its locations become the ends of spans.
//!
//! | where the location stands | the previous token's end | the next token's start |
//! | --- | --- | --- |
//! | At that end of the sequence | `span.end` | `span.start` |
//! | Beside an element on that side | `at.end` | `at.start` |
//! | Anywhere else | `gap.start` | `gap.end` |
//!
//! What matches nothing lies at the previous token's end. So it serves the left column only.

use super::draft::{Draft, Variable};
use super::{Carrier, Need};
use crate::code::Code;
use crate::grammar::{Action, ActionKind, Label, Side, Symbol, SymbolKind};
use crate::locations::{Choice, Doubt};
use crate::report::Fallible;
use crate::syntax::{Alternative, Repeat, Text};
use crate::tokens::Taken;

/// A sequence whose locations are being placed.
struct Row<'a> {
    symbols: &'a [Symbol],
    draft: Draft,
    /// For each symbol, the variable for its span. That of a location is its gap.
    spans: Vec<Option<String>>,
}

impl Row<'_> {
    fn span(&mut self, place: usize) -> String {
        let wanted = if self.symbols[place].is_location() {
            "gap"
        } else {
            "at"
        };
        let name = self.spans[place].get_or_insert_with(|| self.draft.names.variable(wanted));
        name.clone()
    }

    /// Whether the value at `place` serves only to tell if something is there.
    fn is_only_tested(&self, place: usize) -> bool {
        let Some(Variable { name, .. }) = &self.draft.values[place] else {
            return false;
        };
        let code = Code::new(&self.draft.code);
        let is_test = |it: usize| {
            code.at(it + 1) == "." && matches!(code.at(it + 2), "is_some" | "is_none" | "is_empty")
        };
        code.variables(name).all(is_test) && !code.formats(name)
    }

    /// The gap at the location `place`. Those that stand together share one.
    fn gap(&mut self, place: usize) -> String {
        let before = self.symbols[..place].iter().rev();
        self.span(place - before.take_while(|it| it.is_location()).count())
    }
}

impl Carrier<'_, '_> {
    /// The elements and the action for `symbols`, which are those of `source` or of a group.
    pub(super) fn sequence(
        &mut self,
        symbols: &[Symbol],
        source: Option<&Alternative>,
        has_value: bool,
    ) -> Fallible<(Vec<Symbol>, Option<Action>)> {
        let is_fallible = source.is_some_and(Alternative::is_fallible);
        let written = source.and_then(Alternative::code).map(|code| Text {
            text: match is_fallible {
                true => self.failure.adapt(&code.text),
                false => code.text.clone(),
            },
            span: code.span,
        });
        let mut draft = Draft::new(symbols, written.as_ref(), self.interface, |it| {
            self.noun(it)
        })?;
        if written.is_none() && !has_value {
            draft.code.clear();
            draft.values.fill(None);
        }

        let mut row = Row {
            symbols,
            draft,
            spans: vec![None; symbols.len()],
        };
        for place in (0..symbols.len()).filter(|&place| symbols[place].is_location()) {
            if let Some(variable) = row.draft.values[place].take() {
                self.locate(&mut row, place, &variable);
            }
        }

        let mut elements = Vec::new();
        for place in 0..symbols.len() {
            elements.extend(self.bound_element(&row, place)?);
        }
        let values = Vec::from_iter(row.draft.values.iter().flatten().map(|it| it.name.clone()));
        let body = (row.draft).finish(row.spans.iter().flatten().map(String::as_str));

        // With no action, Hop yields the one binding or the one element.
        if !is_fallible && has_value && values == [body.as_str()] {
            if let [only] = &mut elements[..] {
                only.label = Label::None;
            }
            return Ok((elements, None));
        }
        let kind = if is_fallible {
            ActionKind::Fallible
        } else {
            ActionKind::Plain
        };
        let body = if body == "()" { String::new() } else { body };
        Ok((elements, Some(Action { kind, body })))
    }

    /// The element for the symbol at `place`, unless that is a marker that nothing uses.
    fn bound_element(&mut self, row: &Row, place: usize) -> Fallible<Option<Symbol>> {
        let (symbol, value) = (&row.symbols[place], &row.draft.values[place]);
        let span = row.spans[place].iter().map(|name| format!("{name}@"));
        let label = String::from_iter(span.chain(value.iter().map(|it| format!("{}:", it.name))));
        let element = match &symbol.kind {
            _ if symbol.is_marker() && label.is_empty() => return Ok(None),
            SymbolKind::Location { .. } => Symbol::new(SymbolKind::Gap, symbol.span),
            SymbolKind::Repeat(item, repeat)
                if row.is_only_tested(place) && !self.locations.failing.contains(&item.span) =>
            {
                let item = self.counted(item)?;
                Symbol::new(SymbolKind::Repeat(item.into(), *repeat), symbol.span)
            }
            _ => self.element(symbol, value.is_some())?,
        };
        Ok(Some(match label.is_empty() {
            true => element,
            false => element.labelled(Label::Hop(label)),
        }))
    }

    /// The element for `item` with any value, where it only matters how often it is there.
    fn counted(&mut self, item: &Symbol) -> Fallible<Symbol> {
        match &item.kind {
            SymbolKind::Terminal(terminal) => {
                self.needs
                    .insert(Need::Terminal(terminal.clone(), Taken::Presence));
                self.element(item, false)
            }
            SymbolKind::Rule(id, _)
                if self.rules[*id].value_type.is_some() && !self.is_unit(*id) =>
            {
                self.element(item, true)
            }
            // A span is a value that everything has.
            _ => {
                let inner = self
                    .element(item, false)?
                    .labelled(Label::Hop("at@".to_owned()));
                Ok(Symbol::new(SymbolKind::Group(vec![inner]), item.span))
            }
        }
    }

    /// Gives `variable` the value of the location at `place`.
    fn locate(&mut self, row: &mut Row, place: usize, variable: &Variable) {
        let Symbol { kind, span, .. } = &row.symbols[place];
        let SymbolKind::Location { side, .. } = kind else {
            unreachable!("only a location is located");
        };
        let (choice, doubt) = self.locations.choice(*span, *side);
        if let Some(doubt) = doubt {
            self.notes.push((*span, doubt_message(*side, doubt)));
        }
        if let Some((owner, field)) = self.end_of_span(row, place, &choice) {
            return row.draft.set_to_field(variable, &owner, field);
        }
        let gap = row.gap(place);
        let value = self.expression(row, &choice, &gap);
        row.draft.set(variable, &value);
    }

    /// The span and its field that always lie where `choice` says, if there is such a one.
    fn end_of_span(
        &self,
        row: &mut Row,
        place: usize,
        choice: &Choice,
    ) -> Option<(String, &'static str)> {
        let elements = (0..row.symbols.len()).filter(|&it| !row.symbols[it].is_marker());
        let (before, after): (Vec<_>, Vec<_>) = elements.partition(|&it| it < place);
        let has_tokens = |&it: &usize| !self.locations.nullable.contains(&row.symbols[it].span);
        let whole = || "span".to_owned();
        Some(match (choice, before.last(), after.first()) {
            (Choice::Always(Side::Previous), _, None) if row.draft.has_span => (whole(), "end"),
            (Choice::Always(Side::Previous), Some(&previous), _) => (row.span(previous), "end"),
            (Choice::Always(Side::Previous), None, _) => (row.gap(place), "start"),
            (Choice::Always(Side::Next), None, _)
                if row.draft.has_span && after.iter().any(has_tokens) =>
            {
                (whole(), "start")
            }
            (Choice::Always(Side::Next), _, Some(next)) if has_tokens(next) => {
                (row.span(*next), "start")
            }
            (Choice::Always(Side::Next), ..) => (row.gap(place), "end"),
            (_, _, Some(&next)) if choice.is_start_of(next) => (row.span(next), "start"),
            _ => return None,
        })
    }

    /// The end of `gap` that `choice` picks.
    fn expression(&mut self, row: &mut Row, choice: &Choice, gap: &str) -> String {
        let (place, with_tokens, mut without) = match choice {
            Choice::Always(Side::Previous) => return format!("{gap}.start"),
            Choice::Always(Side::Next) => return format!("{gap}.end"),
            Choice::Depends {
                place,
                with_tokens,
                without,
            } => (*place, with_tokens, without),
        };
        // Symbols that have the same effect with tokens share one `if`.
        let mut tests = vec![self.emptiness(row, place)];
        while let Choice::Depends {
            place,
            with_tokens: same,
            without: rest,
        } = &**without
            && same == with_tokens
        {
            tests.push(self.emptiness(row, *place));
            without = rest;
        }
        let without = self.expression(row, without, gap);
        let otherwise = match self.expression(row, with_tokens, gap) {
            chain if chain.starts_with("if ") => chain,
            end => format!("{{ {end} }}"),
        };
        format!("if {} {{ {without} }} else {otherwise}", tests.join(" && "))
    }

    /// The condition that the symbol at `place` has no token.
    fn emptiness(&mut self, row: &mut Row, place: usize) -> String {
        let symbol = &row.symbols[place];
        let method = match symbol.kind {
            SymbolKind::Repeat(_, Repeat::Optional) => "is_none",
            SymbolKind::Repeat(_, Repeat::Any) => "is_empty",
            _ => {
                if self.interface.tokens.is_some() {
                    let message = "a location beside this takes it for empty if its span is; that \
                                   differs from lalrpop if it matches only tokens of no width";
                    self.notes.push((symbol.span, message.to_owned()));
                }
                let at = row.span(place);
                return format!("{at}.start == {at}.end");
            }
        };
        let name = match &row.draft.values[place] {
            Some(variable) => variable.name.clone(),
            None => row.draft.bind(place, &self.noun(symbol)),
        };
        format!("{name}.{method}()")
    }
}

fn doubt_message(side: Side, doubt: Doubt) -> String {
    let sign = side.sign();
    match doubt {
        Doubt::EndsInEmpty(name) => format!(
            "this `{sign}` is the end of the previous token; where `{name}` ends in a rule that \
             matched nothing, lalrpop gave the start of the next token"
        ),
        Doubt::Uses => format!(
            "this `{sign}` may lie at the other end of the space between two tokens than in \
             lalrpop, where that depends on what stands around its rule or group"
        ),
    }
}
