//! Two grammars as one, so that roles and brackets are inferred for both at once.

use rustc_hash::FxHashMap;

use super::product::Product;
use super::{Language, tokens};
use crate::algebra::{Error, ErrorKind, plain};
use crate::collections::index::IdVec;
use crate::fit::FUEL;
use crate::forms::brackets::Balance;
use crate::forms::{Failure, Form, Rewriter, forbidden};
use crate::grammar::{Element, ElementKind, Grammar, RuleId, Token, TokenId};
use crate::lower::Levels;
use crate::network::Network;
use crate::precedence::order::{Conflict, MAX_ORDER, OrderSearch, OutOfFuel};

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
            let tokens = add_tokens(&mut grammar, &side.grammar, ignore_case);
            add_rules(&mut grammar, &side.grammar, &tokens);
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

    /// A side's HOP form and order, or an error that names the side.
    pub fn hop_form(&self, side: usize) -> Result<(Form, usize), Error> {
        self.sides[side].hop_form().map_err(|error| Error {
            operand: Some(side),
            ..error
        })
    }

    /// Both in the first form in which their words do not conflict.
    pub fn product(&self) -> Result<Product, Error> {
        let ((_, first), (_, second)) = (self.hop_form(0)?, self.hop_form(1)?);
        let own_order = first.max(second);
        let limit = own_order.max(MAX_ORDER);
        let mut rewriter = Rewriter::new(&self.grammar);
        let mut first_clash = None;
        // A form that was given up on might have fitted.
        let mut given_up = None;
        for form in Form::HOP {
            let network = match rewriter.network(form) {
                Ok(network) => plain::strip(network)?,
                Err(Failure::TooLarge(error)) => {
                    given_up = Some(error.into());
                    continue;
                }
                Err(_) => continue,
            };
            match OrderSearch::new(&network, FUEL).least_order(limit) {
                Ok(Ok(_)) => return Product::new(network, self.sides[0].grammar.starts().count()),
                Ok(Err(conflict)) => {
                    first_clash.get_or_insert_with(|| {
                        let clash = self.clash(&network, conflict, own_order);
                        format!(
                            "in the {form} form, {clash}, no order up to {limit} ends all \
                             clashes, and "
                        )
                    });
                }
                Err(OutOfFuel) => {
                    given_up = Some(Error::too_large("too many tagged words to check"));
                }
            }
        }
        if let Some(error) = given_up {
            return Err(error);
        }
        let clash = first_clash.unwrap_or_default();
        let message = format!("the grammars have no form in common: {clash}no brackets fit both");
        Err(Error::new(ErrorKind::Conflict, message))
    }

    /// Two words of `network` that conflict. At the order that each side has alone, they are
    /// shorter than those of `longest`, and one is each side's.
    fn clash(&self, network: &Network, longest: Conflict, own_order: usize) -> String {
        let short = OrderSearch::new(network, FUEL).conflicts(own_order, 1);
        let conflict = short.unwrap_or_default().pop().unwrap_or(longest);
        let [a, b] = conflict.words.map(|it| it.show(network, &self.grammar));
        format!("`{a}` clashes with `{b}`")
    }

    /// The grammar with the start rules of one side only.
    pub fn side(&self, side: usize) -> Grammar {
        let mut grammar = self.grammar.clone();
        let (first, second) = grammar
            .rules
            .split_at_mut(self.sides[0].grammar.rules.len());
        for rule in if side == 0 { second } else { first } {
            rule.public = false;
        }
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
        let (grammar, (form, _)) = (self.side(0), self.hop_form(0)?);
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
        match rewriter.with_brackets(network, &none) {
            Ok(flat) => flat.map(one_root).transpose(),
            Err(Failure::TooLarge(error)) => Err(error.into()),
            Err(_) => Ok(None),
        }
    }
}

/// Adds the tokens of `side` that `both` lacks, and returns the number in `both` of each.
fn add_tokens(both: &mut Grammar, side: &Grammar, ignore_case: bool) -> IdVec<TokenId, TokenId> {
    let mut known = FxHashMap::default();
    for (id, token) in both.tokens.entries() {
        known.insert(tokens::identity(token, ignore_case), id);
    }
    let mut numbers = IdVec::<TokenId, TokenId>::default();
    for token in side.tokens.iter() {
        // A glued kind comes after its token.
        let unglued = token.unglued.map(|it| numbers[it]);
        numbers.push(match known.get(&tokens::identity(token, ignore_case)) {
            Some(&id) => id,
            None => both.tokens.add(Token {
                unglued,
                ..token.clone()
            }),
        });
    }
    numbers
}

/// Adds the rules of `side` without their values.
fn add_rules(both: &mut Grammar, side: &Grammar, tokens: &IdVec<TokenId, TokenId>) {
    let offset = both.rules.len() as u32;
    for mut rule in side.rules.iter().cloned() {
        (rule.value, rule.catch) = (None, None);
        for alternative in &mut rule.alternatives {
            alternative.action = None;
            for element in &mut alternative.elements {
                renumber(element, tokens, offset);
            }
        }
        both.rules.push(rule);
    }
}

fn one_root(network: Network) -> Result<Network, Error> {
    let network = plain::strip(network)?;
    let (starts, may_be_empty) = plain::starts(&network, &network.roots);
    Ok(plain::rooted(network, &starts, may_be_empty)?)
}

fn renumber(element: &mut Element, tokens: &IdVec<TokenId, TokenId>, offset: u32) {
    (element.binding, element.span_binding) = (None, None);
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
