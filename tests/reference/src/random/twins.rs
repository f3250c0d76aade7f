//! One small language written twice, in different shapes, as patterns and expressions are. Only
//! the token after a phrase tells which of the two it is.

use fastrand::Rng;

use super::{Draw, call, group, optional, repeat};
use crate::grammar::{Associativity, Element, Grammar};

/// A language, with no word on how its rules nest.
enum Shape {
    Token(Element),
    /// The whole phrase again, between two tokens.
    Nested(Element, Element),
    Sequence(Vec<Shape>),
    Choice(Vec<Shape>),
    Optional(Box<Shape>),
    /// One or more, with a token between them.
    List(Box<Shape>, Element),
    /// After any number of a token.
    Prefixed(Element, Box<Shape>),
    /// Before any number of a token.
    Suffixed(Box<Shape>, Element),
}

pub(super) fn grammar(rng: &mut Rng) -> Grammar {
    let mut draw = Draw::new(rng, 2..5);
    let root = draw.declare();
    let depth = draw.rng.usize(1..=3);
    let (mut shape, is_recursive) = (draw.shape(depth, true), draw.rng.bool());
    if is_recursive {
        shape = draw.around_nest(shape);
    }
    let twins = [(); 2].map(|()| draw.declare());
    let mut alternatives = Vec::new();
    for (twin, closer) in twins.into_iter().zip(["x", "y"]) {
        let elements = draw.written(&shape, twin);
        draw.define(twin, vec![elements]);
        alternatives.push(vec![call(twin), draw.literal(closer)]);
    }
    // These fit no HOP form.
    if draw.rng.bool() {
        let [open, close] = ["do", "while"].map(|it| draw.literal(it));
        alternatives.push(vec![open, call(root), close.clone(), call(twins[0])]);
        alternatives.push(vec![close, call(twins[1]), draw.literal(":"), call(root)]);
        let many = repeat(call(root), None, false);
        alternatives.push(vec![draw.literal("{"), many, draw.literal("}")]);
    }
    draw.define(root, alternatives);
    draw.grammar
}

impl Draw<'_> {
    /// Most have one use, so that each twin is unambiguous more often than not.
    fn twin_token(&mut self) -> Element {
        if self.one_in(8) {
            return self.letter();
        }
        self.literal(&format!("t{}", self.grammar.tokens.len()))
    }

    fn shape(&mut self, depth: usize, must_repeat: bool) -> Shape {
        if depth == 0 {
            return Shape::Token(self.twin_token());
        }
        let inner = self.shape(depth - 1, false);
        let kinds = if must_repeat { 4 } else { 7 };
        match self.rng.u8(..kinds) {
            0 | 1 => Shape::List(inner.into(), self.twin_token()),
            2 => Shape::Prefixed(self.twin_token(), inner.into()),
            3 => Shape::Suffixed(inner.into(), self.twin_token()),
            4 => Shape::Choice(vec![inner, self.shape(depth - 1, false)]),
            5 => Shape::Sequence(vec![inner, self.shape(depth - 1, false)]),
            _ => Shape::Sequence(vec![self.shape(0, false), Shape::Optional(inner.into())]),
        }
    }

    /// `shape`, with brackets as another choice for its first token.
    fn around_nest(&mut self, shape: Shape) -> Shape {
        let mut inside = |inner: Box<Shape>| Box::new(self.around_nest(*inner));
        match shape {
            Shape::List(item, token) => Shape::List(inside(item), token),
            Shape::Prefixed(token, item) => Shape::Prefixed(token, inside(item)),
            Shape::Suffixed(item, token) => Shape::Suffixed(inside(item), token),
            other => {
                let nested = Shape::Nested(self.literal("("), self.literal(")"));
                Shape::Choice(vec![other, nested])
            }
        }
    }

    /// One of the ways to write `shape`, as a part of the rule `twin`.
    fn written(&mut self, shape: &Shape, twin: usize) -> Vec<Element> {
        let elements = match shape {
            Shape::Token(token) => vec![token.clone()],
            Shape::Nested(open, close) => vec![open.clone(), call(twin), close.clone()],
            Shape::Sequence(parts) => parts.iter().flat_map(|it| self.written(it, twin)).collect(),
            Shape::Choice(parts) => {
                let choices = parts.iter().map(|it| self.written(it, twin)).collect();
                vec![self.rule_of(choices)]
            }
            Shape::Optional(item) => {
                let item = self.written(item, twin);
                vec![match self.rng.bool() {
                    true => optional(group(vec![item])),
                    false => self.rule_of(vec![item, vec![]]),
                }]
            }
            Shape::List(item, token) => {
                let item = self.item(item, twin);
                self.list(item, token.clone())
            }
            Shape::Prefixed(token, item) => {
                let item = self.item(item, twin);
                self.affixed(item, token.clone(), true)
            }
            Shape::Suffixed(item, token) => {
                let item = self.item(item, twin);
                self.affixed(item, token.clone(), false)
            }
        };
        match self.one_in(4) {
            true => vec![self.rule_of(vec![elements])],
            false => elements,
        }
    }

    /// The same as one element.
    fn item(&mut self, shape: &Shape, twin: usize) -> Element {
        let mut elements = self.written(shape, twin);
        match elements.len() {
            1 => elements.remove(0),
            _ => self.rule_of(vec![elements]),
        }
    }

    fn list(&mut self, item: Element, token: Element) -> Vec<Element> {
        let many = |elements| repeat(group(vec![elements]), None, false);
        let style = self.rng.u8(..9);
        match style {
            0 => return vec![repeat(item, Some(token), true)],
            1 => return vec![item.clone(), many(vec![token, item])],
            2 => return vec![many(vec![item.clone(), token]), item],
            _ => {}
        }
        let own = self.declare();
        let (longer, shortest) = match style {
            3 | 4 => (vec![call(own), token, item.clone()], vec![item]),
            5 | 6 => (vec![item.clone(), token, call(own)], vec![item]),
            7 => {
                self.define(own, vec![vec![token, item.clone(), call(own)], vec![]]);
                return vec![item, call(own)];
            }
            _ => (vec![call(own), token, call(own)], vec![item]),
        };
        self.define(own, vec![longer, shortest]);
        if style == 8 {
            let side = [Associativity::Left, Associativity::Right][self.rng.usize(..2)];
            self.grammar.rules[own].levels = vec![Some(side), None];
            self.grammar.rules[own].alternatives[1].level = 1;
        }
        vec![call(own)]
    }

    fn affixed(&mut self, item: Element, token: Element, is_prefix: bool) -> Vec<Element> {
        let beside = |affix, item| match is_prefix {
            true => vec![affix, item],
            false => vec![item, affix],
        };
        let style = self.rng.u8(..5);
        if style == 0 {
            return beside(repeat(token, None, false), item);
        }
        let own = self.declare();
        let tokens = match style {
            1 => vec![call(own), token],
            2 => vec![token, call(own)],
            _ => {
                self.define(own, vec![beside(token, call(own)), vec![item]]);
                return vec![call(own)];
            }
        };
        self.define(own, vec![tokens, vec![]]);
        beside(call(own), item)
    }
}
