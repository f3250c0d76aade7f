//! The user's grammar as plain productions, each of which knows where it was written.
//!
//! Each group, option and repeat becomes a phrase of its own. So `s = "[" x ** "," "]";` gives:
//!
//! ```text
//! s      = "[" option "]"      Alternative(0)
//! option =                     Absent
//! option = list                Present
//! list   = x                   First
//! list   = list "," x          More
//! ```

use std::cell::OnceCell;

use crate::collections::index::{IdVec, ids};
use crate::diagnostic::Span;
use crate::grammar::{Element, ElementKind, Grammar, RuleId, TokenId};
use crate::levels::{self, Branch, Side};

ids! {
    /// A rule, or a group, option or repeat inside one. A rule has the number of its [`RuleId`].
    PhraseId;
    /// One right part of a phrase.
    ProductionId;
}

/// What a production is a row of: an element that has no parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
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

/// One right part of a phrase.
pub struct Production<'g> {
    pub phrase: PhraseId,
    /// The rule that it is written in.
    pub rule: RuleId,
    pub kind: Kind,
    pub span: Span,
    /// The group, option or repeat that it belongs to.
    pub part: Option<&'g Element>,
    pub terms: Vec<Term>,
    /// The element of each term.
    pub elements: Vec<&'g Element>,
    /// The place before its first term in [`Rules::dots`].
    pub first_dot: usize,
    operands: (bool, bool),
    is_copy: bool,
}

/// A place in a production.
#[derive(Clone, Copy)]
pub struct Dot {
    pub production: ProductionId,
    /// `None` at the end.
    pub next: Option<Term>,
    /// Set if the next term is an operand in a rule with levels.
    pub operand: Option<Operand>,
}

/// What precedence levels ask of an operand.
#[derive(Clone, Copy)]
pub struct Operand {
    /// The operator's level.
    pub level: u32,
    /// The loosest level allowed on the operand's edge that touches the operator.
    pub loosest: u32,
    pub stands: Stands,
}

/// Where an operand stands in its alternative.
#[derive(Clone, Copy)]
pub enum Stands {
    First,
    Last,
    /// It is both.
    Alone,
}

/// The terms of a production, each with its element.
type Body<'g> = Vec<(Term, &'g Element)>;

/// A grammar as productions, with one derivation for each of the user's.
pub struct Rules<'g> {
    pub grammar: &'g Grammar,
    pub productions: IdVec<ProductionId, Production<'g>>,
    /// The productions of each phrase.
    pub phrases: IdVec<PhraseId, Vec<ProductionId>>,
    /// Where each phrase is called, as a production and a position in it.
    pub uses: IdVec<PhraseId, Vec<(ProductionId, usize)>>,
    /// The places of all productions in one row, so that the next place has the next number.
    pub dots: Vec<Dot>,
    /// Whether each phrase can match nothing, if no `!token` objects.
    pub nullable: IdVec<PhraseId, bool>,
    viable: IdVec<TokenId, OnceCell<Vec<bool>>>,
}

impl<'g> Rules<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let mut rules = Self {
            grammar,
            productions: IdVec::default(),
            phrases: vec![Vec::new(); grammar.rules.len()].into(),
            uses: IdVec::default(),
            dots: Vec::new(),
            nullable: IdVec::default(),
            viable: grammar.tokens.filled(OnceCell::new()),
        };
        for id in grammar.rules.ids() {
            for branch in levels::for_advice(grammar, id) {
                rules.add_branch(id, &branch);
            }
        }
        rules.find_uses();
        rules.find_nullable();
        rules
    }

    fn find_uses(&mut self) {
        self.uses = self.phrases.filled(Vec::new());
        for (id, production) in self.productions.entries() {
            for (position, callee) in production.calls() {
                self.uses[callee].push((id, position));
            }
        }
    }

    fn find_nullable(&mut self) {
        self.nullable = self.phrases.filled(false);
        let mut pending: Vec<ProductionId> = self.productions.ids().collect();
        while let Some(id) = pending.pop() {
            let production = &self.productions[id];
            if !self.nullable[production.phrase] && self.can_be_empty(&production.terms) {
                self.nullable[production.phrase] = true;
                pending.extend(self.uses[production.phrase].iter().map(|(user, _)| *user));
            }
        }
    }

    fn sequence(&mut self, rule: RuleId, elements: &'g [Element]) -> Body<'g> {
        let terms = elements.iter().map(|it| (self.term_of(rule, it), it));
        terms.collect()
    }

    /// The term that stands for `element`, with new phrases for it and its parts.
    fn term_of(&mut self, rule: RuleId, element: &'g Element) -> Term {
        match &element.kind {
            ElementKind::Token(token) => Term::Token(*token),
            ElementKind::Rule(callee) => Term::Call(PhraseId(callee.0)),
            ElementKind::Not(token) => Term::Not(*token),
            ElementKind::Optional(item) => {
                let present = self.sequence(rule, std::slice::from_ref(item));
                self.option(rule, element, present)
            }
            ElementKind::Repeat {
                item,
                separator,
                at_least_one,
            } => {
                let list = self.list(rule, element, item, separator.as_deref());
                if *at_least_one {
                    list
                } else {
                    self.option(rule, element, vec![(list, element)])
                }
            }
            ElementKind::Group(choices) => self.group(rule, element, choices),
        }
    }

    fn option(&mut self, rule: RuleId, part: &'g Element, present: Body<'g>) -> Term {
        let phrase = self.phrases.add(Vec::new());
        for (kind, body) in [(Kind::Absent, Vec::new()), (Kind::Present, present)] {
            self.add(phrase, rule, kind, part.span, Some(part), body);
        }
        Term::Call(phrase)
    }

    /// A phrase for one `item` or more.
    fn list(
        &mut self,
        rule: RuleId,
        part: &'g Element,
        item: &'g Element,
        separator: Option<&'g Element>,
    ) -> Term {
        let item = (self.term_of(rule, item), item);
        let separator = separator.map(|it| (self.term_of(rule, it), it));
        let phrase = self.phrases.add(Vec::new());
        let mut more = vec![(Term::Call(phrase), part)];
        more.extend(separator);
        more.push(item);
        for (kind, body) in [(Kind::First, vec![item]), (Kind::More, more)] {
            self.add(phrase, rule, kind, part.span, Some(part), body);
        }
        Term::Call(phrase)
    }

    fn group(&mut self, rule: RuleId, part: &'g Element, choices: &'g [Vec<Element>]) -> Term {
        let bodies: Vec<Body> = choices.iter().map(|it| self.sequence(rule, it)).collect();
        let phrase = self.phrases.add(Vec::new());
        for (choice, body) in choices.iter().zip(bodies) {
            let span = choice_span(choice, part.span);
            self.add(phrase, rule, Kind::Choice, span, Some(part), body);
        }
        Term::Call(phrase)
    }

    fn add(
        &mut self,
        phrase: PhraseId,
        rule: RuleId,
        kind: Kind,
        span: Span,
        part: Option<&'g Element>,
        body: Body<'g>,
    ) -> ProductionId {
        let (terms, elements) = body.into_iter().unzip();
        let production = self.productions.add(Production {
            phrase,
            rule,
            kind,
            span,
            part,
            terms,
            elements,
            first_dot: self.dots.len(),
            operands: (false, false),
            is_copy: false,
        });
        let terms = &self.productions[production].terms;
        for position in 0..=terms.len() {
            self.dots.push(Dot {
                production,
                next: terms.get(position).copied(),
                operand: None,
            });
        }
        self.phrases[phrase].push(production);
        production
    }

    /// Adds a branch of the rule `own` as one production, with nothing left of its wrappers.
    fn add_branch(&mut self, own: RuleId, branch: &Branch<'g>) {
        let phrase = PhraseId(own.0);
        let mut body = Vec::new();
        for (element, side) in branch.elements() {
            body.push(match side {
                Some(_) => (Term::Call(phrase), element),
                None => (self.term_of(own, element), element),
            });
        }
        let kind = Kind::Alternative(branch.alternative);
        let id = self.add(phrase, own, kind, branch.span, None, body);

        let rule = &self.grammar.rules[own];
        let production = &mut self.productions[id];
        production.operands = (branch.has_left, branch.has_right);
        production.is_copy =
            !branch.enters() && rule.alternatives[branch.alternative].copied().is_some();
        if !rule.levels.is_empty() {
            self.note_operands(id, branch);
        }
    }

    /// Notes what the levels ask of the operands of a production, which stands for `branch`.
    fn note_operands(&mut self, id: ProductionId, branch: &Branch) {
        let production = &self.productions[id];
        let rule = &self.grammar.rules[production.rule];
        let (left, right) = levels::operand_levels(rule, branch.level);
        for (position, (_, side)) in branch.elements().into_iter().enumerate() {
            let (loosest, stands) = match side {
                Some(Side::Left) if branch.is_bare_operand() => (left, Stands::Alone),
                Some(Side::Left) => (left, Stands::First),
                Some(Side::Right) => (right, Stands::Last),
                None => continue,
            };
            self.dots[production.first_dot + position].operand = Some(Operand {
                level: branch.level as u32,
                loosest: loosest as u32,
                stands,
            });
        }
    }

    /// Whether `terms` can match nothing.
    pub fn can_be_empty(&self, terms: &[Term]) -> bool {
        terms.iter().all(|term| match *term {
            Term::Token(_) => false,
            Term::Call(callee) => self.nullable[callee],
            Term::Not(_) => true,
        })
    }

    /// For each dot, whether a parse can go on from there when `token` comes next.
    pub fn viable(&self, token: TokenId) -> &[bool] {
        self.viable[token].get_or_init(|| {
            let begins = self.phrases_beginning_with(token);
            let mut viable = vec![true; self.dots.len()];
            // From the back, as a term that matches nothing leaves it to the next dot.
            for (index, dot) in self.dots.iter().enumerate().rev() {
                viable[index] = match dot.next {
                    None => true,
                    Some(Term::Token(wanted)) => wanted.0 == token.0,
                    Some(Term::Not(barred)) => barred.0 != token.0 && viable[index + 1],
                    Some(Term::Call(callee)) => {
                        begins[callee] || (self.nullable[callee] && viable[index + 1])
                    }
                };
            }
            viable
        })
    }

    fn phrases_beginning_with(&self, token: TokenId) -> IdVec<PhraseId, bool> {
        let mut begins = self.phrases.filled(false);
        let mut pending = self.readers(token);
        while let Some((id, position)) = pending.pop() {
            let production = &self.productions[id];
            if !begins[production.phrase] && self.can_be_empty(&production.terms[..position]) {
                begins[production.phrase] = true;
                pending.extend(&self.uses[production.phrase]);
            }
        }
        begins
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
            if matches!(dot.next, Some(Term::Token(read)) if read.0 == token.0) {
                let position = index - self.productions[dot.production].first_dot;
                found.push((dot.production, position));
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

    /// Whether a production is an alternative that only passes on the match of one rule, or is all
    /// of a marker.
    pub fn is_wrapper(&self, production: &Production) -> bool {
        let is_marker = |phrase: PhraseId| match self.phrases[phrase][..] {
            [only] => self.productions[only].terms.is_empty(),
            _ => false,
        };
        let mut matching = production.terms.iter().filter(|term| match **term {
            Term::Token(_) => true,
            Term::Call(callee) => !is_marker(callee),
            Term::Not(_) => false,
        });
        production.is_alternative()
            && match (matching.next(), matching.next()) {
                (Some(Term::Call(callee)), None) => (callee.0 as usize) < self.grammar.rules.len(),
                _ => is_marker(production.phrase),
            }
    }
}

/// Where one choice of a group is written. The arguments of a rule with parameters are written
/// elsewhere, and for those the whole group must do.
fn choice_span(choice: &[Element], group: Span) -> Span {
    let (Some(first), Some(last)) = (choice.first(), choice.last()) else {
        return group;
    };
    let (start, end) = (first.span.start, last.span.end);
    if group.start <= start && start < end {
        Span { start, end }
    } else {
        group
    }
}

impl Production<'_> {
    /// The phrases that it calls, each with its position.
    pub fn calls(&self) -> impl Iterator<Item = (usize, PhraseId)> {
        self.terms
            .iter()
            .enumerate()
            .filter_map(|(position, term)| match term {
                Term::Call(callee) => Some((position, *callee)),
                _ => None,
            })
    }

    /// Whether it is an alternative of a rule.
    pub fn is_alternative(&self) -> bool {
        self.part.is_none()
    }
}
