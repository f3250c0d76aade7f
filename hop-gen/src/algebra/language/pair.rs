//! Two grammars as one, so that roles and brackets are inferred for both at once.

use super::product::Product;
use super::{Language, tokens};
use crate::algebra::{Error, ErrorKind, plain};
use crate::collections::index::IdVec;
use crate::forms::weights::Balance;
use crate::forms::{Failure, Form, Rewriter, bracketed, forbidden};
use crate::grammar::{Element, ElementKind, Grammar, RuleId, TokenId};
use crate::lower::Levels;
use crate::network::Network;
use crate::pipeline::fit::FUEL;
use crate::precedence::order::{MAX_ORDER, Search};

/// Two languages over one table of tokens.
pub struct Pair<'a> {
    pub sides: [&'a Language; 2],
    /// The rules of the first and then of the second, with no values.
    pub grammar: Grammar,
    /// Each side's tokens in `grammar`.
    tokens: [IdVec<TokenId, TokenId>; 2],
}

impl<'a> Pair<'a> {
    pub fn new(first: &'a Language, second: &'a Language) -> Self {
        let mut grammar = Grammar::default();
        let ignore_case = first.grammar.ignore_case || second.grammar.ignore_case;
        let tokens = [first, second].map(|side| {
            let mut known = rustc_hash::FxHashMap::default();
            known.extend(
                grammar
                    .tokens
                    .entries()
                    .map(|(id, token)| (tokens::identity(token, ignore_case), id)),
            );
            let place = |token: &_| {
                known
                    .get(&tokens::identity(token, ignore_case))
                    .copied()
                    .unwrap_or_else(|| grammar.tokens.add(token.clone()))
            };
            let tokens: IdVec<TokenId, TokenId> = side.grammar.tokens.iter().map(place).collect();
            let offset = grammar.rules.len() as u32;
            for mut rule in side.grammar.rules.iter().cloned() {
                rule.value = None;
                for alternative in &mut rule.alternatives {
                    alternative.action = None;
                    alternative
                        .elements
                        .iter_mut()
                        .for_each(|element| renumber(element, &tokens, offset));
                }
                grammar.rules.push(rule);
            }
            tokens
        });
        Self {
            sides: [first, second],
            grammar,
            tokens,
        }
    }

    /// A side's own number for one of its tokens.
    pub fn own_token(&self, side: usize, token: TokenId) -> TokenId {
        self.tokens[side]
            .ids()
            .find(|own| self.tokens[side][*own] == token)
            .expect("the token is that side's")
    }

    /// Both in the first form in which their words do not conflict.
    pub fn product(&self) -> Result<Product, Error> {
        let mut limit = MAX_ORDER;
        for side in self.sides {
            limit = limit.max(side.parser()?.order);
        }
        let (mut rewriter, mut cause) = (Rewriter::new(&self.grammar), None);
        for form in Form::ALL {
            let network = match rewriter.network(form) {
                Ok(network) => plain::strip(network)?,
                Err(Failure::TooLarge(error)) if form == Form::Bracketed => {
                    return Err(error.into());
                }
                Err(_) => continue,
            };
            let mut search = Search::new(&network, FUEL);
            match search.least_order(limit) {
                Ok(Ok(_)) => return Product::new(network, self.sides[0].grammar.starts().count()),
                Ok(Err(conflict)) if cause.is_none() => {
                    // At the order that each has alone, the words are shorter, and one is each
                    // grammar's.
                    let order = self
                        .sides
                        .iter()
                        .flat_map(|side| &side.compiled)
                        .map(|it| it.order)
                        .max();
                    let short = Search::new(&network, FUEL)
                        .conflicts(order.unwrap_or(3), 1)
                        .unwrap_or_default();
                    let [a, b] = short
                        .first()
                        .unwrap_or(&conflict)
                        .words
                        .each_ref()
                        .map(|it| it.show(&network, &self.grammar));
                    cause = Some(format!(
                        "in the {form} form, `{a}` clashes with `{b}`, no order up to {limit} ends all clashes, and "
                    ));
                }
                _ => {}
            }
        }
        let message = format!(
            "the grammars have no form in common: {}no brackets fit both",
            cause.unwrap_or_default()
        );
        Err(Error::new(ErrorKind::Conflict, message))
    }

    /// The grammar with the start rules of one side only.
    pub fn side(&self, side: usize) -> Grammar {
        let (mut grammar, first) = (self.grammar.clone(), self.sides[0].grammar.rules.len());
        grammar
            .rules
            .iter_mut()
            .enumerate()
            .for_each(|(place, rule)| rule.public &= usize::from(place >= first) == side);
        grammar
    }

    /// One grammar, close to how it is written, as a plain network with one root.
    pub fn own_rules(&self, side: usize) -> Result<Network, Error> {
        let grammar = self.side(side);
        let mut rewriter = Rewriter::new(&grammar);
        one_root(forbidden::remove(
            rewriter.nonempty(Levels::Expanded)?,
            &mut rewriter.lowering.gaps,
        )?)
    }

    /// The same for the first grammar in its form.
    pub fn first_in_form(&self) -> Result<Network, Error> {
        let (grammar, form) = (self.side(0), self.sides[0].parser()?.form);
        Rewriter::new(&grammar)
            .network(form)
            .map_or_else(|_| self.own_rules(0), one_root)
    }

    /// The second grammar as a plain network whose rules call nothing, unless it has
    /// self-embedding.
    pub fn second_if_regular(&self) -> Result<Option<Network>, Error> {
        let grammar = self.side(1);
        let mut rewriter = Rewriter::new(&grammar);
        let network = forbidden::remove(
            rewriter.nonempty(Levels::Looped)?,
            &mut rewriter.lowering.gaps,
        )?;
        let network = plain::strip(network)?;
        let none = Balance::new(&network).brackets(network.terminals.filled(0));
        match bracketed::with_brackets(network, &none, &mut rewriter.lowering.gaps) {
            Ok(flat) => flat.map(one_root).transpose(),
            Err(Failure::TooLarge(error)) => Err(error.into()),
            Err(_) => Ok(None),
        }
    }
}

fn one_root(network: Network) -> Result<Network, Error> {
    let network = plain::strip(network)?;
    let (starts, may_be_empty) = plain::starts(&network, &network.roots);
    Ok(plain::rooted(network, &starts, may_be_empty)?)
}

fn renumber(element: &mut Element, tokens: &IdVec<TokenId, TokenId>, offset: u32) {
    element.binding = None;
    let again = |element: &mut Element| renumber(element, tokens, offset);
    match &mut element.kind {
        ElementKind::Token(token) | ElementKind::Not(token) => *token = tokens[*token],
        ElementKind::Rule(rule) => *rule = RuleId(rule.0 + offset),
        ElementKind::Optional(item) => again(item),
        ElementKind::Repeat {
            item, separator, ..
        } => separator.iter_mut().chain([item]).for_each(|it| again(it)),
        ElementKind::Group(choices) => choices.iter_mut().flatten().for_each(again),
    }
}
