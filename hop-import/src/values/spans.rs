//! The locations of a sequence as the ends of spans.
//!
//! | where the location stands | the previous token's end | the next token's start |
//! | --- | --- | --- |
//! | At that end of the sequence | `span.end` | `span.start` |
//! | Beside an element on that side | `at.end` | `at.start` |
//! | Anywhere else | `gap.start` | `gap.end` |
//!
//! What matches nothing lies at the previous token's end. So it serves the left column only.

use super::Carrier;
use super::draft::{Draft, Variable};
use crate::grammar::{Side, Symbol, SymbolKind};
use crate::locations::{Choice, Doubt};
use crate::syntax::Repeat;

/// A sequence whose locations are being placed.
pub struct Row<'a> {
    pub symbols: &'a [Symbol],
    pub draft: Draft,
    /// For each symbol, the variable for its span. That of a location is its gap.
    pub spans: Vec<Option<String>>,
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

    /// The gap at the location `place`. Those that stand together share one.
    fn gap(&mut self, place: usize) -> String {
        let before = self.symbols[..place].iter().rev();
        self.span(place - before.take_while(|it| it.is_location()).count())
    }
}

impl Carrier<'_, '_> {
    /// Gives `variable` the value of the location at `place`.
    pub(super) fn locate(&mut self, row: &mut Row, place: usize, variable: &Variable) {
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
