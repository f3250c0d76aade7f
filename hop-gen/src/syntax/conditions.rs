//! Decides `#[cfg(all(feature = "a", not(feature = "b")))]`.

use super::lexemes::{Lexeme, Lexemes};
use super::tree::Name;
use super::{Pair, Parsed, Rule};
use crate::diagnostic::{Diagnostic, Span};

/// Tells whether the feature of this name is on, or why that cannot be known.
pub type Features<'a> = &'a dyn Fn(&str) -> Result<bool, &'static str>;

/// Whether the condition at `pair` holds.
pub fn holds(lexemes: &Lexemes, pair: &Pair, features: Features) -> Parsed<bool> {
    let span = lexemes.span(pair);
    let mut reader = Reader {
        // `hop.pest` has seen `#[cfg` at the start.
        rest: &lexemes.within(span)[3..],
        span,
        features,
    };
    let holds = reader.only()?;
    reader.expect("]")?;
    Ok(holds)
}

/// The features that the condition at `pair` names, each with the span of its quotes.
pub fn tested<'a>(lexemes: &'a Lexemes, pair: &Pair) -> impl Iterator<Item = Name> + use<'a> {
    let tokens = lexemes.within(lexemes.span(pair)).iter();
    tokens.filter(|it| it.kind == Rule::string).map(|it| Name {
        text: it.text.trim_matches('"').to_owned(),
        span: it.span,
    })
}

/// It recurses only at parentheses, whose nesting [`Lexemes`] has bounded.
struct Reader<'a> {
    rest: &'a [Lexeme<'a>],
    /// The whole attribute.
    span: Span,
    features: Features<'a>,
}

impl Reader<'_> {
    fn predicate(&mut self) -> Parsed<bool> {
        if self.take("feature") {
            self.expect("=")?;
            self.feature()
        } else if self.take("not") {
            Ok(!self.only()?)
        } else if self.take("all") {
            Ok(!self.list()?.contains(&false))
        } else if self.take("any") {
            Ok(self.list()?.contains(&true))
        } else {
            Err(self.error("`feature`, `not`, `all` or `any`"))
        }
    }

    fn feature(&mut self) -> Parsed<bool> {
        let is_plain = |it: &Lexeme| it.kind == Rule::string && it.text.starts_with('"');
        let Some((name, rest)) = self.rest.split_first().filter(|it| is_plain(it.0)) else {
            return Err(self.error("the name of a feature, in quotes"));
        };
        self.rest = rest;
        (self.features)(name.text.trim_matches('"')).map_err(|help| {
            let error = Diagnostic::error("syntax", "the features are not known here");
            error.at(self.span, "").help(help).into()
        })
    }

    /// One predicate in parentheses.
    fn only(&mut self) -> Parsed<bool> {
        self.expect("(")?;
        let holds = self.predicate()?;
        self.take(",");
        self.expect(")")?;
        Ok(holds)
    }

    /// Any number of them.
    fn list(&mut self) -> Parsed<Vec<bool>> {
        self.expect("(")?;
        let mut results = Vec::new();
        while !self.take(")") {
            results.push(self.predicate()?);
            if !self.take(",") {
                self.expect(")")?;
                break;
            }
        }
        Ok(results)
    }

    fn take(&mut self, text: &str) -> bool {
        let is_next = self.rest.first().is_some_and(|token| token.text == text);
        self.rest = &self.rest[usize::from(is_next)..];
        is_next
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        match self.take(text) {
            true => Ok(()),
            false => Err(self.error(&format!("`{text}`"))),
        }
    }

    fn error(&self, expected: &str) -> Box<Diagnostic> {
        let place = self.rest.first().map_or(self.span, |token| token.span);
        Diagnostic::error("syntax", format!("expected {expected}"))
            .at(place, "")
            .help("a condition tests Cargo's features, as in `#[cfg(not(feature = \"x\"))]`")
            .into()
    }
}
