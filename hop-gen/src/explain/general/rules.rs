//! The user's grammar as plain productions, each of which knows where it was written.

use std::cell::OnceCell;

use crate::collections::index::{IdVec, ids};
use crate::diagnostic::Span;
use crate::grammar::{Element, ElementKind, Grammar, RuleId, TokenId};
use crate::levels::{self, Branch, Side};

ids! {
    /// A rule, or a group, option or repeat inside one. A rule has the number of its [`RuleId`].
    PhraseId;
    /// One way to match a phrase.
    ProductionId;
}

/// One step of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    Token(TokenId),
    Call(PhraseId),
    Not(TokenId),
}

/// What a production stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// This alternative of its rule.
    Alternative(usize),
    /// An alternative of a group.
    Choice,
    /// An option or a repeat that is left out.
    Absent,
    /// One that is not.
    Present,
    /// The first item of a repeat.
    First,
    /// A repeat, its separator and one more item.
    More,
}

/// One way to match a phrase.
pub struct Production<'g> {
    pub phrase: PhraseId,
    /// The rule that it is written in.
    pub rule: RuleId,
    pub kind: Kind,
    pub span: Span,
    /// The group, option or repeat that it belongs to.
    pub part: Option<&'g Element>,
    pub pieces: Vec<Piece>,
    /// The element of each piece.
    pub elements: Vec<&'g Element>,
    /// The place before its first piece in [`Rules::dots`].
    pub first_dot: usize,
    operands: (bool, bool),
    is_copy: bool,
}

/// A place in a production.
#[derive(Clone, Copy)]
pub struct Dot {
    pub production: ProductionId,
    pub next: Option<Piece>,
    /// Set if the next piece is an operand in a rule with levels.
    pub operand: Option<Operand>,
}

/// What precedence levels ask of an operand.
#[derive(Clone, Copy)]
pub struct Operand {
    /// The operator's level.
    pub level: u32,
    /// The loosest level allowed on the operand's edge that touches the operator.
    pub loosest: u32,
    /// Whether it begins its alternative, and whether it ends it.
    pub sides: (bool, bool),
}

/// A grammar as productions, with one derivation for each of the user's.
pub struct Rules<'g> {
    pub grammar: &'g Grammar,
    pub productions: IdVec<ProductionId, Production<'g>>,
    /// The productions of each phrase.
    pub phrases: IdVec<PhraseId, Vec<ProductionId>>,
    /// Where each phrase is called, as a production and a position in it.
    pub uses: IdVec<PhraseId, Vec<(ProductionId, usize)>>,
    pub dots: Vec<Dot>,
    /// Whether each phrase can match nothing, if no `!token` objects.
    pub nullable: IdVec<PhraseId, bool>,
    viable: IdVec<TokenId, OnceCell<Vec<bool>>>,
}

impl<'g> Rules<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let (productions, uses, dots, nullable) = Default::default();
        let (phrases, viable) = (
            vec![Vec::new(); grammar.rules.len()].into(),
            grammar.tokens.filled(OnceCell::new()),
        );
        let mut rules = Self {
            grammar,
            productions,
            phrases,
            uses,
            dots,
            nullable,
            viable,
        };
        for id in grammar.rules.ids() {
            for branch in levels::for_advice(grammar, id) {
                rules.add_branch(id, &branch);
            }
        }
        rules.uses = rules.phrases.filled(Vec::new());
        for (id, production) in rules.productions.entries() {
            production
                .calls()
                .for_each(|(position, callee)| rules.uses[callee].push((id, position)));
        }
        rules.nullable = rules.phrases.filled(false);
        let mut pending: Vec<ProductionId> = rules.productions.ids().collect();
        while let Some(id) = pending.pop() {
            let Production {
                phrase, ref pieces, ..
            } = rules.productions[id];
            if !rules.nullable[phrase] && rules.can_be_empty(pieces) {
                rules.nullable[phrase] = true;
                pending.extend(rules.uses[phrase].iter().map(|(user, _)| *user));
            }
        }
        rules
    }

    fn sequence(&mut self, rule: RuleId, elements: &'g [Element]) -> Vec<(Piece, &'g Element)> {
        elements
            .iter()
            .map(|element| self.piece(rule, element))
            .collect()
    }

    fn piece(&mut self, rule: RuleId, element: &'g Element) -> (Piece, &'g Element) {
        let phrase_of = |rules: &mut Self, bodies: Vec<(Kind, Vec<(Piece, &'g Element)>)>| {
            let phrase = rules.phrases.add(Vec::new());
            for (kind, mut body) in bodies {
                let span = match (kind, body.first(), body.last()) {
                    (Kind::Choice, Some((_, first)), Some((_, last))) => Span {
                        end: last.span.end,
                        ..first.span
                    },
                    _ => element.span,
                };
                if kind == Kind::More {
                    body.insert(0, (Piece::Call(phrase), element));
                }
                // The arguments of a rule with parameters are written elsewhere.
                let span = if element.span.start <= span.start && span.start < span.end {
                    span
                } else {
                    element.span
                };
                rules.add(phrase, rule, kind, span, Some(element), body);
            }
            Piece::Call(phrase)
        };
        let optional = |present| vec![(Kind::Absent, Vec::new()), (Kind::Present, vec![present])];
        let piece = match &element.kind {
            ElementKind::Token(token) => Piece::Token(*token),
            ElementKind::Rule(callee) => Piece::Call(PhraseId(callee.0)),
            ElementKind::Not(token) => Piece::Not(*token),
            ElementKind::Optional(item) => {
                let item = self.piece(rule, item);
                phrase_of(self, optional(item))
            }
            ElementKind::Repeat {
                item,
                separator,
                at_least_one,
            } => {
                let item = self.piece(rule, item);
                let more = separator
                    .iter()
                    .map(|it| self.piece(rule, it))
                    .chain([item])
                    .collect();
                let list = phrase_of(self, vec![(Kind::First, vec![item]), (Kind::More, more)]);
                if *at_least_one {
                    list
                } else {
                    phrase_of(self, optional((list, element)))
                }
            }
            ElementKind::Group(choices) => {
                let bodies = choices
                    .iter()
                    .map(|choice| (Kind::Choice, self.sequence(rule, choice)))
                    .collect();
                phrase_of(self, bodies)
            }
        };
        (piece, element)
    }

    fn add(
        &mut self,
        phrase: PhraseId,
        rule: RuleId,
        kind: Kind,
        span: Span,
        part: Option<&'g Element>,
        body: Vec<(Piece, &'g Element)>,
    ) {
        let (pieces, elements) = body.into_iter().unzip();
        let first_dot = self.dots.len();
        let production = self.productions.add(Production {
            phrase,
            rule,
            kind,
            span,
            part,
            pieces,
            elements,
            first_dot,
            operands: (false, false),
            is_copy: false,
        });
        let steps = self.productions[production]
            .pieces
            .iter()
            .copied()
            .map(Some)
            .chain([None]);
        self.dots.extend(steps.map(|next| Dot {
            production,
            next,
            operand: None,
        }));
        self.phrases[phrase].push(production);
    }

    /// Adds a branch of the rule `own` as one production, with nothing left of its wrappers.
    fn add_branch(&mut self, own: RuleId, branch: &Branch<'g>) {
        let elements = branch.elements();
        let mut body = Vec::new();
        for &(element, side) in &elements {
            body.push(match side {
                Some(_) => (Piece::Call(PhraseId(own.0)), element),
                None => self.piece(own, element),
            });
        }
        let first_dot = self.dots.len();
        let kind = Kind::Alternative(branch.alternative);
        self.add(PhraseId(own.0), own, kind, branch.span, None, body);

        let rule = &self.grammar.rules[own];
        let production = self.productions.last_mut().expect("it was just added");
        production.operands = (branch.has_left, branch.has_right);
        production.is_copy =
            !branch.enters() && rule.alternatives[branch.alternative].copied().is_some();
        if rule.levels.is_empty() {
            return;
        }
        let (before, after) = levels::operand_levels(rule, branch.level);
        for (position, (_, side)) in elements.into_iter().enumerate() {
            let (loosest, sides) = match side {
                Some(Side::Left) => (before, (true, branch.is_bare_operand())),
                Some(Side::Right) => (after, (false, true)),
                None => continue,
            };
            self.dots[first_dot + position].operand = Some(Operand {
                level: branch.level as u32,
                loosest: loosest as u32,
                sides,
            });
        }
    }

    /// Whether `pieces` can match nothing.
    pub fn can_be_empty(&self, pieces: &[Piece]) -> bool {
        pieces.iter().all(|piece| match *piece {
            Piece::Token(_) => false,
            Piece::Call(callee) => self.nullable[callee],
            Piece::Not(_) => true,
        })
    }

    /// For each dot, whether a parse can go on from there when `token` comes next.
    pub fn viable(&self, token: TokenId) -> &[bool] {
        self.viable[token].get_or_init(|| {
            let mut begins = self.phrases.filled(false);
            let mut pending = self.readers(token);
            while let Some((id, position)) = pending.pop() {
                let production = &self.productions[id];
                if !begins[production.phrase] && self.can_be_empty(&production.pieces[..position]) {
                    begins[production.phrase] = true;
                    pending.extend(&self.uses[production.phrase]);
                }
            }
            let mut viable = vec![true; self.dots.len()];
            for (index, dot) in self.dots.iter().enumerate().rev() {
                viable[index] = match dot.next {
                    None => true,
                    Some(Piece::Token(wanted)) => wanted.0 == token.0,
                    Some(Piece::Not(barred)) => barred.0 != token.0 && viable[index + 1],
                    Some(Piece::Call(callee)) => {
                        begins[callee] || self.nullable[callee] && viable[index + 1]
                    }
                };
            }
            viable
        })
    }

    /// The steps that the next call of [`Rules::viable`] takes.
    pub fn cost_of_viable(&self, token: TokenId) -> usize {
        if self.viable[token].get().is_some() {
            0
        } else {
            self.dots.len() / 2
        }
    }

    /// Where `token` is read.
    pub fn readers(&self, token: TokenId) -> Vec<(ProductionId, usize)> {
        let mut found = Vec::new();
        for (index, dot) in self.dots.iter().enumerate() {
            if matches!(dot.next, Some(Piece::Token(read)) if read.0 == token.0) {
                found.push((
                    dot.production,
                    index - self.productions[dot.production].first_dot,
                ));
            }
        }
        found
    }

    /// Whether a production is an alternative that begins with its own rule, and whether one that
    /// ends with it.
    pub fn operands(&self, production: &Production) -> (bool, bool) {
        production.operands
    }

    /// Whether a production is an alternative that only refers to another rule.
    pub fn is_copy(&self, production: &Production) -> bool {
        production.is_copy
    }
}

impl Production<'_> {
    /// The phrases that it calls, each with its position.
    pub fn calls(&self) -> impl Iterator<Item = (usize, PhraseId)> {
        self.pieces
            .iter()
            .enumerate()
            .filter_map(|(position, piece)| match piece {
                Piece::Call(callee) => Some((position, *callee)),
                _ => None,
            })
    }

    /// Whether it is an alternative of a rule.
    pub fn is_alternative(&self) -> bool {
        self.part.is_none()
    }
}
