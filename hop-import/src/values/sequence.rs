//! A sequence of symbols with its action, as Hop's elements with just the bindings that it uses.

use super::draft::Draft;
use super::spans::Row;
use super::{Carrier, Need};
use crate::grammar::{Action, ActionKind, Label, Symbol, SymbolKind};
use crate::report::Fallible;
use crate::syntax::{Alternative, Text};
use crate::tokens::Taken;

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
        if let Some(written) = written.as_ref().filter(|_| draft.splits_values) {
            let message = "each `<>` here is one value, as in lalrpop 0.23; if yours is older, \
                           write all the values in each place";
            self.notes.push((written.span, message.to_owned()));
        }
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
                if row.draft.is_only_tested(place)
                    && !self.locations.failing.contains(&item.span) =>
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
}
