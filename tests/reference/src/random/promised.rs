//! Grammars within the promise. A rule calls new or finished rules anywhere, and any rule inside
//! brackets.

use fastrand::Rng;

use super::{Draw, call, group, optional, repeat};
use crate::grammar::{Alternative, Element, Grammar};

/// No token here has any other use.
pub(super) const BRACKETS: [(&str, &str); 5] = [
    ("(", ")"),
    ("[", "]"),
    ("{", "}"),
    ("?", ":"),
    ("if", "then"),
];

struct Promised<'r> {
    draw: Draw<'r>,
    /// How many more rules may be begun.
    budget: usize,
    /// The rules that call no unfinished rule outside brackets.
    finished: Vec<usize>,
    /// How often in ten a token is one that nothing else uses. That makes ambiguity rare.
    freshness: u8,
}

pub(super) fn grammar(rng: &mut Rng) -> Grammar {
    let (budget, freshness) = (rng.usize(..6), rng.u8(2..10));
    let mut promised = Promised {
        draw: Draw::new(rng, 3..7),
        budget,
        finished: Vec::new(),
        freshness,
    };
    promised.rule();
    promised.draw.grammar
}

impl Promised<'_> {
    fn below(&mut self, count: usize) -> usize {
        self.draw.rng.usize(..count)
    }

    fn fresh_token(&mut self) -> Element {
        self.draw
            .literal(&format!("t{}", self.draw.grammar.tokens.len()))
    }

    /// Left recursion, and a first call, behind rules that can match nothing.
    fn behind_empty(&mut self, own: usize) {
        let [marker, modifier, inner] = [(); 3].map(|()| self.draw.declare());
        let [flag, atom, suffix] = [(); 3].map(|()| self.fresh_token());
        self.draw.define(marker, vec![vec![]]);
        self.draw.define(modifier, vec![vec![optional(flag)]]);
        self.draw.define(inner, vec![vec![atom]]);
        let recursive = [vec![call(marker), call(own), suffix], self.sequence(1)].concat();
        self.draw
            .define(own, vec![recursive, vec![call(modifier), call(inner)]]);
    }

    fn token(&mut self) -> Element {
        if self.draw.rng.u8(..10) >= self.freshness {
            self.draw.letter()
        } else {
            self.fresh_token()
        }
    }

    fn rule(&mut self) -> usize {
        let own = self.draw.declare();
        match self.below(11) {
            10 => self.behind_empty(own),
            0..3 => {
                let mut alternatives: Vec<_> =
                    (0..=self.below(3)).map(|_| self.sequence(2)).collect();
                alternatives.extend(self.draw.one_in(5).then(Vec::new));
                self.draw.define(own, alternatives);
            }
            3..5 => self.recursion(own),
            5..7 => self.ladder(own),
            _ => self.levels(own),
        }
        self.finished.push(own);
        own
    }

    fn callee(&mut self) -> Element {
        if self.budget > 0 && !self.draw.one_in(4) {
            self.budget -= 1;
            return call(self.rule());
        }
        let finished = self
            .draw
            .rng
            .choice(&self.finished)
            .copied()
            .filter(|_| self.draw.rng.bool());
        finished.map_or_else(|| self.token(), call)
    }

    fn sequence(&mut self, depth: usize) -> Vec<Element> {
        let mut elements: Vec<Element> = (0..=self.below(depth + 1))
            .flat_map(|_| self.part(depth))
            .collect();
        if self.draw.one_in(12) {
            let place = self.below(elements.len() + 2).min(elements.len());
            elements.insert(place, self.draw.not());
        }
        elements
    }

    fn single(&mut self, depth: usize) -> Element {
        let mut part = self.part(depth);
        if part.len() == 1 {
            part.remove(0)
        } else {
            group(vec![part])
        }
    }

    fn part(&mut self, depth: usize) -> Vec<Element> {
        vec![match self.below(if depth == 0 { 10 } else { 16 }) {
            0..5 => self.token(),
            5..9 => self.callee(),
            9 | 10 => return self.enclosed(),
            11 | 12 => optional(self.single(depth - 1)),
            13 | 14 => {
                let separator = self.draw.rng.bool().then(|| self.single(0));
                repeat(self.single(depth - 1), separator, self.draw.rng.bool())
            }
            _ => group(
                (0..=self.below(2))
                    .map(|_| self.sequence(depth - 1))
                    .collect(),
            ),
        }]
    }

    fn enclosed(&mut self) -> Vec<Element> {
        let (open, close) = BRACKETS[self.below(BRACKETS.len())];
        let (open, close, inner) = (
            self.draw.literal(open),
            self.draw.literal(close),
            self.draw.any_rule(),
        );
        let inside = match self.below(8) {
            0 => vec![optional(inner)],
            1 => vec![repeat(inner, Some(self.token()), false)],
            2 => vec![inner, self.token(), self.draw.any_rule()],
            3 => vec![repeat(group(vec![vec![inner, self.token()]]), None, false)],
            _ => vec![inner],
        };
        // One of the brackets may stand in another rule.
        let mut elements = [vec![open], inside, vec![close]].concat();
        if self.draw.one_in(5) {
            let (cut, is_head) = (1 + self.below(elements.len() - 1), self.draw.rng.bool());
            let range = if is_head { 0..cut } else { cut..elements.len() };
            let part = self.draw.declare();
            let moved = elements.splice(range, [call(part)]).collect();
            self.draw.define(part, vec![moved]);
            self.draw.grammar.rules[part].is_lopsided = true;
        }
        elements
    }

    /// Up to three rules that recur on one side.
    fn recursion(&mut self, own: usize) {
        let members: Vec<usize> = [own]
            .into_iter()
            .chain(self.draw.several(0..=2, Draw::declare))
            .collect();
        let is_left = self.draw.rng.bool();
        for (place, member) in members.iter().enumerate() {
            let mut alternatives = Vec::new();
            for extra in 0..=self.below(2) {
                let next = members[(place + 1 + extra) % members.len()];
                let mut ends = vec![call(next)];
                if self.draw.one_in(8) {
                    let empty = self.draw.declare();
                    ends.insert(
                        usize::from(!is_left),
                        call(self.draw.define(empty, vec![vec![]])),
                    );
                }
                let rest = if next != *member && self.draw.one_in(5) {
                    Vec::new()
                } else {
                    self.sequence(1)
                };
                alternatives.push(if is_left { [ends, rest] } else { [rest, ends] }.concat());
            }
            if place == 0 || self.draw.rng.bool() {
                alternatives.push(if self.draw.one_in(4) {
                    Vec::new()
                } else {
                    self.sequence(1)
                });
            }
            self.draw.define(*member, alternatives);
        }
    }

    /// What stands between operands, or beside one.
    fn operator(&mut self) -> Vec<Element> {
        match self.below(14) {
            0 | 1 => self.enclosed(),
            2 => vec![group(vec![vec![self.token()], vec![self.token()]])],
            3 => vec![self.callee()],
            4 => vec![self.token(), optional(self.token())],
            5 if self.draw.rng.bool() => vec![self.token(), self.draw.not()],
            _ => vec![self.token()],
        }
    }

    fn atoms(&mut self) -> Vec<Vec<Element>> {
        let mut atoms = vec![vec![self.callee()]];
        atoms.extend(self.draw.rng.bool().then(|| self.enclosed()));
        atoms.extend(self.draw.one_in(4).then(|| self.sequence(1)));
        atoms
    }

    /// A rule for each level, in any of the styles that people write.
    fn ladder(&mut self, mut own: usize) {
        for _ in 0..=self.below(4) {
            let tighter = self.draw.declare();
            let (this, next, operator) = (vec![call(own)], vec![call(tighter)], self.operator());
            let tail = [&operator[..], &next].concat();
            let alternatives = match self.below(11) {
                0 | 1 => vec![[this, tail].concat(), next],
                2 => vec![[&next[..], &operator, &this].concat(), next],
                3 => vec![[&next[..], &tail].concat(), next],
                4 => vec![vec![call(tighter), repeat(group(vec![tail]), None, false)]],
                5 => vec![vec![repeat(
                    call(tighter),
                    Some(group(vec![operator])),
                    true,
                )]],
                6 => vec![vec![
                    call(tighter),
                    optional(group(vec![[operator, this].concat()])),
                ]],
                7 => vec![[operator, this].concat(), next],
                8 => vec![[this, operator].concat(), next],
                9 => vec![[&this[..], &next].concat(), next],
                _ => {
                    let rest = self.draw.declare();
                    self.draw
                        .define(rest, vec![[tail, vec![call(rest)]].concat(), vec![]]);
                    vec![vec![call(tighter), call(rest)]]
                }
            };
            self.draw.define(own, alternatives);
            own = tighter;
        }
        let atoms = self.atoms();
        self.draw.define(own, atoms);
    }

    fn levels(&mut self, own: usize) {
        let (mut levels, mut alternatives) = (Vec::new(), Vec::new());
        for level in 0..=self.below(4) {
            let mut has_infix = false;
            for _ in 0..=self.below(3) / 2 {
                let shape = self.below(16);
                let mut elements = if shape == 7 {
                    Vec::new()
                } else {
                    self.operator()
                };
                let (has_left, has_right) = (shape < 12, !(8..12).contains(&shape));
                elements.splice(..0, has_left.then(|| call(own)));
                elements.extend(has_right.then(|| call(own)));
                elements.extend(self.draw.one_in(20).then(|| self.draw.not()));
                has_infix |= has_left && has_right;
                alternatives.push(Alternative {
                    level,
                    elements,
                    action: None,
                });
            }
            levels.push((has_infix || self.draw.rng.bool()).then(|| self.draw.associativity()));
        }
        let level = levels.len() - usize::from(self.draw.one_in(6));
        alternatives.extend(self.atoms().into_iter().map(|elements| Alternative {
            level,
            elements,
            action: None,
        }));
        levels.resize(level + 1, None);
        let rule = &mut self.draw.grammar.rules[own];
        (rule.levels, rule.alternatives) = (levels, alternatives);
    }
}
